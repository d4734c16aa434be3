"""A ward for a month and a call centre for a week, generated at full size."""

from datetime import date, timedelta
from random import Random
from typing import Any

Json = dict[str, Any]

FIRST, DAYS = date(2026, 10, 1), 31  # the clocks go back on the 25th
WARD_TYPES: list[Json] = [
    {"id": "early", "tags": ["day"], "start": "07:00", "end": "15:00", "hours": 7.5},
    {"id": "late", "tags": ["day"], "start": "13:00", "end": "21:00", "hours": 7.5},
    {"id": "long", "tags": ["day"], "start": "07:00", "end": "19:30", "hours": 11.5},
    {"id": "night", "start": "19:30", "end": "07:30", "hours": 11},
]
WARD_PLACES = {"early": 4, "late": 4, "long": 4, "night": 5}
_WARD_RULES: list[Json] = [
    {"rule": "mix", "name": "charge", "people": ["charge"], "shifts": ["long", "night"], "min": 1},
    {"rule": "mix", "name": "iv", "people": ["iv"], "shifts": ["long", "night"], "min": 2},
    {"rule": "mix", "name": "registered", "people": ["rn"], "min": 2},
    {"rule": "rest", "hours": 11},
    {"rule": "rest", "name": "weekly rest", "hours": 35, "per": "week"},
    {"rule": "rest", "name": "rest after nights", "hours": 48, "after": ["night"], "before": ["day"]},
    {"rule": "work_run", "name": "nights running", "shifts": ["night"], "max": 4},
    {"rule": "work_run", "name": "single nights", "shifts": ["night"], "min": 2, "weight": 20},
    {"rule": "work_run", "max": 5},
    {"rule": "hours", "max": 48, "per": 7},
    {"rule": "weekends", "max": 2, "per": 4, "except": {"people": ["agency"]}},
    {"rule": "whole_weekends", "weight": 10},
    {"rule": "contract", "tolerance": 12, "weight": 5},
    {"rule": "avoid", "name": "no nights", "people": ["no-nights"], "shifts": ["night"]},
    {"rule": "cost", "name": "agency", "weight": 0.1},
]
_CALLS = {
    "Mon-Fri": [4, 5, 6, 8, 9, 11, 12, 12, 12, 11, 10, 9, 8, 8, 8, 9, 9, 10, 10, 10, 9, 8, 7, 6, 5, 4, 4, 3],
    "Sat-Sun": [3, 3, 4, 5, 6, 7, 8, 8, 8, 7, 6, 6, 5, 5, 5, 6, 6, 6, 7, 6, 6, 5, 4, 4, 3, 3, 2, 2],
}


def hospital(seed: int, wards: int = 1) -> Json:
    """Each ward has 35 nurses, with last month's shifts, and 5 from an agency."""
    random = Random(seed)
    data: Json = {"zone": "Europe/London", "from": str(FIRST), "to": _day(DAYS - 1), "shift_types": WARD_TYPES}
    data |= {"people": [], "demand": [], "history": [], "rules": list(_WARD_RULES)}
    for ward in (f"w{number}" for number in range(wards)):
        nurses = [_nurse(random, ward, number) for number in range(35)]
        agency = [{"id": f"{ward}a{n}", "tags": [ward, "agency", "rn"], "wage": 30 + 2 * n} for n in range(5)]
        data["people"] += nurses + agency
        data["demand"] += [{"type": kind, "needs": [ward], "min": n, "max": n + 1} for kind, n in WARD_PLACES.items()]
        data["history"] += [row for number, nurse in enumerate(nurses) for row in _last_month(random, nurse, number)]
        staff = {"people": [ward], "except": {"people": ["agency"]}}
        data["rules"] += [
            {"rule": "balance", "name": "fair nights", "of": "shifts", "shifts": ["night"], **staff, "weight": 4},
            {"rule": "balance", "name": "fair weekends", "of": "weekends", **staff, "weight": 4},
            {"rule": "with", "people": [nurses[24]["id"]], "beside": [nurses[0]["id"], nurses[1]["id"]]},
            {"rule": "apart", "people": [nurses[3]["id"], nurses[8]["id"]]},
        ]
        for _ in range(50):
            wish = {"people": [random.choice(nurses)["id"]], "days": _day(random.randrange(DAYS)), "weight": 8}
            data["rules"].append({"rule": "avoid", "name": "days off"} | wish)
    return {"template": "roster", "data": data}


