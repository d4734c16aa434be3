"""What counting shows to be impossible comes back as a conflict, and nothing else does."""

from itertools import product
from random import Random

import pytest

from benchmarks.templates.workplace_generator import hospital
from schemas.templates.roster import shortages
from tests.solving import load_json, solve_json
from tests.templates.roster.scorer import score
from tests.templates.roster.wards import at, conflict_of, daily, date_of, request, shift, verdict_on, worked

COVER = {"rule": "cover", "name": "full"}
STAFF = [{"id": f"p{number}", "tags": ["icu"] * (number < 3)} for number in range(30)]
ICU_ON_EACH = {"rule": "mix", "name": "icu", "people": ["icu"], "min": 1}
AWAY = {"rule": "avoid", "people": ["p0"], "during": [at(7), at(14)]}


def month(*rules, extra=(), **keys):
    return request([*daily(28, **keys), *extra], *rules, people=STAFF)


@pytest.mark.parametrize(
    ("document", "name", "where", "words"),
    [
        (month(COVER, extra=[shift("x", 3, 0, min=4, needs=["icu"])]), "full", {"shift": "x"}, "needs 4 people"),
        (month({"rule": "mix", "min": 4}, min=9, needs=["icu"]), "mix", {"shift": 0}, "only 3 are"),
        (month(COVER, min=16, extra=[shift("x", 3, 9, min=15)]), "full", {"shift": "x"}, "31 different people"),
        (
            month(COVER, {"rule": "rest", "hours": 11}, min=16, extra=[shift("x", 27, 20, min=15)]),
            *("full", {"shift": "x"}, "within 11 hours"),
        ),
        (month(COVER, {"rule": "hours", "max": 40, "per": "week"}, min=22), "full", {}, "needs 1,232 hours"),
        (month(COVER, {"rule": "shifts", "max": 9}, needs=["icu"]), "full", {}, "may work only 27 shifts"),
        (month(ICU_ON_EACH, {"rule": "hours", "max": 16, "per": 7}), "icu", {}, 'needs 224 hours of work ("icu")'),
        (
            month(ICU_ON_EACH, {"rule": "shifts", "max": 3, "per": 7}, AWAY),
            *("icu", {}, "from 2026-05-11 to 2026-05-17, but those who can do it may work only 6 shifts"),
        ),
        (month(ICU_ON_EACH | {"min": 2}, extra=[shift("x", 3, 9, min=2)], min=2), "icu", {"shift": "x"}, "4 different"),
        (month(ICU_ON_EACH, {"rule": "weekends", "max": 1}), "icu", {}, "needs 4 weekends"),
        (month(ICU_ON_EACH | {"min": 3}, {"rule": "work_run", "max": 5}, min=3), "icu", {}, "needs 18 days"),
        (
            month(COVER, {"rule": "mix", "except": {"people": ["icu"]}, "max": 5}, min=9),
            *("mix", {"shift": 0}, "needs 4 people (not of the selected)"),
        ),
        (month({"rule": "hours", "min": 160}, min=21), "hours", {}, "add up to 4,800 hours"),
        (
            month({"rule": "shifts", "people": ["p7"], "min": 1, "per": "week"}, needs=["icu"]),
            *("shifts", {"person": "p7", "week": date_of(0)}, "p7 must be given 1 shift"),
        ),
    ],
)
def test_a_shortage_is_one_entry_that_gives_the_figures(document, name, where, words):
    [entry] = conflict_of(document)
    assert (entry["constraint"], entry["at"]) == (name, where)
    assert words in entry["message"]


def test_a_small_shortage_names_each_of_its_causes():
    people = ["p", {"id": "q", "tags": ["icu"], "unavailable": [[at(0), at(1)]]}]
    conflict = conflict_of(request(daily(1, needs=["icu"]), COVER, people=people))
    assert {(each["constraint"], each["at"].get("person")) for each in conflict} == {
        ("needs", "p"),
        ("unavailable", "q"),
        ("full", None),
    }


@pytest.mark.parametrize("keys", [{"waive": [{"constraint": "shifts"}]}, {"relax": True}])
def test_lifting_a_rule_lifts_the_shortage(keys):
    document = request(daily(3), COVER, {"rule": "shifts", "max": 2})
    assert conflict_of(document)[0]["at"] == {}
    assert solve_json(document | keys)["rows"][0]["person"] == "p"


