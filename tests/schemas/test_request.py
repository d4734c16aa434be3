import dataclasses

import pytest

from schemas.check import load_checked_request
from schemas.request import RequestSchema, load_submission, validate_submission
from solver import Constraint, Definition, Limits, Objective, Problem, ProblemError, Request, Variable
from solver.registry import SOLVERS
from solver.settings import describe_settings

X = {"variables": {"x": [1, 2]}}


def load(**keys):
    return load_submission(X | keys, 3600).request


def faults_of(document):
    with pytest.raises(ProblemError) as caught:
        validate_submission(document, 3600, Limits())
    return {fault.pointer: fault.detail for fault in caught.value.faults}


def test_the_schema_takes_exactly_the_keys_that_the_solver_honours():
    honoured = {field.name for kind in (Request, Problem) for field in dataclasses.fields(kind)}
    of_the_service = {"name", "webhook", "source", "parent", "line"}
    assert set(RequestSchema().fields) == honoured - {"problem", "settings"} | {"template", "now"} | of_the_service


def test_short_and_long_forms_load_into_the_solvers_types():
    request = load(
        variables={"x": [1, 2], "y": {"min": 0, "max": "n", "for": "i in range(n)", "default": None}},
        define={"a": "x + 1", "b": {"for": "i in range(n)", "expr": "y[i]"}},
        constraints=["x > 0", {"cost": "x"}, {"cost": "x", "weight": None}, {"scope": ["x"], "allowed": [[1]]}],
        objective={"maximize": "a"},
    )
    assert request.problem == Problem(
        variables={
            "x": Variable(values=[1, 2], bare=True),
            "y": Variable(min=0, max="n", for_="i in range(n)", default=None),
        },
        define={"a": Definition(expr="x + 1", bare=True), "b": Definition(expr="y[i]", for_="i in range(n)")},
        constraints=[
            Constraint(expr="x > 0", bare=True),
            Constraint(cost="x", weight=1),
            Constraint(cost="x", weight=None),
            Constraint(scope=["x"], allowed=[[1]]),
        ],
        objective=Objective(sense="maximize", expr="a"),
    )


def test_3_point_0_is_the_integer_3():
    request = load(seed=3.0, solutions=3.0, variables={"x": {"min": 0, "max": 3.0, "shape": [3.0]}})
    x = request.problem.variables["x"]
    assert [repr(number) for number in (request.seed, request.solutions, x.max, x.shape[0])] == ["3"] * 4


@pytest.mark.parametrize("spelling", ["min-conflicts", "Min_Conflicts", "MIN CONFLICTS", {"name": "MinConflicts"}])
def test_a_solvers_name_is_read_in_any_case_and_with_any_separator(spelling):
    assert load(solver=spelling).solver == "min_conflicts"


@pytest.mark.parametrize("name", SOLVERS)
def test_every_solver_takes_its_own_defaults_and_only_given_settings_are_passed_on(name):
    defaults = {setting.name: setting.default for setting in describe_settings(SOLVERS[name].settings)}
    assert load(solver={"name": name, **defaults}).settings == defaults
    assert load(solver={"name": name}).settings == {}


@pytest.mark.parametrize(
    ("keys", "threads"), [({}, 3), ({"threads": 1}, 1), ({"threads": 9}, 4), ({"solver": "backtracking"}, 1)]
)
def test_auto_takes_the_spare_cores_unless_told_and_the_cap_holds(keys, threads):
    assert load_submission(X | keys, 3600).request_on(spare_cores=3, max_threads=4).threads == threads


def test_the_default_time_limit_yields_to_a_lower_cap():
    assert [load_submission(X, cap).request.time_limit for cap in (5, 3600)] == [5, 30]


@pytest.mark.parametrize(
    ("keys", "pointer", "detail"),
    [
        ({"constrains": []}, "/constrains", 'Unknown key "constrains". Did you mean "constraints"?'),
        ({"seed": 3.7}, "/seed", "Must be an integer, not 3.7."),
        ({"seed": "3"}, "/seed", 'Must be an integer, not the string "3".'),
        ({"threads": True}, "/threads", "Must be an integer, not true."),
        ({"time_limit": None}, "/time_limit", "Must not be null."),
        ({"time_limit": 0}, "/time_limit", "greater than 0"),
        ({"time_limit": 10**400}, "/time_limit", "Must be a number"),
        ({"time_limit": 3601}, "/time_limit", "at most 3600 (ARCWISE_MAX_TIME_LIMIT)"),
        ({"keep": 10_001}, "/keep", "less than or equal to 10000"),
        ({"solver": {}}, "/solver", 'Needs a "name"'),
        ({"solver": {"name": "atuo"}}, "/solver/name", 'Did you mean "auto"?'),
        ({"variables": {"_schema": 1}}, "/variables/_schema", "Must be a list of values or an object, not 1."),
        ({"variables": {"x": {"shape": [2]}}}, "/variables/x", "needs a domain"),
        ({"variables": {"x": {"values": [1], "min": 0}}}, "/variables/x", 'either "values" or "min"'),
        ({"variables": {"x": {"type": "boolean", "max": 1}}}, "/variables/x/max", "takes no bounds"),
        ({"variables": {"x": {"min": 0, "default": 0}}}, "/variables/x/default", 'goes with "for"'),
        ({"define": {"d": {"expr": "x", "key": "i"}}}, "/define/d/key", 'goes with "for"'),
        ({"constraints": ["x > 0", None]}, "/constraints/1", "Must not be null."),
        ({"constraints": [{"expr": "x > 0", "cost": "x"}]}, "/constraints/0", 'either "expr" or "cost"'),
        ({"constraints": [{"scope": ["x"]}]}, "/constraints/0", 'exactly one of "allowed" and "forbidden"'),
        ({"constraints": [{"expr": "x > 0", "allowed": []}]}, "/constraints/0/allowed", 'goes with "scope"'),
        ({"constraints": [{"name": "empty"}]}, "/constraints/0", 'needs "expr"'),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_fault_in_the_structure_has_a_pointer_and_a_cause(keys, pointer, detail):
    faults = faults_of(X | keys)
    assert list(faults) == [pointer]
    assert detail in faults[pointer]


def test_a_list_is_no_request():
    assert faults_of([]) == {"": "Must be an object, not a list."}


def test_faults_in_options_and_in_expressions_come_at_once():
    faults = faults_of(X | {"constraints": ["x >", "x < z"], "solver": "nope", "sead": 1})
    assert sorted(faults) == ["/constraints/0", "/constraints/1", "/sead", "/solver"]


def test_no_more_than_100_faults_are_listed():
    assert len(faults_of(X | {"constraints": [7] * 100_000})) == 100


def test_a_check_refuses_the_keys_of_a_solve():
    with pytest.raises(ProblemError, match='/solver: Unknown key "solver"'):
        load_checked_request(X | {"solution": {}, "solver": "auto"})