def call_centre(seed: int) -> Json:
    """30 agents, a third of them with Spanish, from 08:00 to 22:00."""
    random, weekdays = Random(seed), ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
    people = [
        {"id": f"a{n}", "tags": ["full-time" if n < 20 else "part-time", *["spanish"] * (n % 3 == 0)]}
        | {"wage": random.randint(12, 16)}
        for n in range(30)
    ]
    lunch = {"if_over": 6, "minutes": 30, "after": [3, 5]}
    demand: list[Json] = [{"days": days, "from": "08:00", "step": 30, "min": calls} for days, calls in _CALLS.items()]
    rules: list[Json] = [
        {"rule": "hours", "people": ["full-time"], "min": 28, "max": 40},
        {"rule": "hours", "people": ["part-time"], "min": 12, "max": 25},
        {"rule": "shifts", "max": 5},
        {"rule": "rest", "hours": 11},
        {"rule": "cost", "weight": 1, "premiums": [{"from": "18:00", "to": "22:00", "times": 1.25}]},
        *({"rule": "avoid", "people": [each["id"]], "days": weekdays[n % 7]} for n, each in enumerate(people)),
    ]
    data = {
        "zone": "Europe/Madrid",
        "from": "2026-10-05",
        "to": "2026-10-11",
        "people": people,
        "shift_types": [
            {"id": "phones", "start": ["08:00", "18:00"], "end": "22:00", "hours": [4, 9], "breaks": [lunch]}
        ],
        "demand": [*demand, {"from": "08:00", "step": 30, "min": [1] * 28, "needs": ["spanish"]}],
        "rules": rules,
    }
    return {"template": "roster", "data": data}


def _day(number: int) -> str:
    return str(FIRST + timedelta(number))


def _nurse(random: Random, ward: str, number: int) -> Json:
    hours = [37.5, 37.5, 37.5, 30, 22.5][number % 5]
    skills = {"charge": number < 10, "iv": number < 18, "rn": number < 25, "no-nights": number in (19, 29)}
    nurse = {"id": f"{ward}n{number}", "tags": [ward, *filter(skills.get, skills)], "contract": hours}
    if number % 3 == 0:
        first = random.randrange(2, DAYS - 7)
        nurse["leave"] = [{"from": _day(first), "to": _day(first + 6), "hours": hours}]
    return nurse | {"share": hours / 37.5}


def _last_month(random: Random, nurse: Json, number: int) -> list[Json]:
    """Each week has one run of shifts, which takes in every other weekend. At most one run is of nights."""
    rows, length = list[Json](), 3 if nurse["contract"] < 37.5 else 4
    for week in range(4):
        has_nights_left = "no-nights" not in nurse["tags"] and all(row["tags"] != ["night"] for row in rows)
        kinds = WARD_TYPES if has_nights_left else WARD_TYPES[:3]
        kind, monday = random.choice(kinds), -31 + 7 * week
        first = monday + (7 - length if (week + number) % 2 else 1)
        for day in range(first, first + length):
            end = f"{_day(day + (kind['end'] < kind['start']))}T{kind['end']}"
            row = {"person": nurse["id"], "start": f"{_day(day)}T{kind['start']}", "end": end, "hours": kind["hours"]}
            rows.append(row | {"tags": [kind["id"], *kind.get("tags", [])]})
    return rows
