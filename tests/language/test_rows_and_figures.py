"""A plain model's `rows`, and the `figure` and `names` of a constraint."""

import pytest

from service.export.files import export
from solver import ProblemError
from tests.solving import check_json, solve_json

SEATING = {
    "data": {"guests": [{"id": "a", "name": "=Ada"}, {"id": "b", "name": "Bo"}]},
    "variables": {"at": {"for": "g in guests", "min": 1, "max": 2}},
    "constraints": ['at["a"] > at["b"]'],
    "rows": {"for": "g in guests", "columns": {"guest": "g.name", "table": "at[g]"}},
}
HOURS = {
    "data": {"people": [{"id": 7, "name": "Ada"}]},
    "variables": {"days": {"shape": [3], "min": 0, "max": 9}},
    "constraints": [
        {
            "for": "p in people",
            "expr": "actual <= 10",
            "message": "{p} works too long",
            "names": {"p": "people"},
            "figure": {"actual": "sum(days) * 1.1", "limit": 10, "message": "{p} works {excess} extra hour(s)"},
        }
    ],
}


def test_rows_are_read_off_the_solution_and_exported():
    result = solve_json(SEATING)
    assert result["rows"] == [{"guest": "=Ada", "table": 2}, {"guest": "Bo", "table": 1}]
    assert export(SEATING, result, "csv", {}, 0) == b"guest,table\r\n'=Ada,2\r\nBo,1\r\n"


def test_a_filter_on_variables_picks_the_rows():
    rows = {"for": "g in guests for t in [1, 2] if at[g] == t", "columns": {"guest": "g", "table": "t"}}
    assert solve_json(SEATING | {"rows": rows})["rows"] == [{"guest": "a", "table": 2}, {"guest": "b", "table": 1}]


def test_there_are_no_rows_without_a_plan():
    assert solve_json(SEATING | {"constraints": ["False"]})["rows"] == []


@pytest.mark.parametrize(
    ("change", "pointer"),
    [
        ({"rows": {"for": "g in gests", "columns": {"a": "g"}}}, "/rows/for"),
        ({"rows": {"for": "g in guests", "columns": {"a/b": "g.age"}}}, "/rows/columns/a~1b"),
        ({"rows": {"for": "g in guests", "columns": {}}}, "/rows/columns"),
        ({"constraints": [{"expr": "True", "figure": {"actual": '"x"', "limit": 1}}]}, "/constraints/0/figure/actual"),
        ({"constraints": [{"expr": "True", "names": {"g": "guests"}}]}, "/constraints/0/names/g"),
        ({"constraints": [{"for": "g in guests", "expr": "True", "names": {"g": "x"}}]}, "/constraints/0/names/g"),
    ],
)
def test_a_fault_has_its_place(change, pointer):
    with pytest.raises(ProblemError) as caught:
        solve_json(SEATING | change)
    assert [fault.pointer for fault in caught.value.faults] == [pointer]


@pytest.mark.parametrize(
    ("days", "actual", "message"),
    [([9, 1, 0], 11, "Ada works 1 extra hour"), ([9, 2, 0], 12.1, "Ada works 2.1 extra hours")],
)
def test_a_violation_gives_the_figure(days, actual, message):
    [violation] = check_json(HOURS, {"days": days})["violations"]
    assert (violation["actual"], violation["limit"], violation["message"]) == (actual, 10, message)


def test_a_figure_that_is_not_yet_known_is_left_out():
    [violation] = check_json(HOURS, {"days": [9, 9, None]})["violations"]
    assert "actual" not in violation and violation["message"] == "Ada works too long"


def test_each_suggestion_has_its_own_figure():
    suggestions = check_json(HOURS, {"days": [9, 0, None]}, {"variable": ["days", 2]})["suggestions"]
    figures = {each["value"]: [broken["actual"] for broken in each["violations"]] for each in suggestions}
    assert (figures[0], figures[1], figures[9]) == ([], [11], [19.8])
