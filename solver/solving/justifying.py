"""The last step of a search: variables that are `left_justified` are made as small as the solution allows."""

from contextlib import suppress

from solver.engines.monitor import Monitor
from solver.language.expansion import Expansion
from solver.native.budget import Budget, OutOfTimeError
from solver.request import Request
from solver.transform.pins import with_pins_fixed

_LEAST_SECONDS, _MOST_SECONDS = 0.5, 2.0  # that it may take past the time limit
_SHARE = 0.05


def justify(request: Request, expansion: Expansion, monitor: Monitor) -> None:
    """Where several solutions are wanted it would make them alike, so it leaves those."""
    model, best, cost = expansion.model, monitor.best(), monitor.best_cost()
    names = {name for name, variable in request.problem.variables.items() if variable.left_justified}
    families = [family for family in model.families if family.name in names]
    if not families or best is None or cost is None or request.solutions != 1 or model.has_reals:
        return
    from solver.engines.local_search.specialists.scheduling.justification import left_justified  # slow to import

    starts = [variable for family in families for variable in range(family.first, family.first + family.size)]
    budget = Budget(min(max(_SHARE * request.time_limit, _LEAST_SECONDS), _MOST_SECONDS))
    with suppress(OutOfTimeError):
        earlier = left_justified(with_pins_fixed(model, expansion), best, starts, budget)
        if monitor.checker.run(earlier) and monitor.checker.cost() == cost:
            monitor.pool.kept[0] = earlier
        else:
            monitor.offer_attempt(earlier)
