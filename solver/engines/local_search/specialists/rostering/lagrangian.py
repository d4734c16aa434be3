"""An augmented Lagrangian search: the rows take their cheapest schedules in turn, and the prices follow the cover.

A coupling constraint with multiplier m is charged m + penalty for each unit of excess, and repaid m - penalty for each
unit of slack, but never more than its true cost or less than 0. With a small penalty the rows move freely, and the
multipliers find what each place is worth. With a large one the costs are the true ones.
"""

from typing import Final

import cython

from solver.engines.local_search.invariants.state import State
from solver.engines.local_search.search import Search
from solver.engines.local_search.specialists.rostering.decomposition import Decomposition
from solver.engines.local_search.specialists.rostering.labelling import Labelling
from solver.engines.local_search.specialists.rostering.matrix import Matrix
from solver.engines.local_search.specialists.rostering.row import Row, Stage
from solver.engines.local_search.specialists.rostering.side import SideTerms
from solver.engines.local_search.specialists.rostering.terms import Limit
from solver.native.c import float64, int32, int64, p_float64, p_int32
from solver.native.memory import Arena

_LARGEST_EXCESS: Final = 2.0  # that a step follows
_ACCELERATION: Final = 0.05  # steps grow with the multiplier, which may have far to go
_LARGEST_MULTIPLIER: Final = 1e12


