"""The quick tries before a race, in this process. They are limited by work, not time, so a seed gives one result."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from math import inf

from solver.engines.forwarding import Forwarder
from solver.engines.monitor import Monitor
from solver.engines.propagation import backtracking
from solver.engines.propagation.catalog import BacktrackingSettings
from solver.engines.solver import Ending
from solver.errors import ProblemError
from solver.model.model import Model
from solver.native.budget import Budget, OutOfTimeError
from solver.portfolio.engines import run_engine

_MOST_VARIABLES, _MOST_NODES = 1000, 50_000  # of a model that is not large
_BACKTRACKING_WORK = 10_000_000
_LEAST_REPAIR_STEPS = 5000
_REPAIR_STEPS_PER_VARIABLE = 2
_PLACING_STEPS_PER_VARIABLE = 300
_ROUTING_STEPS = 3000
_SHARE_FOR_COUNTING = 0.1
_MOST_SECONDS = 2.0  # a safeguard, for a model whose steps are slow
_MOST_SHARE = 0.7
_SECONDS_PER_NODE = 5e-6


def is_large(model: Model) -> bool:
    """Too large for propagation to be a quick thing to try."""
    return model.variable_count() > _MOST_VARIABLES or model.graph.size > _MOST_NODES


def count(model: Model, monitor: Monitor) -> bool:
    """Whether a short run listed or counted all solutions. At small width, counting beats any enumeration."""
    engines = [partial(_backtrack_briefly, model), partial(run_engine, "tree_decomposition", model)]
    for engine in engines[is_large(model) :]:
        seconds = min(_MOST_SECONDS, _SHARE_FOR_COUNTING * monitor.budget.remaining())
        own = Monitor(model, Budget(seconds, monitor.should_stop), None, monitor.pool.keep, monitor.seed)
        with suppress(ProblemError, MemoryError, OutOfTimeError):
            if engine(own) is Ending.EXHAUSTED:
                monitor.solver = own.solver
                for solution in own.pool.kept:
                    monitor.offer(solution)
                if not monitor.offer_proof(own.best_cost(), own.pool.count):
                    continue
                monitor.offer_count(own.pool.count)
                monitor.add_stats(own.stats)
                return True
    return False


def backtrack(model: Model, monitor: Monitor) -> bool:
    """Whether a short search settled the model."""
    with suppress(ProblemError, MemoryError):
        return _try(partial(_backtrack_briefly, model), model, monitor) is Ending.EXHAUSTED
    return False


def repair(model: Model, monitor: Monitor) -> None:
    """Min-conflicts solves most loosely constrained problems in a step or two for each variable."""
    if not model.is_optimisation and not monitor.should_stop():
        steps = _LEAST_REPAIR_STEPS + _REPAIR_STEPS_PER_VARIABLE * model.variable_count()
        with suppress(ProblemError, MemoryError):
            _try(partial(run_engine, "min_conflicts", model, max_steps=steps), model, monitor)


def place(model: Model, monitor: Monitor) -> None:
    """Annealing as far as its first solution, which for most timetables takes a few steps for each variable."""

    def anneal(own: Monitor) -> Ending:
        own.gap = inf
        return run_engine("annealing", model, own, max_steps=_PLACING_STEPS_PER_VARIABLE * model.variable_count())

    if monitor.best() is None:
        with suppress(ProblemError, MemoryError):
            _try(anneal, model, monitor)


def route(model: Model, monitor: Monitor) -> None:
    """A short annealing, which finds a small fleet's best plan, with its times tidy."""
    _try(partial(run_engine, "annealing", model, max_steps=_ROUTING_STEPS), model, monitor)


def _backtrack_briefly(model: Model, monitor: Monitor) -> Ending:
    monitor.solver = "backtracking"
    return backtracking.run(model, BacktrackingSettings(), monitor, _BACKTRACKING_WORK)


def _try(engine: Callable[[Monitor], Ending], model: Model, monitor: Monitor) -> Ending:
    seconds = min(_MOST_SECONDS + _SECONDS_PER_NODE * model.graph.size, _MOST_SHARE * monitor.budget.remaining())
    wanted = monitor.pool.wanted or 1
    own = Monitor(model, Budget(seconds), wanted, wanted, monitor.seed)  # on one thread, so that the result repeats
    return Forwarder(own, monitor).run(engine, monitor.should_stop)
