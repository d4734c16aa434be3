"""Shares some cores between subsolvers by stride scheduling. One whose turn is over is paused, and loses nothing."""

import os
import resource
from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from time import monotonic

from solver.engines.monitor import Monitor
from solver.engines.solver import Ending
from solver.engines.workers import Sink, Worker, WorkerPool, resident_bytes
from solver.model.model import Cost
from solver.portfolio.incumbent import SharedIncumbent

_TURN_SECONDS = 0.1
_CLOCK_NOISE = 0.04  # seconds: a process's time is counted in ticks
_LEAST_HALF_LIFE = 1.0  # seconds of its own without progress, after which a subsolver has lost half its bonus
_HALF_LIFE = 0.1  # the same, as a share of the time that it has had
_USABLE_MEMORY = 0.7  # of the cap; the rest is room to grow in until the next turn
_NEAR_PROOF = 0.25  # the gap below which a better bound counts as progress


@dataclass(kw_only=True, eq=False)
class Subsolver:
    name: str
    work: Callable[[Sink], Ending]
    weight: float
    bonus: float = 0  # added to the weight while it makes progress
    cores: int = 1
    is_preparing: bool = False  # it needs just one of its cores, until it is seen to use more
    needs_solution: bool = False
    stops_on_request: bool = True  # it then sends its best and its stats; the others are killed

    worker: Worker | None = None
    is_running: bool = False
    seconds: float = 0
    preparing_seconds: float = 0
    idle_seconds: float = 0  # since it last made progress
    virtual_time: float = 0  # its core seconds, each divided by its share then. The least runs next
    cpu_seconds: float = 0
    excess: float = 0  # core seconds that its threads took beyond its `cores`. It sits out turns until that is made up

    @property
    def best_cost(self) -> Cost | None:
        """Of its own solutions."""
        return None if self.worker is None else self.worker.best_cost

    @property
    def busy_cores(self) -> int:
        return 1 if self.is_preparing else self.cores

    def share(self) -> float:
        """Of the cores, relative to the others' shares."""
        half_life = max(_LEAST_HALF_LIFE, _HALF_LIFE * self.seconds)
        return self.weight + self.bonus * float(0.5 ** (self.idle_seconds / half_life))

    def charge(self, seconds: float) -> None:
        """For a turn that it has had."""
        self.seconds += seconds
        self.preparing_seconds += seconds * self.is_preparing
        self.idle_seconds += seconds
        self.virtual_time += seconds * self.busy_cores / self.share()
        if self.worker is not None:
            before, self.cpu_seconds = self.cpu_seconds, self.worker.cpu_seconds()
            self.excess = max(0, self.excess + self.cpu_seconds - before - seconds * self.busy_cores)
            self.is_preparing &= self.excess < _CLOCK_NOISE


