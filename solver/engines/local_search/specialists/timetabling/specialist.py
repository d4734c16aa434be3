"""Plugs the ejection search and the ejection chains into local search."""

from functools import cached_property
from typing import Self

from solver.engines.local_search.allowance import Allowance
from solver.engines.local_search.neighbourhoods.layout import Layout
from solver.engines.local_search.neighbourhoods.neighbourhood import Neighbourhood
from solver.engines.local_search.search import Search
from solver.engines.local_search.specialists.specialist import Specialist
from solver.engines.local_search.specialists.timetabling.chains import EjectionChain
from solver.engines.local_search.specialists.timetabling.ejection import EjectionSearch
from solver.engines.local_search.specialists.timetabling.events import find_events
from solver.engines.local_search.specialists.timetabling.partial import PartialTimetable
from solver.engines.local_search.specialists.timetabling.rules import Rules
from solver.engines.local_search.strategies.min_conflicts import MinConflicts

_QUICK_REPAIR_STEPS = 2  # for each variable
_TURN = 20_000  # work, for each variable of an event
_PATIENCE = 1_000_000  # the same without a gain, when one event is left out; with n left out, an nth of that
_PATIENCE_UNSOLVED = 200_000  # the same without a solution
_SHARE = 0.5  # of what is left: the most that it takes before annealing's moves are tried
_LEAD = 4  # its work in later turns over that of the other methods, if events are at least half of the model


class TimetablingSpecialist(Specialist):
    name = "timetabling"
    _ejection: EjectionSearch | None = None
    _partial: PartialTimetable | None = None

    @classmethod
    def find(cls, search: Search) -> Self | None:
        timetabling = search.analysis.timetabling
        return cls(search) if timetabling and len(timetabling.maintained) > 1 else None

    def construct(self) -> None:
        """Goes on while it gains, or while it has a solution and is close to one that leaves nothing out."""
        search = self.search
        if keeps_places := bool(search.model.start) or not self._is_timetable():
            steps = _QUICK_REPAIR_STEPS * search.invariants.searched.size
            MinConflicts(search).until_feasible(min(steps, search.max_steps // 8))
        if not search.has_time() or (ejection := self._prepare()) is None:
            return
        if not keeps_places:
            ejection.start_empty()
        allowance, size = Allowance(search, _SHARE), ejection.variable_count
        while not allowance.is_spent():
            ejection.take_turn(min(_TURN * size, search.max_steps))  # a step is many units of work
            if not ejection.fewest:
                break
            patience = _PATIENCE_UNSOLVED if search.incumbent.violated_count else _PATIENCE
            if ejection.idle_work >= size * max(_TURN, patience / ejection.fewest):
                break
        if search.incumbent.violated_count == 0:
            search.return_to_best()

    def resume(self, work: int) -> None:
        if (ejection := self._ejection) is not None:
            share = min(1, 2 * ejection.variable_count / self.search.invariants.searched.size)
            ejection.take_turn(int(_LEAD * share * work))

    def repair(self, work: int) -> None:
        """An ejection search from the present state, which has learnt nothing from any before it."""
        if self._rules is not None:
            EjectionSearch(self.search, self._rules, PartialTimetable(self.search, self._rules)).take_turn(work)

    def neighbourhoods(self, layout: Layout) -> list[Neighbourhood]:
        return [EjectionChain(self.search, layout, self._partial)] if self._partial and self._has_chains() else []

    def protected_constraints(self) -> list[int]:
        """A chain needs a legal timetable, and one that was hard to reach is as hard to get back to."""
        return self.search.invariants.constraints.to_list() if self._has_chains() else []

    def _is_timetable(self) -> bool:
        """Rather than a puzzle or a loose assignment, which min-conflicts may solve before the tables are built."""
        timetabling = self.search.analysis.timetabling
        return timetabling is not None and timetabling.has_optional_items

    def _has_chains(self) -> bool:
        return self._partial is not None and self._is_timetable() and self.search.model.is_optimisation

    @cached_property
    def _rules(self) -> Rules | None:
        search, timetabling = self.search, self.search.analysis.timetabling
        timetable = timetabling and find_events(search.invariants, timetabling, search.monitor.budget)
        return Rules(search, timetable) if timetable else None

    def _prepare(self) -> EjectionSearch | None:
        if self._rules is not None:
            self.announce()
            self._partial = PartialTimetable(self.search, self._rules)
            self._ejection = EjectionSearch(self.search, self._rules, self._partial)
        return self._ejection
