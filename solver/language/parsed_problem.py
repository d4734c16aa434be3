"""Parses a whole problem, and finds every fault that shows without expanding it."""

from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from itertools import combinations
from typing import Any

from solver.errors import MOST_FAULTS, Fault, ProblemError, did_you_mean, pointer_to
from solver.language.data import from_json
from solver.language.faults import ExpressionError, quote
from solver.language.formulas import Formula, Iteration
from solver.language.lookalikes import texts_in
from solver.language.syntax.expressions import Expression, List, Literal, Name
from solver.language.syntax.loops import Loop
from solver.language.syntax.parser import parse_expression, parse_loop
from solver.language.syntax.scope import ANY_VARIABLE, Scope
from solver.native.budget import Budget
from solver.request import Constraint, Definition, Limits, Problem, Rows, Variable


@dataclass(slots=True)
class ParsedEntry:
    """A variable, definition or constraint, with its parsed parts by their keys in the request."""

    pointer: str
    iteration: Iteration | None = None
    parts: dict[str, Formula] = field(default_factory=dict)
    listed: list[Formula] = field(default_factory=list)  # its `shape`, `scope` or keys
    actual_slot: int | None = None  # where a constraint's expression finds its figure

    def uses(self) -> set[int]:
        looped_over = self.iteration.uses if self.iteration else set()
        return looped_over.union(*(formula.uses for formula in [*self.parts.values(), *self.listed]))


