"""A request's variables with their domains, and the verdict on one assignment of them."""

import itertools
import math
import unicodedata
from collections import Counter
from dataclasses import dataclass, field

from tests.oracle.expressions import WORLD, bindings, expression, loops
from tests.oracle.functions import distinct
from tests.oracle.values import (
    NO_DEFAULT,
    OPERATORS,
    Family,
    from_json,
    identity,
    is_missing,
    spelling,
    to_json,
    truth,
)

MISSING_BOUND = 2**31 - 1


@dataclass(frozen=True)
class Slot:
    """Where a variable stands in a family, and which value of an assignment is its own."""

    index: int


@dataclass
class Verdict:
    """`broken` holds each hard instance that fails, as its constraint's index and its position in each loop."""

    broken: list = field(default_factory=list)
    undefined: bool = False  # the objective or a cost is
    objective: object = 0
    levels: Counter = field(default_factory=Counter)  # by priority, above 0
    costs: Counter = field(default_factory=Counter)  # by the constraint's index

    @property
    def feasible(self):
        return not self.broken and not self.undefined


class World(dict):
    """The value of every name under one assignment. Variables and definitions are worked out when first read."""

    def __init__(self, problem, assignment):
        super().__init__(problem.data)
        self.problem, self.assignment = problem, assignment

    def __missing__(self, name):
        name = self.problem.names_as_python_reads_them.get(name, name)
        if name in self.problem.layout:
            value = filled(self.problem.layout[name], self.assignment)
        else:
            definition = self.problem.request["define"][name]
            definition = definition if isinstance(definition, dict) else {"expr": definition}
            value = family(definition, {WORLD: self}, expression(definition["expr"]))
        self[name] = value
        return value


class Problem:
    """An assignment is a sequence with one value from each of `domains`."""

    def __init__(self, request):
        self.request = request
        self.data = from_json(request.get("data", {}))
        self.names_as_python_reads_them = {unicodedata.normalize("NFKC", name): name for name in request["variables"]}
        self.constraints = [c if isinstance(c, dict) else {"expr": c} for c in request.get("constraints", [])]
        self.domains, self.layout = [], {}
        for name, form in request["variables"].items():
            self.layout[name] = self._declare(form if isinstance(form, dict) else {"values": form})
        self.sign = -1 if "maximize" in request.get("objective", {}) else 1
        self.priorities = sorted({c.get("priority", 0) for c in self.constraints} - {0}, reverse=True)
        self.pins = self.given(request.get("pin", {}))

    def _declare(self, form):
        def variable(scope):
            self.domains.append(domain(form, scope))
            return Slot(len(self.domains) - 1)

        def array(sizes):
            return [array(sizes[1:]) for _ in range(sizes[0])] if sizes else variable(top)

        top = {WORLD: World(self, ())}
        return array([amount(size, top) for size in form["shape"]]) if "shape" in form else family(form, top, variable)

    @property
    def size(self):
        return math.prod(map(len, self.domains))

    def assignments(self):
        return itertools.product(*self.domains)

    def shaped(self, assignment):
        """One value for each variable, as JSON in the shape of a solution."""
        return {name: to_json(filled(layout, assignment)) for name, layout in self.layout.items()}

    def flattened(self, shaped):
        """The JSON values in something shaped as a solution, by the variable's index."""
        return dict(pair for name, part in shaped.items() for pair in slots_with_values(self.layout[name], part))

    def given(self, shaped):
        """The values of a `pin` or a `start`, where null is a value only if the domain has it."""
        values = self.flattened(from_json(shaped))
        return {index: value for index, value in values.items() if value is not None or None in self.domains[index]}

    def judge(self, assignment, thorough=True):
        """Unless `thorough`, the verdict stops at the first constraint that is broken."""
        top = {WORLD: World(self, assignment)}
        verdict = Verdict([("pin", index) for index, pin in self.pins.items() if identity(assignment[index]) != pin])
        for index, constraint in enumerate(self.constraints):
            if verdict.broken and not thorough:
                return verdict
            for path, scope in bindings(loops(constraint["for"]) if "for" in constraint else [], top):
                self._charge(verdict, (index, *path), constraint, scope)
        for text in self.request.get("objective", {}).values():
            value = expression(text)(top)
            verdict.undefined |= is_missing(value)
            verdict.objective += 0 if is_missing(value) else value
        return verdict

    def _charge(self, verdict, instance, constraint, scope):
        weight = amount(constraint.get("weight", 1 if "cost" in constraint else None), scope)
        units = expression(constraint["cost"])(scope) if "cost" in constraint else not holds(constraint, scope)
        if weight is None:
            if units != 0:
                verdict.broken.append(instance)
        elif is_missing(units):
            verdict.undefined = True
        else:
            verdict.costs[instance[0]] += weight * units
            if constraint.get("priority"):
                verdict.levels[constraint["priority"]] += weight * units
            else:
                verdict.objective += self.sign * weight * units

    def rank(self, verdict):
        """Less is better."""
        return (*(verdict.levels[priority] for priority in self.priorities), self.sign * verdict.objective)


def amount(written, scope):
    """The value of a key that takes either JSON or an expression."""
    return expression(written)(scope) if isinstance(written, str) else from_json(written)


def domain(form, scope):
    if "values" in form:
        return distinct(amount(form["values"], scope))
    if form.get("type") == "boolean":
        return [False, True]
    if form.get("type") == "real":
        raise NotImplementedError("real variables cannot be enumerated")
    low, high = amount(form.get("min", -MISSING_BOUND), scope), amount(form.get("max", MISSING_BOUND), scope)
    return range(math.ceil(low), math.floor(high) + 1)


def family(form, top, member):
    """What a variable or a definition stands for: `member(scope)` for each binding of its `for`, or just once."""
    if "for" not in form:
        return member(top)
    clauses = loops(form["for"])
    names = [name for loop in clauses for name in loop.names]
    names = [name.strip() for name in form["key"].split(",")] if "key" in form else names
    members = Family(len(names), from_json(form.get("default", NO_DEFAULT)))
    for depth in range(1, len(clauses) + 1):
        for _, scope in bindings(clauses[:depth], top):
            keys = [spelling(scope[name]) for name in itertools.takewhile(scope.__contains__, names)]
            row = members.row(keys[: len(names) - 1])
            if depth == len(clauses):
                row.entries[keys[-1]] = member(scope)
    return members


def holds(constraint, scope):
    if "expr" in constraint:
        return truth(expression(constraint["expr"])(scope))
    row = [scope[WORLD][e] if e in scope[WORLD].problem.layout else expression(e)(scope) for e in constraint["scope"]]
    if "allowed" in constraint:
        return OPERATORS["In"](row, amount(constraint["allowed"], scope))
    return OPERATORS["NotIn"](row, amount(constraint["forbidden"], scope))


def filled(layout, assignment):
    if isinstance(layout, Slot):
        return assignment[layout.index]
    if isinstance(layout, list):
        return [filled(part, assignment) for part in layout]
    copy = Family(layout.depth, layout.default)
    copy.entries = {key: filled(part, assignment) for key, part in layout.entries.items()}
    return copy


def slots_with_values(layout, shaped):
    if isinstance(layout, Slot):
        yield layout.index, shaped
    elif isinstance(shaped, list):
        for part, value in zip(layout, shaped, strict=False):
            yield from slots_with_values(part, value)
    elif shaped is not None:
        for key, value in shaped.items():
            yield from slots_with_values(layout.entries[key], value)
