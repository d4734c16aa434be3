"""Short ways to write and solve a roster."""

from datetime import datetime, timedelta

from tests.solving import check_json, solve_json

MONDAY = datetime(2026, 5, 4)


def at(day, hour=0):
    return (MONDAY + timedelta(days=day, hours=hour)).isoformat(timespec="minutes")


def date_of(day):
    return at(day)[:10]


def shift(id_, day, hour=8, length=8, **keys):
    return {"id": id_, "start": at(day, hour), "end": at(day, hour + length), **keys}


def daily(count, **keys):
    """From Monday on, each with its day's number as its id."""
    return [shift(day, day, **keys) for day in range(count)]


def worked(day, hour=8, length=8, person="p", **keys):
    return {"person": person, "start": at(day, hour), "end": at(day, hour + length), **keys}


def request(shifts, *rules, people=("p",), **data):
    return {"template": "roster", "data": {"people": list(people), "shifts": shifts, "rules": list(rules), **data}}


def solved(document):
    result = solve_json(document)
    assert result["outcome"] == "optimal"
    return result


def shifts_of(person, document):
    return [row["shift"] for row in solved(document)["rows"] if row["person"] == person]


def pattern(shifts, *rules, **data):
    """One person's days, as in "xx.x". They fill as many places as they may, and the earliest that they can."""
    wishes = [
        {"rule": "want", "shifts": [each["id"]], "weight": 2 ** (len(shifts) - place)}
        for place, each in enumerate(shifts)
    ]
    taken = shifts_of("p", request(shifts, *rules, *wishes, **data))
    return "".join("x" if each["id"] in taken else "." for each in shifts)


def conflict_of(document):
    result = solve_json(document)
    assert result["outcome"] == "infeasible"
    return result["conflict"]


def solution_of(document, **taken):
    ids = [each["id"] for each in document["data"]["shifts"]]
    return {"works": {person: {str(id_): id_ in own for id_ in ids} for person, own in taken.items()}}


def verdict_on(document, **taken):
    return check_json(document, solution_of(document, **taken))
