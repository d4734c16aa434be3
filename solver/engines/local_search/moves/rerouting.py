"""Moves that keep a circuit a circuit, or make it one, and bring its arrival times and loads along."""

from typing import Final

import cython

from solver.engines.local_search.moves.layout import Layout
from solver.engines.local_search.moves.move import Move
from solver.engines.local_search.network.kinds import Kind
from solver.engines.local_search.network.network import Network
from solver.engines.local_search.rounds.round import NEIGHBOURS, NO_STOP, Round
from solver.engines.local_search.rounds.route import SKIPPED, Route
from solver.engines.local_search.rounds.walk import Walk
from solver.engines.local_search.search import Search
from solver.native.c import INFINITY, float64, int32, int64, p_uint8
from solver.native.memory import Arena, Int32Vector, Int64Vector

_DRAFTS_PER_STOP: Final = 100
_READS_SUCCESSOR: Final = 1
_READS_CLOCK: Final = 2


def rerouting_moves(search: Search, layout: Layout) -> list[Move]:
    if not search.rounds:
        return []
    moves: list[Move] = []
    for may_skip in [False, True] if any(round_.can_skip for round_ in search.rounds) else [False]:
        moves += [Stumble(search, layout, may_skip), *[Stroll(search, layout, may_skip, far) for far in (False, True)]]
    return [*moves, Transfer(search, layout, True)] if len(search.rounds) > 1 else moves


def kept_constraints(search: Search) -> list[int]:
    """Those that these moves keep, and that no other move should trade for a saving."""
    network: Network = search.network
    arena: Arena = Arena()
    reads: p_uint8 = arena.uint8s(network.size)
    for round_ in search.rounds:
        for variable in round_.variables.to_list():
            reads[variable] |= _READS_SUCCESSOR
        for variable in round_.clocks.variables.to_list():
            reads[variable] |= _READS_CLOCK
    reads[network.zero] = 0
    kept = []
    for cell in range(network.variable_count, network.size if search.rounds else 0):
        for position in range(network.cells[cell].input_count):
            reads[cell] |= reads[network.input(cell, position).source]
        is_round: cython.bint = network.cells[cell].kind == Kind.CIRCUIT and reads[cell] != 0
        if network.cells[cell].weight > 0 and (is_round or reads[cell] == _READS_SUCCESSOR | _READS_CLOCK):
            kept.append(cell)
    return kept


@cython.cclass
class Reroute(Move):
    walks: list[Walk]
    may_skip: cython.bint
    _changed: Int32Vector
    _values: Int64Vector

    def __init__(self, search: Search, layout: Layout, may_skip: bool) -> None:
        super().__init__(search, layout, Int32Vector())
        self.walks, self.may_skip = [Walk(round_, search.random) for round_ in search.rounds], may_skip
        self._changed, self._values = Int32Vector(), Int64Vector()

    @cython.cfunc
    def loaded(self, number: int64) -> Walk:
        walk: Walk = self.walks[number]
        walk.route.round.price(self.state.level_weight)
        walk.route.load(self.state.values, cython.NULL, self.random)
        walk.take_stock()
        return walk

    @cython.cfunc
    def close(self, walk: Walk, is_changed: cython.bint) -> cython.void:
        self._changed.size = self._values.size = 0
        if is_changed:
            walk.route.spell_values(self._changed, self._values)
        for i in range(self._changed.size):
            self.state.assign(self._changed.data[i], self.domains.nearest(self._changed.data[i], self._values.data[i]))
        self.state.work += walk.work + 2 * self._changed.size
        walk.work = 0


@cython.cclass
class Stumble(Reroute):
    """One change, whatever it costs."""

    @cython.cfunc
    def propose(self, limit: float64) -> cython.bint:
        walk: Walk = self.loaded(self.random.below(len(self.walks)))
        self.close(walk, walk.stumble(self.may_skip) or self.state.broken_count > 0)
        return True


@cython.cclass
class Stroll(Reroute):
    """Changes that have passed the test of annealing on the round's own costs: one, or if `goes_far` many."""

    _goes_far: cython.bint

    def __init__(self, search: Search, layout: Layout, may_skip: bool, goes_far: bool) -> None:
        super().__init__(search, layout, may_skip)
        self._goes_far = goes_far

    @cython.cfunc
    def is_plain(self) -> cython.bint:
        return False

    @cython.cfunc
    def propose(self, limit: float64) -> cython.bint:
        walk: Walk = self.loaded(self.random.below(len(self.walks)))
        cost: float64 = walk.cost()
        drafts: int64 = walk.route.length * (_DRAFTS_PER_STOP if self._goes_far else 2) + walk.route.round.size
        walk.anneal(drafts, drafts if self._goes_far else 1, self.temperature, self.may_skip)
        self.allowance = max(walk.cost() - cost, 0) if walk.is_sound() else 0
        self.close(walk, True)
        return True


@cython.cclass
class Transfer(Reroute):
    """A round takes a stop from one of the same size, and half the time gives one nearby in return."""

    @cython.cfunc
    def propose(self, limit: float64) -> cython.bint:
        taker: Walk = self.loaded(self.random.below(len(self.walks)))
        round_: Round = taker.route.round
        stop: int32 = cython.cast(int32, self.random.below(round_.size))
        if self.random.below(2):
            stop = self._neighbour(round_, taker.route.order[self.random.below(taker.route.length)])
        giver: Walk | None = self._holder(round_, stop) if taker.route.position[stop] == SKIPPED else None
        is_done: cython.bint = giver is not None and _drops(giver.route, stop)
        if giver is not None:
            returned: int32 = self._neighbour(round_, stop)
            if self.random.below(2):
                returned = taker.route.order[self.random.below(taker.route.length)]
            if self.random.below(2) and giver.route.position[returned] == SKIPPED and _drops(taker.route, returned):
                _insert(giver, returned)
            self.close(giver, is_done)
        if is_done:
            _insert(taker, stop)
        self.close(taker, is_done)
        return True

    @cython.cfunc
    def _neighbour(self, round_: Round, stop: int32) -> int32:
        return round_.neighbours[stop * NEIGHBOURS + self.random.below(NEIGHBOURS)]

    @cython.cfunc
    def _holder(self, taker: Round, stop: int32) -> Walk | None:
        other: Round
        for number, other in enumerate(self.search.rounds):
            is_candidate: cython.bint = other is not taker and other.size == taker.size and other.allows(stop, stop)
            if is_candidate and self.state.values[other.variables.data[stop]] != other.value_for(stop, stop):
                return self.loaded(number)
        return None


@cython.cfunc
def _drops(route: Route, stop: int32) -> cython.bint:
    if route.position[stop] <= 0 or not route.round.allows(stop, stop):
        return False
    route.draft_replacement(route.position[stop], route.position[stop] + 1, NO_STOP)
    route.spell_out()
    route.adopt()
    return True


@cython.cfunc
def _insert(walk: Walk, stop: int32) -> cython.void:
    """Where the detour is shortest."""
    route: Route = walk.route
    best: int32 = route.length
    least: float64 = INFINITY
    for place in range(1, route.length + 1):
        detour: float64 = route.round.detour(route.order[place - 1], stop, route.order[place])
        if detour < least:
            best, least = place, detour
    route.draft_replacement(best, best, stop)
    route.spell_out()
    route.adopt()
    walk.work += 4 * route.length
