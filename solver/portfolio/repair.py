"""The opening for a start that is no solution and costs something to leave: a race for the fewest changes.

It leaves out the wishes, which lead engines far from the start. What is left is a relaxation, so its bounds hold.
"""

from statistics import median_low

from solver.analysis.analysis import Analysis
from solver.engines.forwarding import Forwarder
from solver.engines.monitor import Monitor
from solver.engines.presolve import presolve
from solver.engines.solver import Ending
from solver.model.instances import Instances
from solver.model.model import Model
from solver.model.operators import NO_NODE
from solver.portfolio import traits
from solver.portfolio.race import Race, Subsolver
from solver.portfolio.subsolvers import Subsolvers

_LEAST_PATIENCE, _PATIENCE = 1.5, 0.25  # without a gain: in seconds, and as a share of the time
_SHARE_WITHOUT_SOLUTION = 0.5
_SHARE_FOR_PRESOLVE = 0.05


def repair(whole: Model, monitor: Monitor) -> Ending:
    """Until the fewest changes are proved, or it has long gained nothing."""
    budget = monitor.budget
    model = presolve(whole, "auto", budget.portion(_SHARE_FOR_PRESOLVE * budget.remaining()), monitor)
    if model is None:
        monitor.solver = "ac3"
        return Ending.EXHAUSTED
    own = monitor.nested(model, budget)
    race = Race(own)
    exact = _add_subsolvers(model, race)
    patience = max(_LEAST_PATIENCE, _PATIENCE * budget.remaining())
    last_chance = budget.elapsed() + max(patience, _SHARE_WITHOUT_SOLUTION * budget.remaining())

    def is_over() -> bool:
        if own.best() is None:
            return monitor.should_stop() or budget.elapsed() > last_chance
        is_proved = exact is not None and exact not in race.subsolvers and exact.best_cost is not None
        return monitor.should_stop() or is_proved or budget.elapsed() > own.best_seconds + patience

    return Forwarder(own, monitor).run(lambda _: race.run(lambda: None), is_over)


def _add_subsolvers(model: Model, race: Race) -> Subsolver | None:
    """Returns the complete one. Chains suit a timetable, CP-SAT the rest, and annealing is there in case both fail."""
    levels, weights = zip(*traits.change_costs(model), strict=True)
    relaxed, scheduling = Subsolvers(_without_wishes(model, levels[0]), race), Analysis(model).scheduling
    is_timetable, is_schedule = traits.is_timetable(model), scheduling is not None and bool(scheduling.starts)
    exact = None if traits.is_huge(model) else relaxed.cp_sat_near_start(1 if is_timetable else 10, not is_schedule)
    if not is_schedule:
        for _ in range(race.monitor.threads if is_timetable else 1):
            relaxed.repair(20 if is_timetable else 1, levels[0], median_low(weights))
    Subsolvers(model, race).local_search("annealing", 4 if is_schedule else 0.5, longest_cooling=_LEAST_PATIENCE)
    return exact


def _without_wishes(model: Model, change_level: int) -> Model:
    """The costs below that level, and on the lowest.

    One that may be negative stays, or this would be no relaxation.
    """
    given, kept = model.instances, Instances(model.instances.sources)
    is_of_change = list(map(traits.is_of_change, given.sources))
    first_of_wishes = min(change_level + 1, len(model.priorities) - 1)
    columns = (each.to_list() for each in (given.source, given.condition, given.amount, given.weight, given.level))
    for binding, source, condition, amount, weight, level in zip(given.bindings, *columns, strict=True):
        is_wish = amount != NO_NODE and level >= first_of_wishes and not is_of_change[source]
        if is_wish and model.graph.bounds_of(amount)[0] >= 0:
            kept.add(source, binding, condition, NO_NODE, 0, 0)
        else:
            kept.add(source, binding, condition, amount, weight, level)
    return model.replace(instances=kept)
