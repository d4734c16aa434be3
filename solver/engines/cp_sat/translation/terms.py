"""A node as a literal, as a sum, or as a choice of values: each made when it is first asked for."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from itertools import product
from math import prod

from solver.engines.cp_sat.translation.dependencies import MOST_CHOICES, Dependencies
from solver.engines.cp_sat.translation.program import FALSE, TRUE, CpProgram, Sum, as_sum, constant, weighted
from solver.engines.cp_sat.translation.variables import Choices, Variables
from solver.model.operators import Op, UnknownOperatorError

_MOST_CELLS = 2500  # of a sum of two terms that gets a Boolean for each pair of their values

LiteralRules = dict[Op, Callable[["CpTerms", int], int]]
SumRules = dict[Op, Callable[["CpTerms", int], Sum]]


class CpTerms:
    """Each operator has one rule, which gives either its literal or its sum."""

    def __init__(
        self, analysis: Dependencies, literal_rules: LiteralRules, sum_rules: SumRules, named_sums: Collection[int]
    ) -> None:
        """Each of the `named_sums` gets a variable of its own."""
        self.analysis, self.graph = analysis, analysis.model.graph
        self.program = CpProgram()
        self.variables = Variables(analysis, self.program)
        self._literal_rules, self._sum_rules = literal_rules, sum_rules
        self._named_sums = named_sums
        self._literals: dict[int, int] = {}
        self._sums: dict[int, Sum] = {}
        self._choices: dict[int, Choices] = {}
        self._columns: dict[int, list[tuple[int, int]]] = {}
        self._look_ups: dict[int, dict[int, int] | None] = {}
        self._tables: dict[int, list[int]] = {}
        self._entries: dict[tuple[int, int], list[int]] = {}

    def literal(self, node: int) -> int:
        if node not in self._literals:
            self._literals[node] = self._new_literal(node)
        return self._literals[node]

    def sum(self, node: int) -> Sum:
        if node not in self._sums:
            self._sums[node] = self._new_sum(node)
        return self._sums[node]

    def affine(self, node: int) -> Sum:
        return self.program.affine(self.sum(node), self.bounds(node))

    def choices(self, node: int) -> Choices:
        """Ask `choice_count` first."""
        if node not in self._choices:
            self._choices[node] = self._new_choices(node)
        return self._choices[node]

    def bounds(self, node: int) -> tuple[int, int]:
        if self.analysis.is_tabular(node):
            return min(self.table(node)), max(self.table(node))
        (least, most), (lower, upper) = self.program.bounds(self.sum(node)), self.graph.bounds_of(node)
        return max(least, lower), min(most, upper)

    def choice_count(self, node: int) -> int:
        """At most how many literals `choices` would need."""
        if self.analysis.is_fixed(node):
            return 1
        if (variable := self.analysis.base(node)) is not None:
            return self.analysis.model.domains[variable].size
        if columns := self.columns(node):
            return prod(self.choice_count(child) for child, _ in columns)
        if entries := self.look_up(node):
            return len(set(entries.values()))
        lower, upper = self.graph.bounds_of(node)
        return upper - lower + 1

    def is_categorical(self, node: int) -> bool:
        """Whether it stands for one of a few things, more than for a quantity."""
        variable = self.analysis.base(node)
        return variable is not None and (self.analysis.is_tabular(node) or self.variables.is_categorical(variable))

    def columns(self, node: int) -> list[tuple[int, int]]:
        """For a sum of a few terms with few combinations, those that vary, with their coefficients."""
        if self.graph.op_of(node) not in (Op.LINEAR, Op.TUPLE) or self.graph.arity(node) > 4:
            return []
        if node not in self._columns:
            pairs = zip(self.graph.children_of(node), self.graph.parameters_of(node)[1:], strict=True)
            columns = [(child, weight) for child, weight in pairs if not self.analysis.is_fixed(child)]
            are_few = all(self._is_enumerated(child) for child, _ in columns) and (
                prod(self.choice_count(child) for child, _ in columns) <= _MOST_CELLS
            )
            self._columns[node] = columns if are_few else []
        return self._columns[node]

    def look_up(self, node: int) -> dict[int, int] | None:
        """For a LOOKUP whose index has few enough choices, its entries by index."""
        if self.graph.op_of(node) != Op.LOOKUP:
            return None
        if node not in self._look_ups:
            [index] = self.graph.children_of(node)
            lower, upper = self.graph.bounds_of(index)
            is_small = self.choice_count(index) <= MOST_CHOICES or self.columns(index)
            self._look_ups[node] = dict(enumerate(self.entries(node, upper - lower + 1), lower)) if is_small else None
        return self._look_ups[node]

    def table(self, node: int) -> list[int]:
        if node not in self._tables:
            self._tables[node] = self.analysis.tabulate(node)
        return self._tables[node]

    def entries(self, node: int, count: int) -> list[int]:
        """The data of a node whose first parameter points into the graph's tables."""
        key = (self.graph.parameters_of(node)[0], count)
        if key not in self._entries:
            self._entries[key] = self.graph.table_of(node, count)
        return self._entries[key]

    def sum_of_choices(self, choices: Choices, values: list[int]) -> Sum:
        """The value that goes with whichever choice holds."""
        [(usual, _)] = Counter(values).most_common(1)
        offset = usual if len(set(values)) == 2 else min(values)
        parts = zip(choices.values(), values, strict=True)
        return weighted([(as_sum(literal), value - offset) for literal, value in parts], offset)

    def joint_choices(self, node: int, barred: Collection[int] = ()) -> Choices:
        """For a node with `columns`: a Boolean for each combination. Values in `barred` are ruled out."""
        program, columns = self.program, self.columns(node)
        offset = self.analysis.value(node) - sum(weight * self.analysis.value(child) for child, weight in columns)
        options = [[(i, weight * v, x) for v, x in self.choices(c).items()] for i, (c, weight) in enumerate(columns)]
        margins: dict[tuple[int, int, int], list[int]] = {option: [] for column in options for option in column}
        allowed: list[tuple[int, int]] = []
        for cell in product(*options):
            if (value := offset + sum([amount for _, amount, _ in cell])) not in barred:
                literal = program.boolean(all([program.holds(x) for _, _, x in cell]))
                allowed.append((value, literal))
                for option in cell:
                    margins[option].append(literal)
        for (_, _, literal), cells in margins.items():
            program.require_exactly_one([~literal, *cells])
        return self._merged(allowed)

    def _is_enumerated(self, node: int) -> bool:
        """Whether it picks one of a few values, and so has its choices at little cost."""
        return self.analysis.base(node) is not None or self.look_up(node) is not None

    def _new_literal(self, node: int) -> int:
        if self.analysis.is_fixed(node):
            return TRUE if self.analysis.value(node) else FALSE
        variable = self.analysis.base(node)
        if variable is not None and self.is_categorical(node):
            return self.variables.among(variable, self.table(node))
        if rule := self._literal_rules.get(self.graph.op_of(node)):
            return rule(self, node)
        return self.program.within(self.sum(node), 1, None)

    def _new_sum(self, node: int) -> Sum:
        if self.analysis.is_fixed(node):
            return constant(self.analysis.value(node))
        variable = self.analysis.base(node)
        if variable is not None and self.analysis.is_tabular(node):
            table = self.table(node)
            lower, upper = min(table), max(table)
            if set(table) != {lower, upper}:
                return self.sum_of_choices(self.variables.choices(variable), table)
            is_upper = self.variables.among(variable, [value == upper for value in table])
            return weighted([(as_sum(is_upper), upper - lower)], lower)
        op = self.graph.op_of(node)
        if op == Op.VARIABLE:
            return self.variables.integer(node)
        if op in self._literal_rules:
            return as_sum(self.literal(node))
        if op in self._sum_rules:
            total = self._sum_rules[op](self, node)
            return self.program.affine(total) if node in self._named_sums else total
        raise UnknownOperatorError(op)

    def _new_choices(self, node: int) -> Choices:
        if self.analysis.is_fixed(node):
            return {self.analysis.value(node): TRUE}
        if (variable := self.analysis.base(node)) is not None:
            return self._merged(zip(self.table(node), self.variables.choices(variable).values(), strict=True))
        if entries := self.look_up(node):
            indexes = self.choices(*self.graph.children_of(node))
            return self._merged((entries[index], literal) for index, literal in indexes.items() if index in entries)
        lower, upper = self.graph.bounds_of(node)
        if (lower, upper) == (0, 1):
            return {0: ~self.literal(node), 1: self.literal(node)}
        if self.columns(node):
            return self.joint_choices(node)
        assert upper - lower < max(MOST_CHOICES, _MOST_CELLS)
        choices = {value: self.program.within(self.affine(node), value, value) for value in range(lower, upper + 1)}
        self.program.require_exactly_one(choices.values())
        return choices

    def _merged(self, options: Iterable[tuple[int, int]]) -> Choices:
        """From values with their literals, of which exactly one holds."""
        by_value: dict[int, list[int]] = {}
        for value, literal in options:
            by_value.setdefault(value, []).append(literal)
        return {value: self.program.one_of(literals) for value, literals in by_value.items()}
