"""Runs one of the strategies on a model."""

from functools import partial
from pkgutil import resolve_name

from solver.engines.local_search.catalog import SOLVERS, LocalSettings
from solver.engines.local_search.network.building import build_network
from solver.engines.local_search.search import Search
from solver.engines.local_search.starts import begin
from solver.engines.local_search.team import Team
from solver.engines.monitor import Monitor
from solver.engines.solver import Ending
from solver.errors import Fault, ProblemError
from solver.model.model import Model

_NAMES = {solver.settings: solver.name for solver in SOLVERS}


def run(model: Model, settings: LocalSettings, monitor: Monitor) -> Ending:
    if model.has_reals:
        detail = f'"{_NAMES[type(settings)]}" searches discrete variables only. Use "penalty" for real ones.'
        raise ProblemError(Fault("/solver", detail))
    monitor.count("steps", 0)
    monitor.count("restarts", 0)
    monitor.count("moves", 0)
    if monitor.should_stop():
        return Ending.STOPPED
    network, groups = build_network(model, monitor.budget)
    new_search = partial(Search, model, network, groups, monitor)
    if network.searched.size == 0:
        search = new_search(monitor.seed)
        begin(search)
        search.offer_best()
        return Ending.FINISHED
    with Team(monitor) as team:
        for member in range(1, monitor.threads):
            team.add(lambda: _search(new_search(monitor.seed + (member << 40)), settings, team))  # noqa: B023
        _search(new_search(monitor.seed), settings, team)
        team.wait()
    return Ending.STOPPED if monitor.should_stop() else Ending.STEP_LIMIT


def _search(search: Search, settings: LocalSettings, team: Team) -> None:
    strategy = resolve_name(f"solver.engines.local_search.strategies.{_NAMES[type(settings)]}:run")
    if settings.max_steps is not None:
        search.max_steps = settings.max_steps
    search.on_look, search.on_offer = team.listen, team.tell
    try:
        strategy(search, settings)
    finally:
        search.monitor.count("steps", search.steps)
        search.monitor.count("restarts", search.restarts)
        search.monitor.count("moves", search.moves)
        search.offer_best()
