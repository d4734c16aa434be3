"""Plugs the Lagrangian row search into local search, and sets its cycles and its share of the time."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Self

from solver.analysis.rostering import SHORTEST_ROW
from solver.engines.local_search.allowance import Allowance
from solver.engines.local_search.search import Search
from solver.engines.local_search.specialists.rostering.decomposition import Decomposition
from solver.engines.local_search.specialists.rostering.lagrangian import Lagrangian, best_rank
from solver.engines.local_search.specialists.specialist import Specialist

_CONSTRUCTION_SHARE = 0.7  # of what is left, times the roster's share
_LEADING_SHARE, _PARTNER_SHARE, _TRAILING_SHARE = 0.85, 0.4, 0.15  # of a cooling's time

_MOST_VARIABLES = 120_000  # each takes about a kilobyte, beside its arcs
_OUTSIDE_MOVES = 32  # after each sweep
_BEAM = 16
_FIRST_CYCLE, _LONGEST_CYCLE = 150, 2400  # in sweeps
_FOLLOWING_SWEEPS = {4, 20, 100, 400}  # of a cycle, before which the rows' targets are brought up to date
_PATIENCE = 6  # cycles without a gain

# The penalty, the step and the noise, in typical costs, at the start of a cycle and at its end.
_COARSE = (0.25, 2.0), (0.15, 0.05), (0.15, 0.05)  # for the first, and while there is no solution
_FINE = (0.02, 1.0), (0.01, 0.04), (0.015, 0.02)
_CLOSING_SHARE, _CLOSING_RISE = 0.1, 20  # a cycle closes with so many more sweeps, while the penalty grows so much more
_FIRST_MULTIPLIER = 8
_LEAST_WEIGHT = 16  # these are scaled down until the heaviest coupling constraint weighs so much


class RosteringSpecialist(Specialist):
    name = "rostering"
    _last_rank: tuple[float, ...] = ()
    _is_trailing = False  # annealing has gained since the row search last did
    _anneals_first = False

    @classmethod
    def find(cls, search: Search) -> Self | None:
        """Only annealing calls on it, so the analysis waits until then."""
        return cls(search)

    def construct(self) -> None:
        has_start = 2 * len(self.search.model.start) > self.search.invariants.model_size
        if has_start and not self.search.state.violated_count:
            self._anneals_first = any(roster.has_side_costs for roster in self._rosters)
        for roster in self._rosters:
            self.announce()
            roster.run(Allowance(self.search, _CONSTRUCTION_SHARE * roster.share).is_spent, until_satisfied=True)

    def resume(self, work: int) -> None:
        for roster in self._rosters:
            roster.resume(self.search.state.work + 2 * roster.share * work)

    def improve(self, progress: Callable[[], float]) -> bool:
        """The row search melts a plan, and is slow to win back its side costs, so such a `start` is annealed first."""
        before = best_rank(self.search)
        if self._anneals_first:
            self._anneals_first, self._is_trailing, self._last_rank = False, True, before
            return False
        for roster in self._rosters:
            if self._is_trailing:
                roster.improve(progress, _TRAILING_SHARE)
            if not self._is_trailing or best_rank(self.search) < before:
                roster.improve(progress, roster.share)
        after = best_rank(self.search)
        self._is_trailing = after == before and (self._is_trailing or before < self._last_rank)
        self._last_rank = after
        return after < before and any(roster.share == _LEADING_SHARE for roster in self._rosters)

    @cached_property
    def _rosters(self) -> list["_RowSearch"]:
        rostering = self.search.analysis.rostering
        matrices = [_searched_rows(self.search, rows) for rows in (rostering.rosters if rostering else [])]
        decompositions = [Decomposition(self.search, rows) for rows in matrices if rows]
        return [_RowSearch(self.search, each) for each in decompositions if each.rule_count]


class _RowSearch:
    """It leads if the roster is most of the model, and the rows' prices tell most of what ties them together."""

    def __init__(self, search: Search, decomposition: Decomposition) -> None:
        self._search, self._decomposition = search, decomposition
        self._sweeps, self._fruitless = self._cycles(), 0
        rows, couplings = decomposition.matrix.rows, decomposition.couplings
        self._outside = sorted(set(search.invariants.searched.to_list()).difference(*rows))
        self.has_side_costs = not all(term.is_hard for term in decomposition.side)
        entangled = sum(limit.total.reads_outside for limit in couplings)
        self.share = _LEADING_SHARE if sum(map(len, rows)) > len(self._outside) else _PARTNER_SHARE
        if len(decomposition.side) + entangled > len(couplings) - entangled + len(rows) / 2:
            self.share = _TRAILING_SHARE

    def resume(self, last_work: float) -> None:
        self.run(lambda: self._search.state.work > last_work, until_satisfied=True)

    def improve(self, progress: Callable[[], float], share: float) -> None:
        end = progress() + share * (1 - progress())
        self._search.return_to_best()
        self._search.reset_weights()
        self.run(lambda: progress() >= end)

    def run(self, is_over: Callable[[], bool], until_satisfied: bool = False) -> None:
        self._fruitless = 0
        while self._fruitless < _PATIENCE and not (until_satisfied and self._decomposition.is_satisfied()):
            if is_over() or not self._search.next_step():
                return
            next(self._sweeps)
            self._descend_outside()

    def _descend_outside(self) -> None:
        """Improves the model's other variables a little, so that annealing need not melt the roster to do so."""
        search, state = self._search, self._search.state
        for _ in range(min(_OUTSIDE_MOVES, 8 * len(self._outside))):
            variable = self._outside[search.random.below(len(self._outside))]
            state.assign(variable, search.another_value(variable))
            if (state.violation_delta(), state.cost_delta()) <= (0, 0):
                search.accept()
            else:
                state.undo()

    def _cycles(self) -> Iterator[None]:
        """Pauses after each sweep. After a cycle without a gain, the next tries its settings on another scale."""
        search = self._search
        weights = [limit.weight * limit.total.largest for limit in self._decomposition.couplings]
        scale = good_scale = min(1.0, max(weights, default=_LEAST_WEIGHT) / _LEAST_WEIGHT)
        lagrangian, length = Lagrangian(search, self._decomposition, _BEAM, scale * _FIRST_MULTIPLIER), _FIRST_CYCLE
        while True:
            before = best_rank(search)
            settings = _COARSE if length == _FIRST_CYCLE or search.incumbent.violated_count else _FINE
            for sweep in range(round(length * (1 + _CLOSING_SHARE))):
                progress, closing = min(sweep / length, 1), max(sweep / length - 1, 0) / _CLOSING_SHARE
                penalty, step, noise = (scale * a * (b / a) ** progress for a, b in settings)
                if sweep in _FOLLOWING_SWEEPS:
                    lagrangian.follow_targets()
                lagrangian.sweep(penalty * _CLOSING_RISE**closing, step, noise)
                yield
            length = min(2 * length, _LONGEST_CYCLE)
            if best_rank(search) < before:
                good_scale, self._fruitless = scale, 0
            else:
                scale, self._fruitless = good_scale * 4 ** (2 * search.random.uniform() - 1), self._fruitless + 1


def _searched_rows(search: Search, declared: list[list[int]]) -> list[list[int]]:
    """A group of exclusive Booleans is one variable, of the first row that has a member. Empty if they do not suit."""
    first_group = search.invariants.model_size
    group_of = {member: first_group + number for number, group in enumerate(search.groups) for member in group.members}
    free, rows = set(search.invariants.searched.to_list()), []
    for members in declared:
        variables = dict.fromkeys(group_of.get(member, member) for member in members)
        if row := [variable for variable in variables if variable in free]:
            free.difference_update(row)
            rows.append(row)
    return rows if SHORTEST_ROW * len(rows) <= sum(map(len, rows)) <= _MOST_VARIABLES else []
