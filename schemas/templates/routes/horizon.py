"""The last start that a plan can need."""

import json
import re

from schemas.templates.builder import Json
from schemas.templates.replanning import GivenPlan
from schemas.templates.routes.itinerary import whole
from schemas.templates.routes.limits import Limits
from schemas.templates.routes.workload import Workload
from solver.language.domains import ASSUMED_BOUND

_READS_TIMES = re.compile(r"\b(start|end|break_start|leaves|returns|var)\b")


def start_domain(workload: Workload, limits: Limits, request: Json, now: int | None) -> Json:
    """All the work fits after the last opening, however it is ordered. A plan that the request gives fits too."""
    visits, tours = list(workload.visits), workload.tours
    breaks = [each for tour in tours for each in tour.breaks.values()]
    openings = [now or 0, *(tour.opens for tour in tours), *(each.latest + each.duration for each in breaks)]
    openings += [visit.windows[-1][0] for visit in visits if visit.windows]
    plans = [GivenPlan(request[key]) for key in ("start", "pin", "solution", "set") if request.get(key)]
    given = max((whole(plan.get("start", visit.id)) or 0 for plan in plans for visit in visits), default=0)
    lags = sum(max(0, lag.min, -(lag.max or 0)) for waits in workload.waits.values() for _, lag in waits)
    work = sum(visit.duration for visit in visits) + lags + (len(visits) + 1) * workload.travel.longest_time
    is_read = _READS_TIMES.search(json.dumps([request.get(key) for key in ("constraints", "define", "objective")]))
    closings = [limits.closes(tour) for tour in tours]
    if None in closings or not closings:
        last = max(*openings, given) + work
        return {"min": 0, "max": last + ASSUMED_BOUND, "max_is_assumed": True} if is_read else {"min": 0, "max": last}
    closes = max(filter(None, closings), default=0)
    roomy = max(2 * closes - min(tour.opens for tour in tours), given, now or 0)  # for edits that run over
    return {"min": 0, "max": roomy if is_read else min(roomy, max(*openings, given) + work)}
