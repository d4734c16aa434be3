"""Sorts a model's terms into option costs, each row's rules and resources, coupling constraints and side terms."""

from bisect import bisect_left
from itertools import accumulate
from math import ceil, log2
from typing import Final

import cython

from solver.engines.local_search.invariants.building.wiring import typical_step
from solver.engines.local_search.invariants.graph import InvariantGraph
from solver.engines.local_search.invariants.kinds import Kind
from solver.engines.local_search.invariants.records import AFFINE, p_Link
from solver.engines.local_search.search import Search
from solver.engines.local_search.specialists.rostering.automaton import Automaton
from solver.engines.local_search.specialists.rostering.diagram import Diagram, free_diagram
from solver.engines.local_search.specialists.rostering.matrix import CONSTANT, OUTSIDE, Matrix
from solver.engines.local_search.specialists.rostering.row import Row
from solver.engines.local_search.specialists.rostering.terms import DEEPEST, Limit, Sum, Term, base_of, link_number
from solver.native.c import INFINITY, float64, int32, int64, p_float64
from solver.native.memory import Arena

_MOST_ARCS_IN_A_ROW: Final = 200_000
_MOST_ARCS: Final = 20_000_000
_WORK_PER_ARC: Final = 20  # what one rule may take to compile, for each arc that its row may have
_SHORT: Final = 2  # positions: a sum over so few goes in the diagram, whatever its amounts
_LEVEL_RATIO: Final = 32  # of a level's least cost, to the largest of the level below


