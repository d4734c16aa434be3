"""Gives an engine a monitor of its own, with its own limits, and passes on what that monitor takes in."""

from collections.abc import Callable

from solver.engines.forks import Sink
from solver.engines.monitor import Monitor
from solver.engines.solver import Ending
from solver.model.assignment import Assignment
from solver.model.model import Model
from solver.native.budget import Budget, OutOfTimeError


class Relay:
    """It acts whenever the engine's budget asks whether it is cancelled, which is every 20 ms."""

    def __init__(
        self, model: Model, sink: Sink, seconds: float, wanted: int, seed: int, should_stop: Callable[[], bool]
    ) -> None:
        self.monitor = Monitor(model, Budget(seconds, self._poll), wanted, wanted, seed)
        self._sink, self._should_stop = sink, should_stop
        self._passed: list[Assignment] = []
        self._closest: Assignment | None = None
        self._bound = self.monitor.bound

    def run(self, engine: Callable[[Monitor], Ending]) -> Ending:
        try:
            return engine(self.monitor)
        except OutOfTimeError:
            return Ending.STOPPED
        finally:
            self._pass_on()
            for name, amount in self.monitor.stats.items():
                self._sink.count(name, amount)
            self.monitor.budget = Budget(0)  # the old one is a cycle, which would keep the model alive

    def _poll(self) -> bool:
        self._pass_on()
        return self._should_stop()

    def _pass_on(self) -> None:
        monitor, sink = self.monitor, self._sink
        if isinstance(sink, Monitor):
            sink.solver = monitor.found_by or monitor.solver or sink.solver
        if monitor.pool.kept != self._passed:
            known = set(self._passed)
            self._passed = list(monitor.pool.kept)
            for solution in self._passed:
                if solution not in known:
                    sink.offer(solution)
        if not self._passed and monitor.closest is not None and monitor.closest is not self._closest:
            self._closest = monitor.closest
            sink.offer_attempt(monitor.closest)
        if monitor.bound is not None and monitor.bound != self._bound:
            self._bound = monitor.bound
            sink.offer_bound(monitor.bound)
