"""Simple proofs that some visits cannot all be served, which the search of a large fleet would not find."""

from functools import cache

from schemas.templates.routes.builder import RoutesBuilder
from schemas.templates.routes.reasons import obstacle
from schemas.templates.routes.records import Place, Visit
from schemas.templates.rules import Rule
from solver.language.data import to_json


def write_impossibility(routes: RoutesBuilder, rule: Rule, visits: list[Visit]) -> None:
    """They are left out where a waiver or the past may lift what they rest on, or the nearest miss is wanted."""
    builder, workload, request = routes.builder, routes.workload, routes.builder.request
    if any(request.get(key) for key in ("waive", "relax", "solution")) or routes.past.now is not None:
        return
    quickest = cache(workload.travel.quickest)
    depots = {tour.origin for tour in workload.tours}

    def least_time(origin: Place | None, destination: Place | None) -> int:
        """A detour may be quicker than the straight way."""
        if origin is None or destination is None:
            return 0
        index = workload.travel.index
        return (
            quickest(origin, True)[index[destination]]
            if origin in depots
            else quickest(destination, False)[index[origin]]
        )

    for visit in visits:
        if obstacle(workload, routes.limits, visit, workload.travel.time) and (
            reason := obstacle(workload, routes.limits, visit, least_time)
        ):
            record = {"id": visit.id}
            loop = f"visit, reason in {builder.store('impossible', [[record, reason[0].lower() + reason[1:]]])}"
            builder.require(rule.name, rule.pointer, "False", for_=loop, message="{visit} must be served, but {reason}")
            return
    loads = workload.loads
    for kind in loads.kinds if all(loads.capacity.values()) else ():
        needed = sum(loads.amount(visit, kind) for visit in visits)
        if needed > (room := sum(loads.capacity[tour.vehicle][kind] for tour in workload.tours)):
            loop = f"load, capacity in {builder.store('overload', [[to_json(needed), to_json(room)]])}"
            message = "The visits that must be served have a load of {load}, but the vehicles can carry only {capacity}"
            builder.require(rule.name, rule.pointer, "False", for_=loop, message=message)
            return
