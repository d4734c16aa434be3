"""Runs one of the strategies on a model."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pkgutil import resolve_name
from typing import Any

from solver.analysis.fleets import find_fleet
from solver.engines.forwarding import Forwarder
from solver.engines.local_search.catalog import SOLVERS, AnnealingSettings, LocalSettings
from solver.engines.local_search.initial import initialise
from solver.engines.local_search.invariants.building.build import build_invariants
from solver.engines.local_search.search import Search
from solver.engines.local_search.specialists.catalog import find_specialists
from solver.engines.local_search.specialists.fleet.specialist import FleetSpecialist
from solver.engines.monitor import Monitor
from solver.engines.solver import Ending
from solver.engines.workers import Sink, WorkerPool
from solver.errors import Fault, ProblemError
from solver.model.assignment import Assignment
from solver.model.model import Model
from solver.native.budget import OutOfTimeError
from solver.transform.decompose import decompose

Find = tuple[Assignment, bool] | None  # with whether it is a solution
_NAMES = {solver.settings: solver.name for solver in SOLVERS}
_MOST_FORWARDED = 10_000
_PATIENCE = 1e9  # a worker sees only its own solutions, so it is the parent that judges a stall


def run(model: Model, settings: LocalSettings, monitor: Monitor) -> Ending:
    if model.has_reals:
        detail = f'"{_NAMES[type(settings)]}" searches discrete variables only. Use "penalty" for real ones.'
        raise ProblemError(Fault("/solver", detail))
    monitor.add_stats({"steps": 0, "restarts": 0, "moves": 0, "specialists": []})
    if monitor.should_stop():
        return Ending.STOPPED
    with WorkerPool(monitor) as pool:
        has_choice, last_find = _search_in_parallel(model, settings, monitor, pool)
        _offer(last_find, monitor)  # only now that the invariant graph is freed: checking takes memory too
        pool.wait()
        pool.stop()
    if monitor.should_stop():
        return Ending.STOPPED
    return Ending.STEP_LIMIT if has_choice else Ending.FINISHED


def _search_in_parallel(model: Model, settings: LocalSettings, monitor: Monitor, pool: WorkerPool) -> tuple[bool, Find]:
    """Returns whether there was anything to search, and this process's last find."""
    routing = find_fleet(model.graph) if isinstance(settings, AnnealingSettings) else None
    fleet = None if routing is None else FleetSpecialist(model, routing, monitor.budget)
    model = decompose(model, monitor.budget) if fleet is None else fleet.side.model
    invariants, groups = build_invariants(model, monitor.budget, 0 if fleet is None else len(fleet.side.given))
    strategy = _run_strategy if fleet is None else fleet.run
    has_choice = fleet is not None or invariants.searched.size > 0

    def work(seed: int, sink: Sink) -> Ending:
        def search(own: Monitor) -> Ending:
            _offer(_search(Search(model, invariants, groups, own, seed), strategy, settings), own)
            return Ending.STOPPED

        return Forwarder(_for_worker(monitor), sink).run(search, pool.is_stopping)

    others = range(1, monitor.threads if has_choice else 1)
    for other in others:
        pool.start(partial(work, monitor.seed + (other << 40)))
    first = Search(model, invariants, groups, monitor, monitor.seed)
    first.on_poll = partial(pool.receive, 0) if others else None
    return has_choice, _search(first, strategy, settings)


def _for_worker(monitor: Monitor) -> Monitor:
    wanted = monitor.pool.wanted or 1
    own = monitor.nested(monitor.model, monitor.budget, wanted, min(wanted, _MOST_FORWARDED))
    own.bound, own.stall_limit = monitor.bound, _PATIENCE * monitor.stall_limit
    return own


def _run_strategy(search: Search, settings: LocalSettings) -> None:
    search.specialists = find_specialists(search)
    if search.invariants.searched.size:
        resolve_name(f"solver.engines.local_search.strategies.{_NAMES[type(settings)]}:run")(search, settings)
    else:
        initialise(search)


def _search(search: Search, strategy: Callable[[Search, Any], None], settings: LocalSettings) -> Find:
    if settings.max_steps is not None:
        search.max_steps = settings.max_steps
    with suppress(OutOfTimeError):
        strategy(search, settings)
    counts = {"steps": search.steps, "restarts": search.restarts, "moves": search.moves}
    search.monitor.add_stats(counts | {"specialists": sorted(search.specialist_names)})
    search.specialists.clear()  # they refer to the search, and would keep its memory from being freed
    return search.unoffered_best()


def _offer(find: Find, monitor: Monitor) -> None:
    if find is not None:
        assignment, is_solution = find
        if is_solution:
            monitor.offer(assignment)
        else:
            monitor.offer_attempt(assignment)
