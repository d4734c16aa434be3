"""What a job does when its search ends without a solution."""

from typing import Any

from solver.check.collisions import Collisions
from solver.check.items import Items
from solver.check.partial import broken_by
from solver.engines.monitor import Monitor
from solver.explain.conflict import Conflict, find_conflict, restricting, unshrunk
from solver.explain.relaxation import Relaxation
from solver.explain.wording import Wording
from solver.language.expansion import Expansion
from solver.model.cones import Cone
from solver.request import Request

# By default a conflict is shrunk for this long, or for so many times as long as the proof took.
_LEAST_SECONDS = 10
_TIMES_THE_PROOF = 10
_MOST_COMPARED = 20


def explain(request: Request, expansion: Expansion, monitor: Monitor, *, is_infeasible: bool) -> dict[str, Any]:
    """Returns further keys of the result."""
    model, budget = expansion.model, monitor.budget
    began, conflict, keys = budget.elapsed(), None, dict[str, Any]()
    relaxation = Relaxation(monitor, expansion) if request.relax else None
    if relaxation is not None:
        relaxation.begin()
    if is_infeasible and monitor.best() is None:
        seconds = request.conflict_time_limit
        if seconds is None:
            seconds = max(_LEAST_SECONDS, _TIMES_THE_PROOF * began)
        share = budget.portion(min(seconds, budget.remaining() / (2 if request.relax else 1)))
        conflict = find_conflict(monitor, _suspects(expansion, monitor), share)
    if relaxation is not None:
        is_fewest = relaxation.run(conflict)
        if monitor.best() is None:
            keys["closest_minimal"] = is_fewest
        if relaxation.stop_reason is not None:
            keys["stop_reason"] = relaxation.stop_reason
    if conflict is not None and monitor.best() is None:
        if monitor.closest is not None and _breaks_none(monitor, conflict):
            monitor.distrust("conflict shrinking")
            conflict = unshrunk(restricting(model))
        items = Items(expansion, Collisions(monitor.checker.evaluator))
        keys |= Wording(request.problem, model, items).describe(conflict)
    monitor.stats["explain_seconds"] = round(budget.elapsed() - began, 6)
    return keys


def _breaks_none(monitor: Monitor, conflict: Conflict) -> bool:
    assert monitor.closest is not None
    monitor.checker.run(monitor.closest)
    return conflict.selection.keys().isdisjoint(monitor.checker.broken.to_list())


def _suspects(expansion: Expansion, monitor: Monitor) -> dict[int, int]:
    """If the pins alone break an instance, nothing else need be looked at. A narrow one is easier to read."""
    instances = expansion.model.instances
    if expansion.lacks_values or not (broken := broken_by(monitor.checker, expansion.pins)):
        return restricting(expansion.model)
    conditions, cone = instances.condition.to_list(), Cone(expansion.model.graph)

    def breadth(instance: int) -> int:
        cone.clear()
        cone.add(conditions[instance])
        return cone.variables.size

    narrowest = min(broken[:_MOST_COMPARED], key=breadth)
    return {
        each: node
        for each, node in enumerate(conditions)
        if each == narrowest or instances.source_of(each).kind == "pin"
    }
