"""The data, the variables, and what the records' fields demand."""

from itertools import pairwise

from schemas.templates.builder import Figure, Json
from schemas.templates.routes.builder import FLEET, LEFT_OUT, RoutesBuilder
from schemas.templates.routes.loads import Kind
from schemas.templates.routes.pairs import write_pairs
from schemas.templates.routes.records import Tour, Vehicle, Visit
from schemas.templates.routes.travel import NO_WAY
from schemas.templates.rules import Rule
from solver.language.data import to_json

_VISITS, _VEHICLES = "/data/visits", "/data/vehicles"


def write_fleet(routes: RoutesBuilder, starts: Json) -> None:
    builder, workload, travel = routes.builder, routes.workload, routes.workload.travel
    builder.data |= {
        "places": [each.as_data() | {"lat": each.lat, "lon": each.lon} for each in workload.places],
        "vehicles": [_vehicle_data(routes, each) for each in workload.vehicles],
        "visits": [_visit_data(routes, each, index) for index, each in enumerate(workload.visits)],
        "tours": [_tour_data(routes, each) for each in workload.tours],
        "travel_times": travel.times,
    }
    builder.variables |= {
        "vehicle": {"for": "visit in visits", "values": "vehicles + [None]"},
        "position": {"for": "visit in visits", "min": 0, "max": len(workload.visits)},
        "start": {"for": "visit in visits", **starts},
    }
    if any(tour.breaks for tour in workload.tours):
        loop = {"for": "tour in tours for pause in tour.breaks", "key": "tour.vehicle, pause.number"}
        builder.variables["break_start"] = loop | {"min": "pause.earliest", "max": "pause.latest"}
    distances = "travel_times" if travel.distances == travel.times else builder.store("distances", travel.distances)
    breaks = "[(break_start[tour.vehicle, pause.number], pause.duration) for pause in tour.breaks]"
    breaks = breaks if "break_start" in builder.variables else "[]"
    by_vehicle = {"for": "each in vehicles"}
    builder.definitions |= {
        "fleet_stops": "[(vehicle[each], position[each], start[each], each.duration, each.row) for each in visits]",
        "fleet_tours": f"[(tour.vehicle, tour.origin, tour.destination, tour.opens, {breaks}) for tour in tours]",
        "tour_distance": f"[length / {travel.scale} for length in route_lengths({FLEET}, {distances})]",
        "tour_times": f"route_times({FLEET}, travel_times)",
        "tour_duration": "[times[1] - times[0] for times in tour_times]",
        "end": {"for": "each in visits", "expr": "start[each] + each.duration"},
        "distance": by_vehicle | {"expr": "sum(tour_distance[index] for index in each.tours)"},
        "duration": by_vehicle | {"expr": "sum(tour_duration[index] for index in each.tours)"},
    }


def write_fields(routes: RoutesBuilder, horizon: int) -> None:
    _write_travel(routes)
    _write_windows(routes)
    _write_choices(routes)
    _write_hours(routes, horizon)
    for kind in routes.workload.loads.kinds:
        _write_capacity(routes, kind)
    write_pairs(routes)
    _write_prices(routes)


def _vehicle_data(routes: RoutesBuilder, vehicle: Vehicle) -> Json:
    tours = routes.workload.tours_of[vehicle]
    start, end = (place and place.id for place in (tours[0].origin, tours[0].destination))
    return vehicle.as_data() | {
        "start": start,
        "end": end,
        "capacity": vehicle.capacity,
        "tours": [t.index for t in tours],
    }


def _visit_data(routes: RoutesBuilder, visit: Visit, index: int) -> Json:
    workload = routes.workload
    place = workload.place_of[visit]
    assert place is not None
    own = {"place": place.id, "duration": visit.duration, "load": visit.load or 0, "needs": workload.needs[visit]}
    return (
        visit.as_data()
        | own
        | {"windows": list(map(list, visit.windows)), "index": index, "row": workload.travel.index[place]}
    )


def _tour_data(routes: RoutesBuilder, tour: Tour) -> Json:
    origin, destination = (place and routes.workload.travel.index[place] for place in (tour.origin, tour.destination))
    breaks = [
        {"number": number, **tour.breaks[number]._asdict(), "duration": each.duration}
        for number, each in routes.past.breaks(tour).items()
    ]
    return {
        "vehicle": tour.vehicle.id,
        "opens": tour.opens,
        "origin": origin,
        "destination": destination,
        "breaks": breaks,
    }


def _write_travel(routes: RoutesBuilder) -> None:
    """A visit that has begun is held to a constant, so that the past alone can be seen to break it."""
    builder, workload, past = routes.builder, routes.workload, routes.past
    builder.require(
        "order", _VISITS, f"routes({FLEET})", message="The visits of each tour must be numbered 1, 2, 3 and so on"
    )
    sets_out = "" if past.now is None else f", {builder.store('sets_out', list(map(past.sets_out, workload.visits)))}"
    ready = builder.define("ready", f"ready_times({FLEET}, travel_times{sets_out})")
    arrivals = {v: at for head in past.heads.values() for v, at in zip(head.visits, head.arrivals, strict=False)}
    records = {visit: {"index": i, "arrived": arrivals.get(visit)} for i, visit in enumerate(workload.visits)}
    limit = f"({ready}[visit.index] if visit.arrived is None else visit.arrived)"
    builder.require(
        "travel",
        _VISITS,
        f"{limit} <= start[visit]",
        for_=routes.each_visit("reached", records),
        message="{visit} cannot start before its vehicle is there",
        figure=Figure(
            actual="start[visit]",
            limit=limit,
            message=f"{{visit}} starts {routes.in_time} before its vehicle is there and free",
        ),
    )
    in_turn = [
        [tour.vehicle.id, one, each.duration, other]
        for tour in workload.tours
        for (one, each), (other, following) in pairwise(past.breaks(tour).items())
        if each.latest + each.duration > following.earliest
    ]
    if in_turn:
        builder.require(
            "breaks",
            _VEHICLES,
            "break_start[vehicle, first] + length <= break_start[vehicle, second]",
            for_=f"vehicle, first, length, second in {builder.store('breaks_in_turn', in_turn)}",
            message="{vehicle} must end one break before it begins the next",
        )


