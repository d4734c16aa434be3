"""Random fleets with every field and rule, and all the plans of a tiny one."""

from itertools import permutations, product

from tests.templates.routes.scorer import day_at, days_of


def random_data(random, visit_count, horizon):
    """Matrices need not be symmetric, nor keep the triangle inequality."""
    places, unit = list(range(visit_count + 1)), max(1, horizon // 12 if visit_count < 6 else horizon // 40)

    def matrix(*values):
        return [[0 if a == b else random.choice(values) for b in places] for a in places]

    def span(least):
        first = random.randrange(horizon - least)
        return [first, random.randint(first + least, horizon)]

    def sometimes(chance, **fields):
        return fields if random.random() < chance else {}

    travel = {"distance": matrix(1, 2, 3, 5, 2.5), "duration": matrix(0, unit, unit, 2 * unit)}
    vehicles = []
    for number in range(random.randint(1, 2) + visit_count // 6):
        vehicle = {
            "id": f"v{number}",
            "start": random.choice([0, 0, 0, 1, None]),
            "hours": [random.randint(0, unit), horizon],
        }
        vehicle |= sometimes(0.3, end=random.choice([None, 1])) | sometimes(0.5, tags=["gas"])
        vehicle |= sometimes(0.15, hours=[[0, horizon // 2], [horizon // 2 + 1, horizon]])
        vehicle |= sometimes(0.3, max_duration=random.randint(horizon // 3, horizon)) | sometimes(0.25, fixed_cost=4)
        vehicle |= sometimes(0.4, capacity=random.randint(2, 2 + visit_count))
        vehicle |= sometimes(
            0.35, breaks=[{"duration": 2 * unit, "window": [first := random.randrange(horizon // 2), first + 3 * unit]}]
        )
        if len(days_of(vehicle)) > 1 and "breaks" in vehicle:
            vehicle["breaks"] = [{"duration": unit, "window": [a + unit, a + 3 * unit]} for a, _ in days_of(vehicle)]
        vehicles.append(vehicle)
    visits = []
    for number in range(visit_count):
        visit = {"id": f"j{number}", "place": random.choice(places[1:]), "duration": random.randint(1, 2) * unit}
        visit |= sometimes(0.5, windows=[span(0) for _ in range(random.randint(1, 2))]) | sometimes(
            0.6, load=random.randint(1, 3)
        )
        visit |= (
            sometimes(0.15, needs=["gas"])
            | sometimes(0.1, vehicles=["v0"])
            | sometimes(0.25, skip_cost=random.randint(1, 9))
        )
        if number % 2 and random.random() < 0.6:
            other = visits[-1]
            lag = {"visit": other["id"], "min": random.randint(-1, 2), "max": random.randint(2, 5) * unit}
            pickup = {"after": [other["id"]], "same_vehicle_as": other["id"], "load": -other.get("load", 0)}
            visit |= random.choice([{"after": [other["id"]]}, {"after": [lag]}, {"together_with": other["id"]}, pickup])
            if visit.get("load", 0) < 0 and any(len(days_of(each)) > 1 for each in vehicles):
                del visit["load"]
        visits.append(visit)
    some = [visit["id"] for visit in random.sample(visits, 1 + visit_count // 3)]
    rules = [
        {"rule": "duration", "weight": 0.5},
        {"rule": "distance", "max": 3 * visit_count},
        {"rule": "late", "weight": 2, "visits": some},
        {"rule": "avoid", "vehicles": ["v0"], "visits": some, "weight": 3},
        {"rule": "only", "vehicles": ["v0"], "visits": some[:1]},
        {"rule": "served", "visits": some[:1]},
        {"rule": "balance", "of": random.choice(["duration", "distance", "visits", "work"]), "weight": 1},
    ]
    rules = [rule for rule in rules if random.random() < 0.2]
    if random.random() < 0.2:
        rules += [{"rule": "overtime", "weight": 3}, {"rule": "overtime", "max": 1}]
    return {"places": places, "travel": travel, "vehicles": vehicles, "visits": visits, "rules": rules}


def every_plan(scorer, horizon):
    """Each assignment, order and timing in which a vehicle's visits follow one another with time to travel."""
    vehicles, visits = scorer.data["vehicles"], scorer.visits
    pauses = [(each["id"], n, pause) for each in vehicles for n, pause in enumerate(each.get("breaks", ()))]
    starts_of_pauses = [range(pause["window"][0], pause["window"][1] - pause["duration"] + 1) for _, _, pause in pauses]
    for choice in product([None, *vehicles], repeat=len(visits)):
        owns = [[id_ for id_, chosen in zip(visits, choice, strict=True) if chosen is each] for each in vehicles]
        ways = [
            [way for order in permutations(own) for way in _timings(scorer, each, order, horizon)]
            for each, own in zip(vehicles, owns, strict=True)
        ]
        for *tours, break_starts in product(*ways, product(*starts_of_pauses)):
            plan = {
                "vehicle": dict.fromkeys(visits),
                "position": dict.fromkeys(visits, 0),
                "start": dict.fromkeys(visits, 0),
            }
            for vehicle, tour in zip(vehicles, tours, strict=True):
                for id_, position, start in tour:
                    plan["vehicle"][id_], plan["position"][id_], plan["start"][id_] = vehicle["id"], position, start
            for (id_, number, _), start in zip(pauses, break_starts, strict=True):
                plan.setdefault("break_start", {}).setdefault(id_, {})[str(number)] = start
            yield plan


def _timings(scorer, vehicle, order, horizon, done=()):
    if len(done) == len(order):
        yield done
        return
    visit = scorer.visits[order[len(done)]]
    for start in range(horizon + 1):
        position, free, place = 1, 0, vehicle["start"]
        if done and day_at(vehicle, start) <= day_at(vehicle, done[-1][2]):
            previous = scorer.visits[done[-1][0]]
            position, free, place = done[-1][1] + 1, done[-1][2] + previous["duration"], previous["place"]
        if start >= free + scorer.leg("duration", place, visit["place"]):
            yield from _timings(scorer, vehicle, order, horizon, (*done, (visit["id"], position, start)))
