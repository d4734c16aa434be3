"""What `after`, `same_vehicle_as` and `together_with` demand."""

from itertools import combinations
from typing import Any

from schemas.templates.routes.builder import LEFT_OUT, RoutesBuilder
from schemas.templates.routes.records import Visit

_EITHER_LEFT_OUT = f"{LEFT_OUT} or vehicle[other] is None"


def write_pairs(routes: RoutesBuilder) -> None:
    """A visit that has begun no longer makes another a must, so that the past is never the reason for no plan."""
    _write_waits(routes)
    _write_sharing(routes)
    _write_crews(routes)


def _write_waits(routes: RoutesBuilder) -> None:
    workload, begun = routes.workload, routes.past.starts
    waits = [(visit, other, lag) for visit, own in workload.waits.items() for other, lag in own]
    needing = list(dict.fromkeys((visit, other) for visit, other, _ in waits if visit not in begun))
    _require_of_pairs(
        routes,
        "after",
        needing,
        f"{LEFT_OUT} or vehicle[other] is not None",
        "{visit} can be served only if {other} is",
    )
    least = [[visit.id, {"id": other.id, "lag": lag.min}] for visit, other, lag in waits]
    _require_of(
        routes,
        "after",
        least,
        f"{_EITHER_LEFT_OUT} or end[other] + other.lag <= start[visit]",
        "{visit} must wait for {other}",
    )
    most = [[visit.id, {"id": other.id, "lag": lag.max}] for visit, other, lag in waits if lag.max is not None]
    holds = f"{_EITHER_LEFT_OUT} or start[visit] <= end[other] + other.lag"
    _require_of(routes, "after", most, holds, "{visit} must start soon enough after {other}")
    at_once = [  # their times alone would let them come in either order
        (visit, other)
        for visit, other, lag in waits
        if lag.min
        == other.duration
        == visit.duration
        == 0
        == workload.travel.time(workload.place_of[visit], workload.place_of[other])
    ]
    is_later = "start[other] < start[visit] or position[other] < position[visit]"
    holds = f"{LEFT_OUT} or vehicle[visit] != vehicle[other] or {is_later}"
    _require_of_pairs(routes, "after", at_once, holds, "{visit} must come after {other}")


def _write_sharing(routes: RoutesBuilder) -> None:
    workload, begun = routes.workload, routes.past.starts
    shared = "{visit} and {other} must have the same vehicle"
    for is_begun, guard in ((False, ""), (True, f"{_EITHER_LEFT_OUT} or ")):
        pairs = [pair for pair in workload.sharing if is_begun == any(each in begun for each in pair)]
        _require_of_pairs(routes, "same_vehicle_as", pairs, f"{guard}vehicle[visit] == vehicle[other]", shared)
    if workload.has_days:
        carried = [(group[0], other) for group in workload.loads.carried for other in group[1:]]
        day = "sum(start[{0}] >= tour.opens for tour in tours if vehicle[{0}] == tour.vehicle)".format
        holds = f"{_EITHER_LEFT_OUT} or {day('visit')} == {day('other')}"
        _require_of_pairs(routes, "same_vehicle_as", carried, holds, "{visit} and {other} must be on the same day")


def _write_crews(routes: RoutesBuilder) -> None:
    workload, begun = routes.workload, routes.past.starts
    pairs = [pair for crew in workload.crews for pair in combinations(crew, 2)]
    needing = [(one, other) for pair in pairs for one, other in (pair, pair[::-1]) if one not in begun]
    for own, holds, message in (
        (needing, f"{LEFT_OUT} or vehicle[other] is not None", "{visit} can be served only together with {other}"),
        (pairs, f"{_EITHER_LEFT_OUT} or start[visit] == start[other]", "{visit} and {other} must start together"),
        (pairs, f"{_EITHER_LEFT_OUT} or vehicle[visit] != vehicle[other]", "{visit} and {other} need a vehicle each"),
    ):
        _require_of_pairs(routes, "together_with", own, holds, message)


def _require_of_pairs(
    routes: RoutesBuilder, name: str, pairs: list[tuple[Visit, Visit]], holds: str, message: str
) -> None:
    _require_of(routes, name, [[visit.id, other.id] for visit, other in pairs], holds, message)


def _require_of(routes: RoutesBuilder, name: str, pairs: list[Any], holds: str, message: str) -> None:
    if pairs:
        loop = f"visit, other in {routes.builder.store(f'{name}_pairs', pairs)}"
        routes.builder.require(name, "/data/visits", holds, for_=loop, message=message)
