"""A part that several groups list is the same pupils."""

import pytest

from schemas.request import load_submission
from solver import ProblemError
from tests.solving import check_json
from tests.templates.timetable.schools import broken_by, conflict_of, lesson, plan, request


def groups(**splits):
    return [{"id": id_, "splits": [split.split() for split in text.split("|")]} for id_, text in splits.items()]


CHOIR = groups(A="ann bob", choir="ann cy")
SETS = groups(year="A B | french latin", A="ann bob", B="cy dan", french="ann cy", latin="bob dan")
MIXED = groups(A="boys girls | french latin", band="boys french", club="latin")
LESSONS = lesson("maths", groups=["A"]), lesson("singing", groups=["choir"])


@pytest.mark.parametrize(
    ("school", "one", "other", "clashes"),
    [
        (CHOIR, "A", "choir", True),
        (CHOIR, "bob", "choir", False),
        (CHOIR, "A", "cy", False),
        (SETS, "A", "french", True),
        (SETS, "A", "B", False),
        (SETS, "ann", "latin", False),
        (SETS, "french", "latin", False),
        (MIXED, "boys", "french", True),
        (MIXED, "club", "girls", True),
        (MIXED, "club", "french", False),
        (groups(year="A B", A="ann bob", B="ann cy"), "A", "B", True),
        (groups(year="A B", A="ann bob", B="ann cy"), "bob", "cy", False),
        (groups(A="ann bob | ann cy"), "ann", "bob", False),
    ],
)
def test_groups_clash_if_they_share_a_pupil(school, one, other, clashes):
    document = request(lesson("a", groups=[one]), lesson("b", groups=[other]), groups=school)
    assert bool(broken_by(document, plan(a="Mon:1", b="Mon:1"))) == clashes


@pytest.mark.parametrize(
    "rule", [{"rule": "load", "max": 1}, {"rule": "gaps"}, {"rule": "clash"}], ids=lambda rule: rule["rule"]
)
def test_a_rule_measures_the_shared_pupil_once_on_the_lessons_of_both_groups(rule):
    document = request(*LESSONS, groups=CHOIR, rules=[rule | {"groups": ["choir"], "weight": 1}])
    verdict = check_json(document, plan(maths="Mon:1", singing="Mon:1" if rule["rule"] == "clash" else "Mon:3"))
    assert (verdict["objective"], [each["at"]["pupil"] for each in verdict["violations"]]) == (1, ["A/ann"])


def test_a_shortage_counts_the_lessons_of_both_groups():
    at = {"group": "ann", "pupil": "A/ann", "needed": 2, "available": 1}
    assert conflict_of(request(*LESSONS, periods=1, groups=CHOIR)) == [("too many lessons", at)]


def test_a_class_that_is_away_takes_its_singers_along():
    document = request(LESSONS[1], groups=[CHOIR[0] | {"unavailable": ["Mon:1"]}, CHOIR[1]])
    assert [each["at"]["group"] for each in broken_by(document, plan(singing="Mon:1"))] == ["A"]


def test_a_groups_export_has_what_its_pupils_attend_elsewhere():
    records = load_submission(request(*LESSONS, groups=CHOIR), 60).template.records
    known = records.subjects()["group"]
    concerned = set(records.concerned({"lesson": "singing", "room": None}))
    singers = [id_ for id_ in ("A", "ann", "bob") if ("group", known[id_]) in concerned]
    assert singers == ["A", "ann"]


def test_splits_that_leave_a_part_without_pupils_are_refused():
    with pytest.raises(ProblemError, match=r'/data/groups/0/splits.*No pupil of "bob"'):
        load_submission(request(lesson("a"), groups=groups(A="ann bob | singers", singers="ann")), 60)