def _write_windows(routes: RoutesBuilder) -> None:
    spans = {visit: routes.limits.windows(visit) for visit in routes.workload.visits}
    limited = {visit: {"windows": list(map(list, own))} for visit, own in spans.items() if own != [(0, None)]}
    within = "span[0] <= start[visit] and (span[1] is None or start[visit] <= span[1])"
    routes.builder.require(
        "windows",
        _VISITS,
        f"{LEFT_OUT} or any({within} for span in visit.windows)",
        for_=routes.each_visit("timed", limited),
        message="{visit} must start within its windows",
    )


def _write_choices(routes: RoutesBuilder) -> None:
    workload, skilled = routes.workload, dict[tuple[str, ...], list[Vehicle]]()
    for visit, needs in workload.needs.items():
        if tuple(needs) not in skilled:
            skilled[tuple(needs)] = [each for each in workload.vehicles if workload.is_skilled(each, visit)]
    by_needs = {visit: skilled[tuple(needs)] for visit, needs in workload.needs.items()}
    messages = "{visit} needs a vehicle with the right tags", "{visit} may go only to the vehicles that it names"
    for name, choices, message in zip(("needs", "vehicles"), (by_needs, workload.chosen), messages, strict=True):
        narrow = {visit: own for visit, own in choices.items() if len(own) < len(workload.vehicles)}
        distinct = {id(own): own for own in narrow.values()}
        places = {key: place for place, key in enumerate(distinct)}
        lists = routes.builder.store(f"{name}_lists", [[*(each.id for each in own), None] for own in distinct.values()])
        loop = routes.each_visit(f"by_{name}", {visit: {"list": places[id(own)]} for visit, own in narrow.items()})
        routes.builder.require(name, _VISITS, f"vehicle[visit] in {lists}[visit.list]", for_=loop, message=message)


def _write_hours(routes: RoutesBuilder, horizon: int) -> None:
    """Where a way home is missing, even a vehicle without hours must be back in a time that a road could give."""
    workload, name = routes.workload, routes.tour_phrase
    ever = min(NO_WAY - 1, 3 * horizon + workload.travel.longest_time) if workload.travel.has_gaps else None
    closes = {tour: ever if (own := routes.limits.closes(tour)) is None else own for tour in workload.tours}
    routes.limit_tours(
        Rule(kind="hours", pointer=_VEHICLES),
        f"tour_times[{routes.tour}.index][1]",
        closes,
        lambda head: head.returns,
        (f"{name} must be back within its hours", f"{name} is back {routes.in_time} after its hours"),
    )
    routes.limit_tours(
        Rule(kind="max_duration", pointer=_VEHICLES),
        f"tour_duration[{routes.tour}.index]",
        {tour: tour.vehicle.max_duration for tour in workload.tours},
        lambda head: head.returns - head.leaves,
        (
            f"{name} must not be out for longer than its limit",
            f"{name} is out for {{actual}}, {routes.in_time} more than {{limit}}",
        ),
    )


def _write_capacity(routes: RoutesBuilder, kind: Kind) -> None:
    builder, workload, loads = routes.builder, routes.workload, routes.workload.loads
    limits = {tour: to_json(loads.capacity[tour.vehicle].get(kind)) for tour in workload.tours}
    if all(limit is None for limit in limits.values()):
        return
    amounts, changes = (
        builder.store(stem, [to_json(part(visit, kind)) for visit in workload.visits])
        for stem, part in (("amounts", loads.amount), ("changes", loads.change))
    )
    name, what = routes.tour_phrase, "" if kind is None else " of {kind}"
    routes.limit_tours(
        Rule(kind="capacity", pointer=_VEHICLES),
        f"{builder.define('tour_load', f'route_loads({FLEET}, {amounts}, {changes})')}[{routes.tour}.index]",
        limits,
        lambda head: to_json(loads.peak(head.visits, kind)),
        (
            f"{name} must not carry more{what} than it can",
            f"{name} carries {{actual}}{what}, {{excess}} more than {{limit}}",
        ),
        "" if kind is None else f" for kind in {builder.store('kind', [kind])}",
    )


def _write_prices(routes: RoutesBuilder) -> None:
    builder, workload = routes.builder, routes.workload
    if optional := {visit: {"price": visit.skip_cost} for visit in workload.visits if visit.skip_cost}:
        builder.measure(
            Rule(kind="skip_cost", pointer=_VISITS, weight=1),
            amount=f"({LEFT_OUT}) * visit.price",
            for_=routes.each_visit("optional", optional),
            message="{visit} is left out",
        )
    if priced := [
        _vehicle_data(routes, each) | {"price": each.fixed_cost} for each in workload.vehicles if each.fixed_cost
    ]:
        builder.measure(
            Rule(kind="fixed_cost", pointer=_VEHICLES, weight=1),
            amount=f"any({routes.stop_counts()}[index] > 0 for index in vehicle.tours) * vehicle.price",
            for_=f"vehicle in {builder.store('priced', priced)}",
            message="{vehicle} is used",
        )