@cython.final
@cython.cclass
class Decomposition:
    """The levels are weighted into one cost, in whose units a row's typical cost of the last level is about 1."""

    matrix: Matrix
    level_weights: list[float]
    option_cost: p_float64
    rows: list[Row]
    rule_count: int64  # in the rows' diagrams and resources
    couplings: list[Limit]
    side: list[Term]
    _search: Search
    _arena: Arena
    _rules: list[list[Term]]  # by row
    _resources: list[list[Limit]]
    _diagrams: list[Diagram]
    _with_targets: list[list[Term]]  # by row: these are in neither its rules nor its resources
    _targets: list[int]  # their values, as the rows have them

    def __init__(self, search: Search, rows: list[list[int]]) -> None:
        invariants: InvariantGraph = search.invariants
        self._search, self.matrix, self._arena = search, Matrix(invariants, rows), Arena()
        self.level_weights, self.option_cost = _level_weights(self.matrix), self._arena.float64s(self.matrix.value.size)
        self.couplings, self.side, self._rules, self._resources = [], [], [[] for _ in rows], [[] for _ in rows]
        self._with_targets = [[] for _ in rows]
        for i in range(invariants.constraints.size):
            constraint: int32 = invariants.constraints.data[i]
            self._add(Term(invariants, base_of(invariants, constraint), invariants.unit[constraint], constraint))
        for level in range(invariants.costs.size):
            for term in self._cost_terms(level):
                self._add(term)
        automaton = Automaton(self.matrix, search.state)
        self._diagrams = [self._diagram_of(row, rules, automaton) for row, rules in zip(rows, self._rules, strict=True)]
        self.rule_count += sum(map(len, self._resources)) + sum(map(len, self._with_targets))
        self._targets = self._target_values()
        self.rows = [self._row(number, automaton) for number in range(len(rows))]

    def follow_targets(self) -> bool:
        """Makes the rows anew if a target has moved. Returns whether."""
        before, self._targets = self._targets, self._target_values()
        if self._targets == before:
            return False
        automaton = Automaton(self.matrix, self._search.state)
        for number, terms in enumerate(self._with_targets):
            if terms:
                self.rows[number] = self._row(number, automaton)
        return True

    def is_satisfied(self) -> bool:
        """Whether all hard constraints that read the roster hold."""
        for i in range(self._search.state.violated_count):
            row: int32 = self.matrix.row[self._search.state.violated[i]]
            if row != CONSTANT and row != OUTSIDE:
                return False
        return True

    def _target_values(self) -> list[int]:
        return [self._search.state.values[cython.cast(int32, target)] for target in self.matrix.targets]

    def _row(self, number: int, automaton: Automaton) -> Row:
        """A term with a target becomes resources if it is a convex cost of a sum, and else joins the diagram."""
        diagram, resources = Diagram(0, list(self._diagrams[number].layers)), list(self._resources[number])
        most_arcs, began = 2 * self._most_arcs(), automaton.work
        term: Term
        for term in self._with_targets[number]:
            total: Sum = Sum(term, self.matrix)
            if total.read(self._search.state.values) and (pieces := total.pieces()) is not None:
                resources += pieces
            elif (part := automaton.diagram_of(term, automaton.work + _WORK_PER_ARC * most_arcs)) and part.size():
                diagram.intersect(part, most_arcs)
        self._search.monitor.budget.spend(automaton.work - began + diagram.size() // 8)
        return Row(self.matrix, self.matrix.rows[number], diagram, resources)

    def _most_arcs(self) -> int:
        return min(_MOST_ARCS_IN_A_ROW, _MOST_ARCS // len(self.matrix.rows))

    def _diagram_of(self, variables: list[int], rules: list[Term], automaton: Automaton) -> Diagram:
        """Hard rules go in before soft ones, and small before large. Those that do not fit become side terms."""
        most_arcs, budget, parts = self._most_arcs(), self._search.monitor.budget, {}
        left_out: list[Term] = []
        for rule in rules:
            began = automaton.work
            part = automaton.diagram_of(rule, began + _WORK_PER_ARC * most_arcs // (1 + len(left_out)) ** 2)
            budget.spend(automaton.work - began)
            if part is not None and part.size():
                parts[rule] = part
            else:
                left_out.append(rule)
        sizes = [self._search.domains.size(variable) for variable in variables]
        whole, trimmed_size = free_diagram(0, sizes), 8 * len(sizes)
        for rule in sorted(parts, key=lambda rule: (not rule.is_hard, parts[rule].size())):
            if not whole.intersect(parts[rule], most_arcs):
                left_out.append(rule)
            elif whole.size() > 3 * trimmed_size:
                trimmed_size = whole.trim()
            budget.spend(whole.size() // 8)
        if not whole.trim():  # the rules contradict each other
            whole, left_out = free_diagram(0, sizes), rules
        self.side += left_out
        self.rule_count += len(rules) - len(left_out)
        return whole

    @cython.cfunc
    def _cost_terms(self, level: int32) -> list[Term]:
        """Sums are opened, and the costs that have one base make one term."""
        invariants: InvariantGraph = self.matrix.invariants
        terms: dict[int, Term] = {}
        pending = [(invariants.costs.data[level], 1, 0)]
        while pending:
            total, factor, depth = pending.pop()
            for i in range(invariants.at[cython.cast(int32, total)].input_count):
                link: p_Link = invariants.input(total, i)
                is_inner: cython.bint = link.source >= invariants.variable_count and depth < DEEPEST
                if is_inner and link.kind == AFFINE and invariants.at[link.source].kind == Kind.SUM:
                    pending.append((link.source, factor * link.scale, depth + 1))
                    continue
                base: int32 = base_of(invariants, link.source)
                if base not in terms:
                    terms[base] = Term(invariants, base, self.level_weights[level])
                cython.cast(Term, terms[base]).add_cost(link_number(invariants, total, i), factor)
        return list(terms.values())

    @cython.cfunc
    def _add(self, term: Term) -> cython.void:
        matrix: Matrix = self.matrix
        row: int32 = matrix.row[term.base]
        self._search.monitor.budget.spend(64)
        if row == CONSTANT or row == OUTSIDE:
            return
        if row >= 0 and matrix.has_target[term.base]:
            self._with_targets[row].append(term)
            return
        if term.base < matrix.invariants.variable_count and not term.is_hard:
            first: int32 = matrix.first_option[term.base]
            for option in range(first, first + matrix.invariants.domains.size(term.base)):
                self.option_cost[option] += term.cost(matrix.value.data[option])
            return
        if row >= 0 and matrix.last[term.base] - matrix.first[term.base] < _SHORT:
            self._rules[row].append(term)
            return
        total: Sum = Sum(term, matrix)
        limits = total.limits() if total.read(self._search.state.values) else None
        if row >= 0 and (limits is None or not total.is_exact or any([_is_clause(limit) for limit in limits])):
            self._rules[row].append(term)
            return
        (self._resources[row] if row >= 0 else self.couplings).extend(limits or [])
        if limits is None or (term.is_hard and not total.is_scanned):
            self.side.append(term)


@cython.cfunc
def _is_clause(limit: Limit) -> cython.bint:
    """Whether one option decides it, so that it at most doubles a diagram's nodes."""
    total: Sum = limit.total
    room = min(limit.bound - total.least, total.most - limit.bound)
    return limit.weight == INFINITY and room <= total.smallest


def _level_weights(matrix: Matrix) -> list[float]:
    """Powers of 2, so that costs add up exactly and equal nodes are seen to be equal."""
    invariants: InvariantGraph = matrix.invariants
    weights, largest = [1.0] * invariants.costs.size, 0.0
    for level in range(invariants.costs.size - 1, -1, -1):
        own: list[float] = []
        shared: list[float] = []
        for i in range(invariants.at[invariants.costs.data[level]].input_count):
            link: p_Link = invariants.input(invariants.costs.data[level], i)
            if typical_step(invariants, link) and matrix.row[link.source] not in (CONSTANT, OUTSIDE):
                (own if matrix.row[link.source] >= 0 else shared).append(_cost_step(invariants, link))
        if steps := own + shared:
            weight = _LEVEL_RATIO * largest / min(steps) if largest else 1 / _weighted_median(own or [min(shared)])
            weights[level] = 2.0 ** ceil(log2(weight))
            largest = min(weights[level] * max(steps), 1e9)
    return weights


@cython.cfunc
def _cost_step(invariants: InvariantGraph, link: p_Link) -> float64:
    """A product's own step is 1, but that of a square is the square of its factor's."""
    step: float64 = typical_step(invariants, link)
    is_inner: cython.bint = link.kind == AFFINE and link.source >= invariants.variable_count
    if is_inner and invariants.at[link.source].kind == Kind.PRODUCT:
        for i in range(2):
            step *= max(1.0, typical_step(invariants, invariants.input(link.source, i)))
    return step


def _weighted_median(steps: list[float]) -> float:
    """The step with half of their sum below it, so that many negligible costs do not set the scale."""
    steps = sorted(steps)
    return steps[bisect_left(list(accumulate(steps)), sum(steps) / 2)]
