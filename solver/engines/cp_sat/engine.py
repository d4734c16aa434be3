"""The `cp_sat` solver. CP-SAT can overrun a limit or miss a stop, so it runs in a process that can be killed."""

from pkgutil import resolve_name

from solver.engines.cp_sat.search import Search
from solver.engines.forks import Fork, Sink, with_news
from solver.engines.monitor import Monitor
from solver.engines.solver import Ending, NoSettings
from solver.errors import Fault, ProblemError
from solver.model.model import Model

_SECONDS_BETWEEN_LOOKS = 0.02


def run(model: Model, settings: NoSettings, monitor: Monitor) -> Ending:
    if model.has_reals:
        raise ProblemError(Fault("/solver", "cp_sat cannot take real variables. Use penalty or linear."))
    resolve_name("solver.engines.cp_sat.library")  # before the fork, so that a warm process loads it only once

    def search(sink: Sink) -> Ending:
        return Search(model, sink, monitor.budget.remaining(), monitor.seed, monitor.threads).run(monitor.pool.wanted)

    fork = Fork(search)
    try:
        while not fork.is_over and not monitor.should_stop():
            if with_news([fork], _SECONDS_BETWEEN_LOOKS):
                fork.deliver(monitor)
    finally:
        fork.kill()
    if fork.refusal is not None:
        raise fork.refusal
    if fork.ending is not None or monitor.should_stop():
        return fork.ending or Ending.STOPPED
    if monitor.best() is None:
        raise MemoryError("CP-SAT's process ended without an answer")
    monitor.model.warnings.append(Fault("/solver", "cp_sat ended early, most likely for lack of memory."))
    return Ending.FINISHED
