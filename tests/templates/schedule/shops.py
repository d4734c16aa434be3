"""Short ways to write and solve a schedule."""

from tests.solving import check_json, solve_json


def task(id_, duration, *machines, **keys):
    return {"id": id_, "duration": duration, "machines": list(machines), **keys}


def request(*tasks, **data):
    return {"template": "schedule", "data": {"tasks": list(tasks), **data}}


def solved(*tasks, **data):
    result = solve_json(request(*tasks, **data))
    assert result["outcome"] == "optimal"
    return result


def starts(*tasks, **data):
    return solved(*tasks, **data)["solution"]["start"]


def makespan(*tasks, **data):
    return max(row["end"] for row in solved(*tasks, **data)["rows"])


def conflict_of(document):
    result = solve_json(document)
    assert result["outcome"] == "infeasible"
    return [(entry["constraint"], entry["at"]) for entry in result["conflict"]]


def broken_by(document, start, machine):
    verdict = check_json(document, {"start": start, "machine": machine})
    return [entry for entry in verdict["violations"] if entry["hard"]]