class Race:
    def __init__(self, monitor: Monitor) -> None:
        self.monitor, self.workers = monitor, WorkerPool(monitor)
        self.incumbent = SharedIncumbent(monitor.model.variable_count())
        self.subsolvers: list[Subsolver] = []
        self._best_cost: Cost | None = None  # of the shared incumbent
        self._turn_began = monotonic()
        self._provers: list[str] = []
        self._last_ending: Ending | None = None

    def add(self, subsolver: Subsolver) -> Subsolver:
        subsolver.virtual_time = min((other.virtual_time for other in self._eligible()), default=0)
        self.subsolvers.append(subsolver)
        return subsolver

    def remove(self, subsolver: Subsolver) -> None:
        if subsolver.worker is not None:
            subsolver.worker.kill()
        if subsolver in self.subsolvers:
            self.subsolvers.remove(subsolver)

    def run(self, review: Callable[[], None]) -> Ending:
        """`review` is called between turns, and may add and remove subsolvers."""
        with self.workers:
            while not self._is_over():
                review()
                self._shed_memory()
                if not self._eligible():
                    if self._last_ending is Ending.STOPPED:  # an engine's clock may end just before the job's
                        break
                    if self.monitor.best() is None:
                        raise MemoryError("every engine ran out of memory")
                    return Ending.FINISHED
                self._begin_turn()
                count, end = len(self.subsolvers), self._turn_began + _TURN_SECONDS
                while len(self.subsolvers) == count and monotonic() < end and not self._is_over():
                    self._receive()
            self._collect()  # even after a proof, which a solution that is still on its way may contradict
        prover = self._prover()
        self.monitor.solver = prover or self.monitor.found_by or "auto"
        return Ending.EXHAUSTED if prover else Ending.STOPPED

    def gap(self) -> float:
        """Between the best solution and the bound, as a share of the former, on the first level where they differ."""
        best, bound = self.monitor.best_cost(), self.monitor.bound
        if best is None or bound is None:
            return inf
        gaps = ((cost - least) / max(1, abs(cost)) for cost, least in zip(best, bound, strict=True) if cost != least)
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

    def _prover(self) -> str | None:
        return next((name for name in self._provers if name not in self.monitor.distrusted), None)

    def _is_over(self) -> bool:
        return self._prover() is not None or self.monitor.should_stop()

    def _shed_memory(self) -> None:
        """The cap on this process is meant for the whole job, so the largest worker is ended before the job is."""
        cap, _ = resource.getrlimit(resource.RLIMIT_DATA)
        if cap != resource.RLIM_INFINITY:
            sizes = {each: each.worker.growth() for each in self.subsolvers if each.worker is not None}
            if len(sizes) > 1 and resident_bytes(os.getpid()) + sum(sizes.values()) > _USABLE_MEMORY * cap:
                self.remove(max(sizes, key=sizes.__getitem__))

    def _eligible(self) -> list[Subsolver]:
        has_solution = self.monitor.best() is not None
        return [each for each in self.subsolvers if has_solution or not each.needs_solution]

    def _begin_turn(self) -> None:
        self._share_best()
        seconds, self._turn_began = monotonic() - self._turn_began, monotonic()
        for each in self.subsolvers:
            if each.is_running:
                each.charge(seconds)
        free, chosen = self.monitor.threads, []
        for each in sorted(self._eligible(), key=lambda each: (each.virtual_time, -each.share())):
            if each.busy_cores <= free:
                free -= each.busy_cores
                chosen.append(each)
        waiting = [each.virtual_time for each in self._eligible() if each not in chosen]
        floor = min(waiting, default=chosen[-1].virtual_time) - _TURN_SECONDS
        for each in list(self.subsolvers):
            if each in chosen or each.worker is None:  # time that it could not use is not saved up
                each.virtual_time = max(each.virtual_time, floor)
            self._set_running(each, each in chosen)

    def _set_running(self, subsolver: Subsolver, should_run: bool) -> None:
        if subsolver.worker is not None:
            is_free = subsolver.excess < _TURN_SECONDS
            (subsolver.worker.resume if should_run and is_free else subsolver.worker.pause)()
        elif should_run:
            try:
                subsolver.worker = self.workers.start(subsolver.work, subsolver.name)
                self.monitor.add_stats({"raced": [subsolver.name]})
            except OSError:
                self.remove(subsolver)
        subsolver.is_running = should_run

    def _receive(self) -> None:
        monitor, by_worker = self.monitor, {each.worker: each for each in self.subsolvers}
        for worker in self.workers.ready():
            costs, bound = monitor.pool.costs[:], monitor.bound
            worker.deliver(monitor)
            if monitor.pool.costs != costs or (monitor.bound != bound and self.gap() <= _NEAR_PROOF):
                by_worker[worker].idle_seconds = 0
            if worker.ending is Ending.EXHAUSTED:
                self._provers.append(worker.name)
            if worker.is_over:
                self._last_ending = worker.ending
                self.remove(by_worker[worker])
        self._share_best()

    def _share_best(self) -> None:
        if (best := self.monitor.best()) is not None and self.monitor.best_cost() != self._best_cost:
            self._best_cost = self.monitor.best_cost()
            self.incumbent.write(best)

    def _collect(self) -> None:
        self.workers.receive(0)
        for each in list(self.subsolvers):
            if not each.stops_on_request:
                self.remove(each)
        self.workers.stop()
