"""Short ways to write and solve a timetable."""

from tests.solving import check_json, solve_json


def lesson(id_, *teachers, **keys):
    return {"id": id_, "teachers": list(teachers), **keys}


def request(*lessons, days=("Mon",), periods=3, **data):
    return {"template": "timetable", "data": {"days": list(days), "periods": periods, "lessons": [*lessons], **data}}


def places(*lessons, key="time", **data):
    """The times, or rooms, that each lesson has over all solutions."""
    result = solve_json(request(*lessons, **data) | {"solutions": "all"})
    assert len(result["solutions"]) == result["count"]
    return {
        each["id"]: {value for solution in result["solutions"] for value in solution[key][each["id"]].values()}
        for each in lessons
    }


def plan(**meetings):
    """Each lesson's meetings, written as "Mon:1 Tue:2@lab -"."""
    solution = {"time": {}, "room": {}}
    for id_, words in meetings.items():
        for number, word in enumerate(words.split(), 1):
            time, _, room = word.strip("-").partition("@")
            solution["time"].setdefault(id_, {})[str(number)] = time or None
            solution["room"].setdefault(id_, {})[str(number)] = room or None
    return solution


def broken_by(document, solution):
    return [entry for entry in check_json(document, solution)["violations"] if entry["hard"]]


def conflict_of(document):
    result = solve_json(document)
    assert result["outcome"] == "infeasible"
    return [(entry["constraint"], entry["at"]) for entry in result["conflict"]]
