"""Shares some cores between engines. Each runs in its own process, and is paused, not ended, when its turn is over."""

import os
import resource
from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from time import monotonic

from solver.engines.forks import Fork, Sink, resident_bytes, with_news
from solver.engines.monitor import Monitor
from solver.engines.solver import Ending
from solver.model.model import Cost
from solver.portfolio.bulletin import Bulletin

_TURN_SECONDS = 0.1
_SECONDS_BETWEEN_LOOKS = 0.02
_SECONDS_TO_HAND_IN = 0.25
_LEAST_PATIENCE = 1.0  # seconds of its own without progress, after which an entrant has lost half its bonus
_PATIENCE = 0.1  # the same, as a share of the time that it has had
_USABLE_MEMORY = 0.7  # of the cap; the rest is room to grow in until the next look
_NEAR_PROOF = 0.25  # a gap at which a proof is worth working for


@dataclass(kw_only=True, eq=False)
class Entrant:
    name: str
    work: Callable[[Sink], Ending]
    weight: float  # its claim on the cores
    bonus: float = 0  # added to the weight while it makes progress
    earns_bonus: bool = True
    cores: int = 1
    needs_solution: bool = False
    hands_in: bool = False  # it may hold a better solution than it has sent, so it is asked to stop

    fork: Fork | None = None
    is_running: bool = False
    best_cost: Cost | None = None  # of its own solutions
    seconds: float = 0
    idle_seconds: float = 0  # since it last made progress
    debt: float = 0  # the least indebted run next

    def claim(self) -> float:
        patience = max(_LEAST_PATIENCE, _PATIENCE * self.seconds)
        return self.weight + self.earns_bonus * self.bonus * float(0.5 ** (self.idle_seconds / patience))


