"""Small requests on a straight road, on which place `n` lies `10 * n` from the depot, place 0."""

from tests.solving import solve_json


def road(visits, vehicles=({},), **data):
    places = range(1 + max((visit["place"] for visit in visits), default=0))
    fleet = [{"id": id_, "start": 0} | own for id_, own in zip(("van", "truck", "bike"), vehicles, strict=False)]
    travel = {"distance": [[10 * abs(a - b) for b in places] for a in places]}
    return {
        "template": "routes",
        "data": {"places": list(places), "travel": travel, "vehicles": fleet, "visits": visits} | data,
    }


def annealed(request, steps=300):
    return solve_json(request | {"solver": {"name": "annealing", "max_steps": steps}})


def column(result, name):
    return {row["visit"]: row[name] for row in result["rows"]}


def messages(result):
    return [each["message"] for each in result["violations"] if each["hard"] or each.get("past")]