class ParsedProblem:
    """Evaluating it changes it, so it serves for one model."""

    def __init__(self, problem: Problem, limits: Limits, budget: Budget, rows: dict[str, Rows]) -> None:
        self.problem = problem
        self.scope = Scope([*problem.data, *problem.variables, *problem.define])
        self._names = list(self.scope.globals)
        self._limits = limits
        self._budget = budget
        self._faults: list[Fault] = []
        self.literals: list[set[str]] = []  # the strings of each expression that has some
        self._over_data: list[tuple[Formula | Iteration, str]] = []

        self._check_names()
        self.variables = {name: self._variable(name, each) for name, each in problem.variables.items()}
        self.definitions = {name: self._definition(name, each) for name, each in problem.define.items()}
        self.constraints = [self._constraint(position, each) for position, each in enumerate(problem.constraints)]
        self.objective = self._objective()
        self.rows = {pointer: self._rows(pointer, each) for pointer, each in rows.items()}
        self.definition_order = self._order_definitions()
        self.varying = self._find_varying()  # slots whose value depends on a variable
        self._check_over_data()
        if self._faults:
            raise ProblemError(*self._faults)

    def _check_names(self) -> None:
        sections: dict[str, dict[str, Any]] = {
            "data": self.problem.data,
            "variables": self.problem.variables,
            "define": self.problem.define,
        }
        for first, second in combinations(sections, 2):
            for name in sorted(sections[first].keys() & sections[second].keys()):
                self._report(Fault(pointer_to(second, name), f'the name {quote(name)} is already used in "{first}".'))

    def _variable(self, name: str, variable: Variable) -> ParsedEntry:
        entry = self._family(pointer_to("variables", name), variable.for_, variable.key)
        for key in ("values", "min", "max"):
            if (source := getattr(variable, key)) is not None:
                self._add_part(entry, key, source, "a domain", is_bare=variable.bare)
        for axis, length in enumerate(variable.shape or ()):
            entry.listed.append(self._formula(f"{entry.pointer}/shape/{axis}", length, "a shape"))
        return entry

    def _definition(self, name: str, definition: Definition) -> ParsedEntry:
        entry = self._family(pointer_to("define", name), definition.for_, definition.key)
        self._add_part(entry, "expr", definition.expr, is_bare=definition.bare)
        return entry

    def _family(self, pointer: str, loop: str | None, key: str | None) -> ParsedEntry:
        entry = self._entry(pointer, loop)
        if entry.iteration is not None:
            self._over_data.append((entry.iteration, 'the "for" of a family'))
            keys: list[Expression] = [Name(1, name) for name in dict(entry.iteration.loop.variables)]
            if key is not None:
                written = self._parse(f"{pointer}/key", key)
                keys = written.parts if type(written) is List and written.parts else [written]
            entry.listed = [self._formula(f"{pointer}/{'key' if key else 'for'}", each, "a key") for each in keys]
        return entry

    def _constraint(self, position: int, constraint: Constraint) -> ParsedEntry:
        entry = self._entry(f"/constraints/{position}", constraint.for_)
        if entry.iteration is None or entry.iteration.loop.clauses:
            self._check_names_of(entry, constraint)
            if constraint.figure is not None:
                for key in ("actual", "limit"):
                    entry.parts[key] = self._formula(f"{entry.pointer}/figure/{key}", getattr(constraint.figure, key))
                entry.actual_slot = self.scope.declare("actual")
        for key in ("expr", "cost", "allowed", "forbidden", "weight"):
            if (source := getattr(constraint, key)) is not None:
                purpose = {"weight": "a weight", "allowed": "a table", "forbidden": "a table"}.get(key)
                self._add_part(entry, key, source, purpose, is_bare=constraint.bare)
        for place, text in enumerate(constraint.scope or ()):
            source = Name(1, text) if text in self.problem.variables else text
            entry.listed.append(self._formula(f"{entry.pointer}/scope/{place}", source))
        return entry

    def _check_names_of(self, entry: ParsedEntry, constraint: Constraint) -> None:
        loop_names = entry.iteration.loop.names() if entry.iteration else ()
        for variable, records in constraint.names.items():
            pointer = entry.pointer + pointer_to("names", variable)
            if variable not in loop_names:
                detail = f'{quote(variable)} is no variable of "for".{did_you_mean(variable, loop_names)}'
                self._report(Fault(pointer, detail))
            elif not isinstance(self.problem.data.get(records), list):
                detail = f'there is no list {quote(records)} in "data".{did_you_mean(records, self.problem.data)}'
                self._report(Fault(pointer, detail))

    def _rows(self, pointer: str, rows: Rows) -> ParsedEntry:
        entry = self._entry(pointer, rows.for_)
        if entry.iteration is not None and entry.iteration.loop.clauses:
            for name, source in rows.columns.items():
                entry.parts[name] = self._formula(pointer + pointer_to("columns", name), source)
        return entry

    def _objective(self) -> Formula | None:
        self.scope.locals.clear()
        objective = self.problem.objective
        return None if objective is None else self._formula(f"/objective/{objective.sense}", objective.expr)

    def _entry(self, pointer: str, loop_text: str | None) -> ParsedEntry:
        self.scope.locals.clear()
        if loop_text is None:
            return ParsedEntry(pointer)
        self._budget.spend(len(loop_text))
        try:
            loop = parse_loop(loop_text, self._limits)
        except ExpressionError as error:
            self._report(error.as_fault(f"{pointer}/for"))
            loop = Loop([])
        return ParsedEntry(pointer, Iteration(f"{pointer}/for", loop, self._bind(f"{pointer}/for", loop)))

    def _add_part(
        self, entry: ParsedEntry, key: str, source: Any, over_data: str | None = None, *, is_bare: bool
    ) -> None:
        if entry.iteration is None or entry.iteration.loop.clauses:  # or every loop variable would be an unknown name
            entry.parts[key] = self._formula(entry.pointer if is_bare else f"{entry.pointer}/{key}", source, over_data)

    def _formula(self, pointer: str, source: Any, over_data: str | None = None) -> Formula:
        """`over_data` says what the formula is, if it may not depend on variables."""
        expression = source if isinstance(source, Expression) else self._parse(pointer, source)
        uses = self._bind(pointer, expression)
        formula = Formula(pointer, expression, uses, bool(self.scope.locals) and not self.scope.locals_used_since(0))
        if over_data and uses:
            self._over_data.append((formula, over_data))
        return formula

    def _parse(self, pointer: str, source: Any) -> Expression:
        self._budget.spend(len(source) if isinstance(source, str | list) else 1)
        try:
            return parse_expression(source, self._limits) if isinstance(source, str) else Literal(1, from_json(source))
        except ExpressionError as error:
            self._report(error.as_fault(pointer))
            return Literal(1, None)

    def _bind(self, pointer: str, tree: Expression | Loop) -> set[int]:
        self.scope.uses.clear()
        self.scope.literals.clear()
        tree.bind(self.scope)
        if texts := texts_in(self.scope.literals):
            self.literals.append(texts)
        seen = set()
        for error in self.scope.errors:
            if error.detail not in seen:
                seen.add(error.detail)
                self._report(error.as_fault(pointer))
        self.scope.errors.clear()
        return set(self.scope.uses)

    def _order_definitions(self) -> list[str]:
        needs = {
            name: [self._names[slot] for slot in sorted(entry.uses()) if self._is_definition(slot)]
            for name, entry in self.definitions.items()
        }
        try:
            return list(TopologicalSorter(needs).static_order())
        except CycleError as error:
            cycle = error.args[1][::-1]
            detail = f"these definitions form a cycle: {' uses '.join(map(quote, cycle[:20]))}."
            self._report(Fault(pointer_to("define", cycle[0]), detail))
            return []

    def _is_definition(self, slot: int) -> bool:
        return 0 <= slot < len(self._names) and self._names[slot] in self.definitions

    def _find_varying(self) -> set[int]:
        varying = {ANY_VARIABLE, *(self.scope.globals[name] for name in self.variables)}
        for name in self.definition_order:
            if not varying.isdisjoint(self.definitions[name].uses()):
                varying.add(self.scope.globals[name])
        return varying

    def _check_over_data(self) -> None:
        for formula, purpose in self._over_data:
            if culprits := formula.uses & self.varying:
                name = "var(...)" if max(culprits) == ANY_VARIABLE else self._names[max(culprits)]
                what = "a variable" if name in self.variables else "which depends on a variable"
                self._report(
                    Fault(formula.pointer, f"{purpose} must come from data, but this uses {quote(name)}, {what}.")
                )

    def _report(self, fault: Fault) -> None:
        self._faults.append(fault)
        if len(self._faults) >= MOST_FAULTS:
            raise ProblemError(*self._faults)
