"""A large roster has variables only for qualified pairs, which changes no answer."""

import pytest

from schemas.templates.roster import pairs
from tests.solving import build_json, check_json
from tests.templates.roster.wards import at, request, shift, shifts_of, solution_of, solved, verdict_on

WARDS = request(
    [shift(f"{ward}{day}", day, needs=[ward]) for day in range(2) for ward in "ab"],
    people=[{"id": "p", "tags": ["a"]}, {"id": "q", "tags": ["b"], "unavailable": [[at(1), at(2)]]}],
)


@pytest.fixture(autouse=True)
def _count_as_large(monkeypatch):
    monkeypatch.setattr(pairs, "_FEW_UNQUALIFIED", 0)


def test_the_model_has_half_of_the_pairs_and_the_solution_all():
    assert build_json(WARDS).variable_count() == 4
    assert solved(WARDS)["solution"] == solution_of(WARDS, p=["a0", "a1"], q=["b0"])


def test_a_check_names_an_unqualified_pair():
    [violation, *_] = verdict_on(WARDS, p=["b1"], q=[])["violations"]
    assert violation["message"] == "p is not qualified for b1"
    verdict = check_json(WARDS, solution_of(WARDS, p=[], q=[]), {"variable": ["works", "p", "b1"]})
    assert [(each["value"], each["feasible"]) for each in verdict["suggestions"]] == [(False, True), (True, False)]


def test_a_waiver_lets_someone_work_on_another_ward():
    waived = WARDS | {"waive": [{"constraint": "needs", "at": {"person": "p"}}], "pin": {"works": {"p": {"a1": False}}}}
    assert shifts_of("p", waived) == ["a0", "b1"]


def test_a_whole_solution_is_a_start_and_a_pin_without_warnings():
    plan = solution_of(WARDS, p=["a0"], q=[])
    result = solved(WARDS | {"start": plan, "pin": plan})
    assert (result["solution"], result["warnings"], result["changes"]) == (plan, [], [])


def test_own_constraints_still_read_every_pair():
    assert shifts_of("p", WARDS | {"constraints": ["len(works['p']) == 4 and not works['p', 'a1']"]}) == ["a0"]
