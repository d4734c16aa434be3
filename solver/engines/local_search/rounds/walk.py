"""Anneals a route on its own arcs and clocks, which is many times quicker than through the network."""

from typing import Final

import cython

from solver.engines.local_search.rounds.clocks import Clocks
from solver.engines.local_search.rounds.edits import Edits
from solver.engines.local_search.rounds.round import Round
from solver.engines.local_search.rounds.route import Route
from solver.native.c import INFINITY, float64, int32, int64, log, memcpy, p_int32
from solver.native.memory import Arena
from solver.native.random import Random

_WORK_PER_DRAFT: Final = 10
_MOST_WORK: Final = 1_000_000  # in one run, so that the search can soon be stopped
_HOPELESS: Final = 20.0  # temperatures
_LEAST_STRICTNESS: Final = 1.0  # temperatures for being late by a typical lag
_MOST_STRICTNESS: Final = 1e5
_TIGHTENING: Final = 1.3
_EASING: Final = 0.9
_TRIES: Final = 30


@cython.final
@cython.cclass
class Walk:
    """It may pass through routes that are late or use a barred arc, and ends at the last one that did neither."""

    route: Route
    lateness: float64
    work: int64
    _round: Round
    _clocks: Clocks
    _edits: Edits
    _random: Random
    _time_cost: float64
    _least_time_cost: float64
    _strictness: float64
    _arena: Arena
    _sound: p_int32  # the last such route
    _sound_length: int32

    def __init__(self, round_: Round, random: Random) -> None:
        self.route, self._round, self._clocks, self._random = Route(round_), round_, round_.clocks, random
        self._edits, self._strictness = Edits(self.route, random), 10 * _LEAST_STRICTNESS
        self._arena = Arena()
        self._sound = self._arena.int32s(round_.size)

    @cython.cfunc
    @cython.exceptval(check=False)
    def take_stock(self) -> cython.void:
        """After the route was changed from outside."""
        self._clocks.run(self.route.order, 0, INFINITY)
        self._least_time_cost = self._cost_of_times()
        self.lateness = self._clocks.run(self.route.order, self.route.length, INFINITY)
        self._time_cost = self._cost_of_times()
        self.work += 8 * self._round.size

    @cython.cfunc
    @cython.exceptval(check=False)
    def cost(self) -> float64:
        return self.route.cost + self._time_cost

    @cython.cfunc
    @cython.exceptval(check=False)
    def is_sound(self) -> cython.bint:
        return self.lateness == 0 and self.route.barred_count == 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def stumble(self, may_skip: cython.bint) -> cython.bint:
        """Makes one change at any cost, though from a sound route only to another. Returns whether it found one."""
        route: Route = self.route
        for _ in range(_TRIES):
            self.work += _WORK_PER_DRAFT
            if self._edits.draft(may_skip):
                route.spell_out()
                self.work += route.length
                if self.lateness > 0 or self._clocks.run(route.draft, route.draft_length, 0) == 0:
                    barred_count: int32 = route.barred_count
                    route.adopt()
                    return route.barred_count <= barred_count
        return False

    @cython.cfunc
    @cython.exceptval(check=False)
    def anneal(self, drafts: int64, most_changes: int64, temperature: float64, may_skip: cython.bint) -> cython.void:
        route: Route = self.route
        self._sound_length = 0
        most_work: int64 = self.work + _MOST_WORK
        for _ in range(drafts):
            if self.work > most_work:
                break
            self.work += _WORK_PER_DRAFT
            if self._edits.draft(may_skip) and self._takes_draft(temperature):
                most_changes -= 1
                if most_changes <= 0 and self.is_sound():
                    break
        self._strictness = max(self._strictness * (_EASING if self.is_sound() else _TIGHTENING), _LEAST_STRICTNESS)
        if self._strictness > _MOST_STRICTNESS:  # so that it can leave a local minimum of lateness
            self._strictness = _LEAST_STRICTNESS
        if self._sound_length and not self.is_sound():
            memcpy(route.draft, self._sound, 4 * self._sound_length)
            route.draft_length = self._sound_length
            route.adopt()
            self.take_stock()

    @cython.cfunc
    @cython.exceptval(check=False)
    def _takes_draft(self, temperature: float64) -> cython.bint:
        """The clocks are run only if the arcs leave a chance."""
        route: Route = self.route
        price: float64 = self._strictness * temperature / self._clocks.typical_lag
        room: float64 = price * self.lateness + self._time_cost - route.draft_rise()
        least_time_cost: float64 = min(self._least_time_cost, self._time_cost)
        if room + _HOPELESS * temperature < least_time_cost:
            return False
        room -= temperature * log(1 - self._random.uniform())
        if room < least_time_cost:
            return False
        route.spell_out()
        self.work += route.length
        lateness: float64 = self._clocks.run(route.draft, route.draft_length, (room - least_time_cost) / price)
        if price * lateness > room - least_time_cost:
            return False
        time_cost: float64 = self._cost_of_times()
        if price * lateness + time_cost > room:
            return False
        if self.is_sound():
            memcpy(self._sound, route.order, 4 * route.length)
            self._sound_length = route.length
        route.adopt()
        self.lateness, self._time_cost = lateness, time_cost
        self.work += route.length
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _cost_of_times(self) -> float64:
        self.work += 2 * self._clocks.variables.size * self._round.has_time_costs
        return self._clocks.cost(self._round.slopes) if self._round.has_time_costs else 0