class Race:
    def __init__(self, monitor: Monitor) -> None:
        self.monitor = monitor
        self.bulletin = Bulletin(monitor.model.variable_count())
        self.entrants: list[Entrant] = []
        self._posted: Cost | None = None
        self._turn_began = monotonic()
        self._is_proved = False

    def enter(self, entrant: Entrant) -> Entrant:
        entrant.debt = min((other.debt for other in self._eligible()), default=0)
        self.entrants.append(entrant)
        return entrant

    def withdraw(self, entrant: Entrant) -> None:
        if entrant.fork is not None:
            entrant.fork.kill()
        if entrant in self.entrants:
            self.entrants.remove(entrant)

    def run(self, review: Callable[[], None]) -> Ending:
        """`review` is called between turns, and may enter and withdraw engines."""
        try:
            while not self._is_proved and not self.monitor.should_stop():
                review()
                self._shed_memory()
                if not self._eligible():
                    return self._without_entrants()
                self._begin_turn()
                count = len(self.entrants)
                while len(self.entrants) == count and monotonic() < self._turn_began + _TURN_SECONDS:
                    if self._is_proved or self.monitor.should_stop():
                        break
                    self._listen()
            if not self._is_proved and self.monitor.stop_reason != "finished":
                self._collect()
            return Ending.EXHAUSTED if self._is_proved else Ending.STOPPED
        finally:
            for entrant in list(self.entrants):
                self.withdraw(entrant)

    def gap(self) -> float:
        """Between the best solution and the bound, as a share of the former, on the first level where they differ."""
        best, bound = self.monitor.best_cost(), self.monitor.bound
        if best is None or bound is None:
            return inf
        gaps = ((lead - least) / max(1, abs(lead)) for lead, least in zip(best, bound, strict=True) if lead != least)
        return float(next(gaps, 0))

    def shortfall(self, cost: Cost | None) -> float:
        """How far a cost is behind the best, as a share of what is left to gain, on the first level where it is."""
        best, bound = self.monitor.best_cost(), self.monitor.bound
        if best is None or bound is None or cost == best:
            return 0
        if cost is None:
            return inf
        own, lead, least = next(level for level in zip(cost, best, bound, strict=True) if level[0] != level[1])
        return float((own - lead) / max(1, min(abs(lead - least), abs(lead))))

    def _without_entrants(self) -> Ending:
        if self.monitor.best() is None:
            raise MemoryError("every engine ran out of memory")
        return Ending.FINISHED

    def _shed_memory(self) -> None:
        """The cap on this process is meant for the whole job, so the hungriest engine goes before the job would."""
        cap, _ = resource.getrlimit(resource.RLIMIT_DATA)
        if cap != resource.RLIM_INFINITY:
            sizes = {entrant: entrant.fork.growth() for entrant in self.entrants if entrant.fork is not None}
            if len(sizes) > 1 and resident_bytes(os.getpid()) + sum(sizes.values()) > _USABLE_MEMORY * cap:
                self.withdraw(max(sizes, key=sizes.__getitem__))

    def _eligible(self) -> list[Entrant]:
        has_solution = self.monitor.best() is not None
        return [entrant for entrant in self.entrants if has_solution or not entrant.needs_solution]

    def _begin_turn(self) -> None:
        """Stride scheduling: running adds to an entrant's debt, the more slowly the greater its claim."""
        self._post_best()
        seconds, self._turn_began = monotonic() - self._turn_began, monotonic()
        for entrant in self.entrants:
            if entrant.is_running:
                entrant.seconds += seconds
                entrant.idle_seconds += seconds
                entrant.debt += seconds * entrant.cores / entrant.claim()
        free, chosen = self.monitor.threads, []
        for entrant in sorted(self._eligible(), key=lambda entrant: (entrant.debt, -entrant.claim())):
            if entrant.cores <= free:
                free -= entrant.cores
                chosen.append(entrant)
        waiting = [entrant.debt for entrant in self._eligible() if entrant not in chosen]
        floor = min(waiting, default=chosen[-1].debt) - _TURN_SECONDS
        for entrant in list(self.entrants):
            if entrant in chosen or entrant.fork is None:  # time that it could not use is not saved up
                entrant.debt = max(entrant.debt, floor)
            self._set_running(entrant, entrant in chosen)

    def _set_running(self, entrant: Entrant, should_run: bool) -> None:
        if entrant.fork is not None:
            (entrant.fork.resume if should_run else entrant.fork.pause)()
        elif should_run:
            try:
                entrant.fork = Fork(entrant.work)
            except OSError:
                self.withdraw(entrant)
        entrant.is_running = should_run

    def _listen(self) -> None:
        forks = {entrant.fork: entrant for entrant in self.entrants if entrant.fork is not None}
        for fork in with_news(forks, _SECONDS_BETWEEN_LOOKS):
            self._hear(forks[fork], fork)
            if fork.is_over:
                self.withdraw(forks[fork])
            if fork.ending is Ending.EXHAUSTED or self.monitor.stop_reason == "finished":
                self._is_proved = fork.ending is Ending.EXHAUSTED
                return
        self._post_best()

    def _hear(self, entrant: Entrant, fork: Fork) -> None:
        monitor = self.monitor
        costs, bound = monitor.pool.costs[:], monitor.bound
        monitor.solver = entrant.name
        if (cost := fork.deliver(monitor)) is not None:
            entrant.best_cost = min(entrant.best_cost or cost, cost)
        if monitor.pool.costs != costs or (monitor.bound != bound and self.gap() <= _NEAR_PROOF):
            entrant.idle_seconds = 0

    def _post_best(self) -> None:
        if (best := self.monitor.best()) is not None and self.monitor.best_cost() != self._posted:
            self._posted = self.monitor.best_cost()
            self.bulletin.post(best)

    def _collect(self) -> None:
        self.bulletin.close()
        self._listen()
        for entrant in list(self.entrants):
            if entrant.fork is not None and entrant.hands_in:
                entrant.fork.resume()
            else:
                self.withdraw(entrant)
        deadline = monotonic() + _SECONDS_TO_HAND_IN
        while self.entrants and monotonic() < deadline:
            self._listen()
