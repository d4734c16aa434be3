"""`auto` for a fleet. Annealing has all of a large one: the other engines need a Boolean for each pair of stops."""

from contextlib import suppress

from solver.analysis.fleets import FleetRouting, without_figures
from solver.engines.monitor import Monitor
from solver.engines.propagation.fixpoint import narrow
from solver.engines.solver import Ending
from solver.model.instances import Instances
from solver.model.model import Model
from solver.model.operators import NO_NODE
from solver.native.budget import OutOfTimeError
from solver.portfolio import opening
from solver.portfolio.engines import run_engine
from solver.portfolio.race import Race
from solver.portfolio.subsolvers import Subsolvers
from solver.transform.decompose import decompose

_MOST_PROVABLE = 10  # stops, for which `cp_sat` has much of the time
_SHARE_FOR_PROPAGATION = 0.05
_MOST_DECOMPOSED = 10_000  # pairs of stops, times routes
_ANNEALING_WEIGHT, _PROVING_WEIGHT, _SLIGHT_WEIGHT = 10, 40, 0.5


def solve(model: Model, routing: FleetRouting, monitor: Monitor) -> Ending:
    stops, routes = len(routing.fleet.stops), len(routing.fleet.routes)
    if stops**2 * routes > _MOST_DECOMPOSED:
        if monitor.best() is None and _is_refuted_without_routes(model, monitor):
            monitor.solver = "ac3"
            return Ending.EXHAUSTED
        return run_engine("annealing", model, monitor)
    opening.route(model, monitor)
    if monitor.should_stop():
        return Ending.STOPPED
    is_provable = stops <= _MOST_PROVABLE or monitor.best() is None
    decomposed = decompose(model, monitor.budget)
    if is_provable and not opening.is_large(decomposed) and opening.backtrack(decomposed, monitor):
        return Ending.EXHAUSTED
    race = Race(monitor)
    annealers = Subsolvers(model, race)
    for _ in range(max(1, monitor.threads - is_provable)):
        annealers.local_search("annealing", _ANNEALING_WEIGHT, longest_cooling=_longest_cooling(monitor))
    Subsolvers(decomposed, race).cp_sat(_PROVING_WEIGHT if is_provable else _SLIGHT_WEIGHT, from_best=True)
    return race.run(lambda: None)


def _is_refuted_without_routes(model: Model, monitor: Monitor) -> bool:
    """By propagation, as where a constraint of the user's contradicts a window."""
    budget, instances = monitor.budget, Instances(model.instances.sources)
    for condition in without_figures(model.graph, dict(enumerate(model.instances.condition.to_list()))).values():
        instances.add(0, (), condition, NO_NODE, 0, 0)
    with suppress(OutOfTimeError):
        share = budget.portion(_SHARE_FOR_PROPAGATION * budget.remaining())
        return narrow(model.replace(instances=instances), share) is None
    return False


def _longest_cooling(monitor: Monitor) -> float:
    """A small fleet gains more from several coolings than from a long one."""
    return min(monitor.budget.remaining() / 4, monitor.stall_limit / 2, 10)