def test_a_check_names_only_what_its_plan_breaks():
    verdict = verdict_on(request(daily(3), COVER, {"rule": "shifts", "max": 2}), p=[0, 1, 2])
    assert [each["constraint"] for each in verdict["violations"]] == ["shifts"]


def _tight_records(random):
    """Two people and four shifts round a Monday, under hard rules that are near their limits."""

    def times():
        return random.choice([6, 12, 22]), random.choice([4, 8])

    def some(words):
        return random.sample(words, random.randint(1, len(words))) if random.random() < 0.25 else "all"

    def total(kind, limits):
        limit = {random.choice(["min", "max", "max"]): random.choice(limits)}
        return {"rule": kind, "per": random.choice(["plan", "week", 1, 2, 3])} | limit

    staffing = [{"min": 0, "max": 2}, {}, {}, {"max": 2}, {"min": 2}, {"needs": ["icu"]}, {"hours": 2}]
    shifts = [shift(n, random.randint(-1, 1), *times(), **random.choice(staffing)) for n in range(4)]
    rules = [{"rule": "rest", "hours": 8}, {"rule": "mix", "min": 1}, total("hours", [4, 8, 12, 16])]
    rules += [total("shifts", [1, 2, 3]), total("hours", [8, 12]), {"rule": "avoid", "during": [at(0, 6), at(0, 9)]}]
    rules += [{"rule": "mix", "max": 1}, {"rule": "work_run", "max": 1}, {"rule": "weekends", "max": 0}]
    rules = [rule | {"people": some(["p", "q"]), "shifts": some([0, 1, 2, 3])} for rule in random.sample(rules, 4)]
    rules += [{"rule": "cover", "shifts": some([0, 1, 2, 3])}] * (random.random() < 0.7)
    history = [worked(day, *times()) for day in random.sample(range(-3, 0), random.randrange(3))]
    return request(shifts, *rules, people=["p", {"id": "q", "tags": ["icu"]}], history=history)


def _has_roster(data):
    rows = [dict(zip("0123", row, strict=True)) for row in product([False, True], repeat=4)]
    personal = data | {"rules": [rule for rule in data["rules"] if rule["rule"] not in ("cover", "mix")]}
    own_rows = [
        [row for row in rows if not score(personal | {"people": [person]}, {"works": {name: row}}).broken]
        for name, person in zip("pq", data["people"], strict=True)
    ]
    return any(not score(data, {"works": {"p": p, "q": q}}).broken for p, q in product(*own_rows))


@pytest.mark.parametrize("seeds", [range(100), pytest.param(range(100, 1_500), marks=pytest.mark.slow)])
def test_no_roster_exists_where_a_shortage_is_claimed(monkeypatch, seeds):
    monkeypatch.setattr(shortages, "_FEW_PAIRS", 0)
    messages = []
    for seed in seeds:
        document = _tight_records(Random(seed))
        last = load_json(document).problem.constraints[-1]
        if last.expr == "False":
            messages.append(last.message)
            assert not _has_roster(document["data"]), seed
    for words in ("people, but", "different people", "hours of work", "weekend", "days of", "must be given", "add up"):
        assert any(words in message for message in messages), words


def test_a_week_with_two_charge_nurses_has_one_sentence_for_a_reason():
    away = [{"from": "2026-10-12", "to": "2026-10-18"}]
    document = hospital(0)
    for number, nurse in enumerate(document["data"]["people"][:10]):
        nurse["leave"] = away if number > 1 else []
    [reason] = conflict_of(document)
    assert reason["message"].startswith("the cover needs ")
    assert '("charge")' in reason["message"]


def test_contracts_that_add_up_to_less_than_the_cover_are_one_sentence():
    people = [{"id": number, "contract": 20} for number in range(3)]
    document = request(daily(14, min=2), {"rule": "cover"}, {"rule": "contract", "tolerance": 4}, people=people)
    assert [each["message"] for each in conflict_of(document)] == [
        "the cover needs 224 hours of work from 2026-05-04 to 2026-05-17, "
        "but those who can do it may work only 132 hours"
    ]
