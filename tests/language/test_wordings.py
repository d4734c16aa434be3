"""Wordings that people write and the random models do not, each held to the interpreter on every assignment."""

import re

import pytest

from solver import ProblemError
from tests.language.test_agreement import assert_language_agrees
from tests.solving import build_json

DATA = {
    "staff": [
        {"id": "ann", "skills": ["a", "b"], "max": 2, "wishes": {"0": "early"}, "boss": None},
        {"id": "bob", "skills": [], "max": 1, "wishes": {}, "boss": "ann"},
    ],
    "rooms": [
        {"id": "A", "seats": 30, "features": [], "next": ["B"], "open": [1, 2], "cost": {"am": 1, "pm": 2}},
        {"id": "B", "seats": 90, "features": ["lab", "x"], "next": ["A", "B"], "open": [0, 1], "cost": {"am": 3}},
    ],
    "price": [1, 2.5, 3],
    "pay": {"early": 1, "late": 2},
    "pairs": [[0, 1], [1, 2]],
    "tasks": [{"id": 1, "hours": 2}, {"id": 2, "hours": 1}],
}
VARIABLES = {
    "x": {"shape": [2], "min": 0, "max": 2},
    "shift": {"for": "e in staff", "values": ["early", "late", None]},
    "room": {"values": "rooms + [None]"},
    "on": {"type": "boolean"},
    "task": {"values": "tasks"},
}
WORDINGS = [
    "shift['ann'] in pay",
    "pay.get(shift['ann']) is None",
    "sum(pay.get(shift[e], 0) for e in staff) == 2",
    "sum(pay[shift[e]] for e in staff if shift[e]) == 2",
    "all(shift[e] == e.wishes.get(0, shift[e]) for e in staff)",
    "all(e.boss is None or shift[e] == shift[e.boss] for e in staff)",
    "min(e.max for e in staff if shift[e] == 'late') == 1",
    "shift[staff[x[0]].boss] == 'late'",
    "shift['ann'] < shift['bob']",
    "len(shift['ann']) == 4",
    "('early' if on else None) == shift['ann']",
    "all(f == 'lab' for f in room.features)",
    "not any(f == 'lab' for f in room.features)",
    "len(room.features) == 0",
    "count(room.features, 'lab') == 0",
    "x[0] not in room.open",
    "room.open[0] <= x[0] < room.open[1]",
    "room.cost.get('pm', 0) == 0",
    "room in room.next",
    "room and room.seats > 40",
    "(room.seats if room else 0) < 50",
    "rooms[x[0]] != room",
    "price[on] + price[task] == 5.5",
    "pairs[x[0]] != [1, 2]",
    "x not in pairs",
    "(x[0], x[1]) < (x[1], x[0])",
    "x[x[x[0]]] == 1",
    "x[::-1] == [0, 1]",
    "x[0] in range(0, 3, 2)",
    "x[0] / 2 in range(2)",
    "x[0] / x[1] + x[1] / x[0] > 2",
    "(x[0] / (x[1] - 1)) % 2 == 1",
    "sum(abs(v - sum(x) / len(x)) for v in x) <= 1",
    "x[0] ** x[1] == 1",
    "x[0] ** -1 == 0.5",
    "(x[0] if on else None) + 1 > 1",
    "max([v for v in x if v > 0], default=None) is None",
    "all_different([shift['ann'], room, x[0], task])",
    "all_different([x, [0, 1], pairs[1]])",
    "no_overlap(zip(x, [task.hours, 0.5]))",
    "cumulative([], x[0] - 1)",
    "sum(runs([on, x[0], x[1]])) == 2",
    "2 not in runs([on, x[0], x[1]])",
    "all_different(runs([on, x[0], x[1]]))",
    "all(6 // (n - 1) > 3 for n in runs([on, x[0], x[1]]))",
]


def request_with(rule):
    variables = {name: form for name, form in VARIABLES.items() if re.search(rf"\b{name}\b", rule)}
    return {"data": DATA, "variables": variables, "constraints": [rule]}


@pytest.mark.parametrize("rule", WORDINGS)
def test_a_wording_means_what_the_interpreter_says(rule):
    assert_language_agrees(request_with(rule))


@pytest.mark.parametrize(
    ("rule", "advice"),
    [
        ("shift != 'late'", "Compare one member, shift[...]"),
        ("1 == x", "the family x is never equal to the number 1"),
        ("int(on) == 1", "A Boolean already counts as 0 or 1"),
        ("x.count(1) == 1", "Write count(items, value)"),
    ],
)
def test_a_habit_from_elsewhere_is_refused_with_advice(rule, advice):
    with pytest.raises(ProblemError, match=re.escape(advice)):
        build_json(request_with(rule))