@cython.final
@cython.cclass
class Lagrangian:
    _search: Search
    _decomposition: Decomposition
    _labelling: Labelling
    _side: SideTerms
    _order: list[Row]
    _arena: Arena
    _taken: p_int32  # by position of the row in hand: an option
    # By coupling constraint. Its unit is its largest amount.
    _excess: p_float64
    _multiplier: p_float64
    _below: p_float64  # the price of a unit while the excess is at most 0
    _above: p_float64
    # What each option adds to the excesses.
    _first_share: p_int32  # by option, and one more
    _share_of: p_int32
    _share: p_float64

    def __init__(self, search: Search, decomposition: Decomposition, beam: int, first_multiplier: float64) -> None:
        """Lower limits begin at `first_multiplier`, so that the rows offer all the work that they can.

        A surplus then lowers all prices at once, where the last few shortages would have to raise them one by one.
        """
        matrix, couplings = decomposition.matrix, decomposition.couplings
        self._search, self._decomposition, self._order = search, decomposition, list(decomposition.rows)
        self._labelling = Labelling(self._order, matrix.value.size, beam)
        self._side = SideTerms(search, matrix, decomposition.side)
        arena: Arena = Arena()
        self._arena, self._taken = arena, arena.int32s(max(map(len, matrix.rows)))
        self._excess, self._multiplier = arena.float64s(len(couplings)), arena.float64s(len(couplings))
        self._below, self._above = arena.float64s(len(couplings)), arena.float64s(len(couplings))
        first: p_int32 = arena.int32s(matrix.value.size + 2)  # for a counting sort
        limit: Limit
        option: int32
        for limit in couplings:
            for i in range(limit.total.options.size):
                first[limit.total.options.data[i] + 2] += 1
        for option in range(matrix.value.size):
            first[option + 2] += first[option + 1]
        count: int32 = first[matrix.value.size + 1]
        self._first_share, self._share_of, self._share = first, arena.int32s(count), arena.float64s(count)
        for number, limit in enumerate(couplings):
            if limit.sign * limit.total.net < 0:
                self._multiplier[number] = min(first_multiplier, limit.weight * limit.total.largest)
            unit: float64 = limit.sign * limit.total.largest
            for i in range(limit.total.options.size):
                option = limit.total.options.data[i]
                self._share_of[first[option + 1]] = number
                self._share[first[option + 1]] = limit.total.amounts.data[i] / unit
                first[option + 1] += 1

    def follow_targets(self) -> None:
        """Moves the rows' targets to where the assignment now has them."""
        if self._decomposition.follow_targets():
            self._order = list(self._decomposition.rows)
            self._labelling = Labelling(self._order, self._decomposition.matrix.value.size, self._labelling.beam)

    @cython.ccall
    def sweep(self, penalty: float64, step: float64, noise: float64) -> cython.void:
        """Gives each row a turn, in random order, and then takes a subgradient step. Noise is added to each price."""
        search: Search = self._search
        couplings: list[Limit] = self._decomposition.couplings
        limit: Limit
        for number, limit in enumerate(couplings):
            total: int64 = search.invariants.at[limit.total.invariant].total
            self._excess[number] = limit.sign * (total - limit.bound) / cython.cast(float64, limit.total.largest)
            self._below[number] = max(self._multiplier[number] - penalty, 0.0)
            self._above[number] = min(self._multiplier[number] + penalty, limit.weight * limit.total.largest)
        is_side_violated: cython.bint = self._side.adapt_weights()
        for turn in range(len(self._order)):
            drawn = turn + search.random.below(len(self._order) - turn)
            self._order[turn], self._order[drawn] = self._order[drawn], self._order[turn]
            if search.next_step():
                self._take_turn(self._order[turn], is_side_violated, noise)
        for number, limit in enumerate(couplings):
            excess: float64 = min(max(self._excess[number], -_LARGEST_EXCESS), _LARGEST_EXCESS)
            moved: float64 = self._multiplier[number] + step * (1 + _ACCELERATION * self._multiplier[number]) * excess
            self._multiplier[number] = min(max(moved, 0.0), limit.weight * limit.total.largest, _LARGEST_MULTIPLIER)

    @cython.cfunc
    def _take_turn(self, row: Row, is_side_violated: cython.bint, noise: float64) -> cython.void:
        """Probing is slow, so the side terms are priced only when they have been in the way."""
        matrix: Matrix = self._decomposition.matrix
        state: State = self._search.state
        probed_share: float64 = self._search.random.uniform() ** 2 if is_side_violated or row.was_rejected else 0
        for position in range(row.length):
            self._price(row.stages[position], position, probed_share, noise)
        saving: float64 = self._labelling.improve(row, self._taken)
        state.work += self._labelling.work
        row.was_rejected = False
        if saving == 0:
            return
        path: p_int32 = self._labelling.path
        for position in range(row.length):
            state.assign(matrix.variable.data[path[position]], matrix.value.data[path[position]])
            saving += self._side.price[path[position]] - self._side.price[self._taken[position]]
        self._search.moves += 1
        if self._side.rise() >= saving:
            row.was_rejected = True
            state.undo()
            return
        for position in range(row.length):
            self._count(self._taken[position], -1)
            self._count(path[position], 1)
        self._search.accept()

    @cython.cfunc
    def _price(self, stage: Stage, position: int32, probed_share: float64, noise: float64) -> cython.void:
        """Of each option, as all other variables stand."""
        search: Search = self._search
        self._side.set_prices(stage, probed_share)
        rank: int64 = search.domains.rank_of(stage.variable, search.state.values[stage.variable])
        self._taken[position] = stage.first_option + cython.cast(int32, rank)
        self._count(self._taken[position], -1)
        for option in range(stage.first_option, stage.first_option + stage.layer.value_count):
            price: float64 = self._decomposition.option_cost[option] + self._side.price[option]
            for i in range(self._first_share[option], self._first_share[option + 1]):
                number: int32 = self._share_of[i]
                rise: float64 = max(self._excess[number] + self._share[i], 0.0) - max(self._excess[number], 0.0)
                price += self._above[number] * rise + self._below[number] * (self._share[i] - rise)
            self._labelling.prices[option] = price + noise * search.random.uniform()
        self._count(self._taken[position], 1)
        search.state.work += 2 * stage.layer.value_count

    @cython.cfunc
    @cython.exceptval(check=False)
    def _count(self, option: int32, sign: float64) -> cython.void:
        for i in range(self._first_share[option], self._first_share[option + 1]):
            self._excess[self._share_of[i]] += sign * self._share[i]


def best_rank(search: Search) -> tuple[float, ...]:
    """Of the search's incumbent: the lower the better."""
    costs = [search.incumbent.cost[level] for level in range(search.state.level_count)]
    return (search.incumbent.violated_count, search.incumbent.violation, *costs)
