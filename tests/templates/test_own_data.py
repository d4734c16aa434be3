"""Names, fields, declared tags and the user's own variables, which every template has."""

import pytest

from service.export.files import export
from solver import ProblemError
from tests.solving import check_json, solve_json
from tests.templates.timetable.schools import lesson, plan, request

TEACHERS = [{"id": 1, "name": "Ada", "fields": {"wage": 3}}, {"id": 2, "fields": {"wage": 1}}]


def school(*rules, **data):
    lessons = lesson("a", 1, 2, name="Algebra", count=2, rooms=[1])
    return request(lessons, teachers=TEACHERS, rooms=[{"id": 1, "name": "Hall"}], rules=list(rules), **data)


def measured(document, solution):
    return [each for each in check_json(document, solution)["violations"] if "actual" in each]


def refusal(document):
    with pytest.raises(ProblemError) as caught:
        solve_json(document)
    return [(fault.pointer, fault.detail) for fault in caught.value.faults]


def test_rows_and_csv_show_names_beside_ids_where_a_list_has_them():
    result = solve_json(school())
    shown = {key: value for key, value in result["rows"][0].items() if "name" in key}
    assert shown == {"lesson_name": "Algebra", "room_name": "Hall", "teacher_names": ["Ada", "2"]}
    header = export(school(), result, "csv", {}, 0).decode().splitlines()[0]
    assert header == "lesson,lesson_name,meeting,day,period,length,room,room_name,teachers,teacher_names,groups"


def test_a_message_names_the_teacher_and_not_the_room_of_the_same_id():
    document = school({"rule": "load", "teachers": [1], "max": 1})
    solution = plan(a="Mon:1@1 Mon:2@1")
    [violation] = measured(document, solution)
    assert violation["message"] == "Ada has 2 periods on Mon, 1 more than 1"
    assert (violation["at"]["teacher"], violation["actual"], violation["limit"]) == (1, 2, 1)
    assert "Ada has 2 periods of lessons" in solve_json(document)["conflict_message"]


@pytest.mark.parametrize(
    ("rule", "actual", "limit"),
    [
        ({"rule": "load", "min": 5}, 3, 5),
        ({"rule": "gaps"}, 1, 0),
        ({"rule": "span", "max": 2}, 4, 2),
        ({"rule": "run", "max": 1}, 2, 1),
        ({"rule": "load", "max": 0, "allowance": 2}, 3, 2),
    ],
)
@pytest.mark.parametrize("price", [{}, {"weight": 2}])
def test_each_limit_gives_its_figure(rule, actual, limit, price):
    document = request(lesson("a", "t", count=3), periods=4, rules=[rule | {"teachers": "all"} | price])
    [violation] = measured(document, plan(a="Mon:1 Mon:2 Mon:4"))
    assert (violation["actual"], violation["limit"]) == (actual, limit)
    assert str(actual) in violation["message"] and str(limit) in violation["message"]


def test_own_constraints_read_fields_and_own_variables_and_speak_in_names():
    own = {
        "variables": {"bonus": {"for": "t in teachers", "min": 0, "max": 100}},
        "constraints": [
            {"for": "t in teachers", "expr": 'bonus[t] == t.fields.wage * fields.rate["night"]'},
            {"for": "t in teachers", "expr": "bonus[t] < 20", "weight": 1, "message": "{t} is dear"},
        ],
    }
    result = solve_json(school(fields={"rate": {"night": 10}}) | own)
    assert result["solution"]["bonus"] == {"1": 30, "2": 10}
    assert [each["message"] for each in result["violations"]] == ["Ada is dear"]


def test_a_fault_in_an_own_variable_keeps_its_pointer():
    assert refusal(school() | {"variables": {"time": [1]}})[0][0] == "/variables/time"
    assert refusal(school() | {"variables": {"x": {"min": "nothing", "max": 3}}})[0][0] == "/variables/x/min"


def test_a_declared_tag_keeps_a_standing_rule_valid():
    rule = {"rule": "load", "teachers": ["trainee"], "max": 1}
    assert refusal(school(rule))[0][0] == "/data/rules/0/teachers/0"
    assert solve_json(school(rule, tags=["Trainee"]))["outcome"] == "feasible"


def test_a_template_refuses_rows():
    assert refusal(school() | {"rows": {"for": "t in teachers", "columns": {"t": "t"}}})[0][0] == "/rows"
