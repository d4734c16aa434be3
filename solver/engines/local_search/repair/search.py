"""Iterated local search: repairs the start, then takes a few changes back and repairs that, until nothing is gained."""

from contextlib import suppress
from math import inf

from solver.engines.local_search.initial import initialise
from solver.engines.local_search.invariants.building.build import build_invariants
from solver.engines.local_search.invariants.kinds import NO_INDEX
from solver.engines.local_search.repair.beam import ChainBeam
from solver.engines.local_search.repair.changes import Changes
from solver.engines.local_search.search import Search
from solver.engines.local_search.specialists.timetabling.specialist import TimetablingSpecialist
from solver.engines.monitor import Monitor
from solver.engines.solver import Ending
from solver.model.model import Model
from solver.native.budget import OutOfTimeError

_WIDTH = 16  # of the beam: each repair draws one from half to twice this
_LONGEST_CHAIN = 24
_PATIENCE = 30  # repairs without a gain that end a descent
_REACH, _FAR_REACH = 0.6, 0.9  # see `Changes.take_back`: within a descent, and between two
_RESTART_SHARE = 0.5  # of the descents begin at the start, and the others near the best solution
_EJECTION_WORK = 10_000_000


def repair(model: Model, level: int, change_weight: int, monitor: Monitor) -> Ending:
    """A change typically costs `change_weight` on this level. It goes on until it is stopped."""
    with suppress(OutOfTimeError):
        search = Search(model, *build_invariants(model, monitor.budget), monitor, monitor.seed)
        if search.invariants.searched.size:
            initialise(search)
            _Repair(search, Changes(search, level, change_weight)).run()
    return Ending.STOPPED if monitor.should_stop() else Ending.FINISHED


class _Repair:
    def __init__(self, search: Search, changes: Changes) -> None:
        self._search, self._random, self._changes = search, search.random, changes
        self._beam = ChainBeam(search, changes.weight)
        self._timetabling = TimetablingSpecialist.find(search)

    def run(self) -> None:
        """Chains give the least changes where they are short. An ejection search gets through where they are not."""
        search, changes, start = self._search, self._changes, self._changes.values()
        attempts = 0
        while search.next_step():
            attempts += 1
            if self._timetabling is None or attempts % 4 == 1:
                self._repair_all(inf)
            if changes.violated() and self._timetabling is not None:
                self._timetabling.repair(_EJECTION_WORK * (attempts if search.incumbent.violated_count else 1))
            if not changes.violated():
                self._descend()
            if search.incumbent.violated_count or self._random.uniform() < _RESTART_SHARE:
                changes.assign(start)
                changes.take_back(3, 0)
            else:
                search.return_to_best()
                changes.take_back(2, _FAR_REACH)

    def _descend(self) -> None:
        search, changes, least, idle = self._search, self._changes, inf, 0
        while idle < _PATIENCE and search.has_time():
            values, cost = changes.values(), changes.cost()
            if cost < least:
                least, idle = cost, 0
                search.record_state()
                search.offer_best()
            changes.take_back(1 + self._random.below(2), _REACH)
            if not self._repair_all(cost):
                changes.assign(values)
            idle += 1

    def _repair_all(self, most_cost: float) -> bool:
        """By one chain, or by one for each violation."""
        beam, changes, random = self._beam, self._changes, self._random
        beam.greed, beam.noise = 1 + 2 * random.uniform(), random.uniform()
        width, is_at_once = int(_WIDTH * 4 ** (random.uniform() - 0.5)), most_cost < inf and random.below(2)
        while violated := changes.violated():
            target = NO_INDEX if is_at_once else violated[random.below(len(violated))]
            if not beam.repair(target, width, _LONGEST_CHAIN, most_cost - changes.cost()):
                return False
        return changes.cost() <= most_cost
