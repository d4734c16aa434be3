"""States a model's conditions, each in the strongest form that its shape allows, and its costs."""

from collections.abc import Collection

from solver.engines.cp_sat.translation import arithmetic, calendars, circuits, distinct, logic, scheduling, sequences
from solver.engines.cp_sat.translation.dependencies import Dependencies
from solver.engines.cp_sat.translation.program import FALSE, Sum, weighted
from solver.engines.cp_sat.translation.setups import Setups
from solver.engines.cp_sat.translation.terms import CpTerms
from solver.model.assignment import Assignment
from solver.model.conjuncts import signed_conjuncts
from solver.model.operators import COMPARISONS, Op

_LITERAL_RULES = logic.LITERAL_RULES | distinct.LITERAL_RULES | scheduling.LITERAL_RULES | circuits.LITERAL_RULES
_LITERAL_RULES |= calendars.LITERAL_RULES
_SUM_RULES = arithmetic.SUM_RULES | distinct.SUM_RULES | sequences.SUM_RULES | calendars.SUM_RULES


class Translator:
    """If one solution is enough, others may be lost. Tasks whose start nodes are `in_order` keep their order."""

    def __init__(
        self,
        analysis: Dependencies,
        *,
        is_one_enough: bool,
        in_order: Collection[int] = (),
        named_sums: Collection[int] = (),
    ) -> None:
        self._analysis, self._graph, self._in_order = analysis, analysis.model.graph, in_order
        self._setups = Setups(in_order)
        literal_rules = _LITERAL_RULES | {Op.SETUP_GAPS: self._setups.has_gaps, Op.CHANGEOVERS: self._setups.has_setups}
        self._terms = CpTerms(
            analysis, literal_rules, _SUM_RULES | {Op.SETUP_TIME: self._setups.total_time}, named_sums
        )
        self._successors: set[int] = set()  # the variables of the circuits that must hold
        self._unequal_pairs: list[tuple[int, int]] = []
        self.program = self._terms.program
        for node in analysis.deep_nodes:
            self._terms.sum(node)
        self._require_all(analysis.conditions())
        self.costs = [self._cost(level) for level in range(len(analysis.model.priorities))]
        self._setups.close()
        distinct.require_unequal_pairs(self._terms, self._unequal_pairs, is_one_enough and not analysis.model.start)
        self._complete_variables()

    def affine(self, node: int) -> Sum:
        return self._terms.affine(node)

    def decode(self, values: list[int]) -> Assignment:
        return self._terms.variables.decode(values)

    def _cost(self, level: int) -> Sum:
        amounts, rest = self._analysis.costs(level)
        return weighted([(self._terms.sum(amount), weight) for amount, weight in amounts], rest)

    def _complete_variables(self) -> None:
        """Even a variable that nothing reads multiplies the solutions."""
        variables, start = self._terms.variables, self._analysis.model.start
        for variable in self._analysis.free:
            if not variables.is_used(variable):
                variables.integer(variable)
        given = [variable for variable in self._analysis.free if variable in start]
        if given and len(given) == len(self._analysis.free):
            self.program.hinted = None
        else:
            self.program.hinted = [member for variable in given for member in variables.solver_variables(variable)]

    def _require_all(self, conditions: list[int]) -> None:
        parts = signed_conjuncts(self._graph, conditions, self._is_plain)
        for node, wanted in parts:
            if wanted and self._graph.op_of(node) == Op.CIRCUIT:
                bases = map(self._analysis.base, self._graph.children_of(node))
                self._successors.update(variable for variable in bases if variable is not None)
        for node, wanted in parts:
            if self._is_plain(node):
                self._require_literal(node, wanted)
            else:
                self._require(node, self._graph.op_of(node), wanted)

    def _is_plain(self, node: int) -> bool:
        return self._analysis.is_fixed(node) or self._analysis.is_tabular(node)

    def _require(self, node: int, op: Op, wanted: bool) -> None:
        if op in (Op.AND, Op.OR):
            self._require_clause(node, wanted)
        elif op in COMPARISONS:
            self._require_comparison(node, wanted, [])
        elif op == Op.TABLE:
            logic.require_table(self._terms, node, wanted)
        elif op == Op.ALL_DIFFERENT and wanted:
            distinct.require_all_different(self._terms, node)
        elif op in (Op.NO_OVERLAP, Op.CUMULATIVE) and wanted:
            scheduling.require_resource(self._terms, node, self._in_order)
        elif op == Op.SETUP_GAPS and wanted:
            self._setups.require_gaps(self._terms, node)
        elif op == Op.CHANGEOVERS and wanted:
            self._setups.require_setups(self._terms, node)
        elif op == Op.OPEN and wanted:
            calendars.require_open(self._terms, node)
        elif op == Op.CIRCUIT and wanted:
            circuits.require_circuit(self._terms, node)
        elif not wanted and sequences.is_pattern_rule(self._terms, node):
            sequences.forbid_runs(self._terms, node)
        else:
            self._require_literal(node, wanted)

    def _literal(self, node: int, wanted: bool) -> int:
        return self._terms.literal(node) if wanted else ~self._terms.literal(node)

    def _require_literal(self, node: int, wanted: bool) -> None:
        self.program.require_any([self._literal(node, wanted)])

    def _require_clause(self, node: int, wanted: bool) -> None:
        """A lone circuit, or comparison of numbers, needs no literal of its own: the others failing enforces it."""
        children = self._graph.children_of(node)
        numeric = [child for child in children if self._is_numeric_comparison(child)]
        alternatives = [child for child in children if wanted and self._graph.op_of(child) == Op.CIRCUIT]
        if len(alternatives) == 1:
            others = [self._literal(child, False) for child in children if child != alternatives[0]]
            circuits.require_circuit(self._terms, alternatives[0], self.program.all_of(others))
        elif len(numeric) == 1:
            others = [self._literal(child, not wanted) for child in children if child != numeric[0]]
            if FALSE not in others:
                self._require_comparison(numeric[0], wanted, others)
        else:
            self.program.require_any([self._literal(child, wanted) for child in children])

    def _is_numeric_comparison(self, node: int) -> bool:
        op = self._graph.op_of(node)
        if op not in COMPARISONS or self._analysis.is_fixed(node) or self._terms.is_categorical(node):
            return False
        return op in (Op.AT_MOST, Op.AT_LEAST) or logic.sides_of(self._terms, node) is None

    def _require_comparison(self, node: int, wanted: bool, only_if: list[int]) -> None:
        terms, op, [child] = self._terms, self._graph.op_of(node), self._graph.children_of(node)
        lower, upper = logic.limits_of(terms, node)
        is_inside = wanted != (op == Op.NOT_EQUAL)
        if not only_if:
            if is_inside and upper == 0 and sequences.is_pattern_rule(terms, child):
                return sequences.forbid_runs(terms, child)
            if lower == upper and (sides := logic.sides_of(terms, node)):
                a, b, shift = sides
                if not is_inside and shift == 0:
                    return self._unequal_pairs.append((a, b))
                if terms.is_categorical(a) and terms.is_categorical(b):
                    return self._require_literal(node, wanted)
        require = self.program.require_within if is_inside else self.program.require_outside
        if (
            not self._successors
            or (successor := circuits.successor_that_indexes(terms, child, self._successors)) is None
        ):
            return require(terms.sum(child), lower, upper, only_if)
        for total, conditions in circuits.sums_by_arc(terms, child, successor, only_if):
            require(total, lower, upper, conditions)
        return None
