"""Rosters with a planted solution: each person's month is drawn within the rules, and the shifts ask for just that."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import groupby
from random import Random
from typing import Any

Json = dict[str, Any]


@dataclass(frozen=True)
class Kind:
    name: str
    start: float  # hours from midnight
    hours: float
    odds: int


EIGHTS = Kind("early", 6, 8, 4), Kind("late", 14, 8, 4), Kind("night", 22, 8, 2)
UNEVEN = (
    Kind("early", 6, 7.5, 4),
    Kind("long", 7, 12, 1),
    Kind("mid", 10, 6, 2),
    Kind("late", 14, 8, 3),
    Kind("night", 21, 10, 2),
)

_MONDAY = datetime(2026, 5, 4)
_POSTS = {"full": 4.5, "four-fifths": 3.5, "half": 2.5}  # shifts a week
_REST = 11
_SENIOR_ODDS, _SAME_KIND_ODDS = 0.3, 0.6


@dataclass(frozen=True)
class Recipe:
    people: int = 100
    weeks: int = 4
    wards: int = 4  # each is a skill, and has its own shifts
    second_ward_odds: float = 0.3
    post_odds: tuple[int, int, int] = (6, 2, 2)
    kinds: tuple[Kind, ...] = EIGHTS
    is_one_person: bool = False  # each place is a shift of its own
    stagger: int = 0  # one-person shifts start up to so many half hours late
    work_run: tuple[int, int] = (2, 5)
    shortest_break: int = 2
    has_whole_weekends: bool = True
    hours_per: tuple[str | int, ...] = ("plan",)  # each person's limits, which lie round the planted hours
    hours_under: float = 16
    hours_over: float = 0  # with 0, everyone is needed in full
    leave_odds: float = 0.1  # of each break
    history_weeks: int = 0
    has_ward_rules: bool = False  # seniors on each shift, and limits on nights
    is_cover_hard: bool = False
    has_wishes: bool = True
    is_fair: bool = False


@dataclass(frozen=True)
class Duty:
    day: int
    kind: Kind
    ward: str
    start: float  # hours from the first Monday

    def record(self) -> Json:
        return {"start": _time(self.start), "end": _time(self.start + self.kind.hours), "tags": [self.kind.name]}


def planted_roster(recipe: Recipe, seed: int) -> tuple[Json, Json]:
    """A request, and a solution that fills every place."""
    random = Random(seed)
    people, duties, history = [], {}, []
    rules = _common_rules(recipe)
    for number in range(1, recipe.people + 1):
        name, [post] = f"p{number}", random.choices(list(_POSTS), recipe.post_odds)
        wards = [f"ward{number % recipe.wards}"]
        wards += [f"ward{random.randrange(recipe.wards)}"] * (random.random() < recipe.second_ward_odds)
        days = _working_days(random, recipe, int(_POSTS[post] * recipe.weeks))
        drawn = _duties(random, recipe, days, wards)
        duties[name] = [duty for duty in drawn if duty.day >= 0]
        history += [{"person": name} | duty.record() for duty in drawn if duty.day < 0]
        tags = [post, *dict.fromkeys(wards), *["senior"] * (random.random() < _SENIOR_ODDS)]
        share = round(_POSTS[post] / _POSTS["full"], 2)
        people.append({"id": name, "tags": tags, "share": share, "unavailable": _leave(random, recipe, days)})
        rules += [_hours(recipe, per, drawn) | {"people": [name]} for per in recipe.hours_per]
        rules += [_wish(random, recipe) | {"people": [name]} for _ in range(2 * recipe.has_wishes)]
    shifts, staff = _shifts(duties, recipe.is_one_person)
    rules += _ward_rules(people, duties, staff) if recipe.has_ward_rules else []
    works = {person: {shift["id"]: person in staff[shift["id"]] for shift in shifts} for person in duties}
    data = {"zone": "Europe/Berlin", "people": people, "shifts": shifts, "history": history, "rules": rules}
    data |= {"from": _date(0), "to": _date(7 * recipe.weeks - 1)}
    return {"template": "roster", "data": data}, {"works": works}


def _working_days(random: Random, recipe: Recipe, count: int) -> list[int]:
    """Runs of work and of rest are drawn in turn, until a month obeys every rule. History's days are below 0."""
    first, end = -7 * recipe.history_weeks, 7 * recipe.weeks
    longest_break = recipe.shortest_break + 1 + 2 * (5 * recipe.weeks - count) // recipe.weeks
    while True:
        days: list[int] = []
        day = first - random.randrange(7)
        while day < end:
            length = random.randint(*recipe.work_run)
            if recipe.has_whole_weekends and day >= 0 and 6 in (day % 7, (day + length) % 7):
                break
            days += range(day, day + length)
            day += length + random.randint(recipe.shortest_break, longest_break)
        planned = {day for day in days if 0 <= day < end}
        weekends = Counter(day // 7 for day in planned if day % 7 >= 5)
        is_whole = not recipe.has_whole_weekends or 1 not in weekends.values()
        if day >= end and len(planned) == count and is_whole and len(weekends) <= _most_weekends(recipe):
            return [day for day in days if first <= day < end]


def _most_weekends(recipe: Recipe) -> int:
    return (recipe.weeks + 1) // 2


def _duties(random: Random, recipe: Recipe, days: list[int], wards: list[str]) -> list[Duty]:
    duties: list[Duty] = []
    for day in days:
        while True:
            [kind] = random.choices(recipe.kinds, [kind.odds for kind in recipe.kinds])
            if duties and duties[-1].day == day - 1 and random.random() < _SAME_KIND_ODDS:
                kind = duties[-1].kind
            start = 24 * day + kind.start + random.randint(0, recipe.stagger) / 2
            if not duties or start >= duties[-1].start + duties[-1].kind.hours + _REST:
                break
        duties.append(Duty(day, kind, random.choice(wards), start))
    return duties


def _leave(random: Random, recipe: Recipe, days: list[int]) -> list[list[str]]:
    """Some of the breaks, from when a night shift before them has ended."""
    breaks = [list(run) for works, run in groupby(range(7 * recipe.weeks), days.__contains__) if not works]
    return [[_time(24 * run[0] + 12), _date(run[-1] + 1)] for run in breaks if random.random() < recipe.leave_odds]


def _shifts(duties: dict[str, list[Duty]], is_one_person: bool) -> tuple[list[Json], dict[str, set[str]]]:
    shifts: dict[str, Json] = {}
    staff: dict[str, set[str]] = defaultdict(set)
    places: Counter[str] = Counter()
    for person, duty in ((each, duty) for each in duties for duty in duties[each]):
        name = f"{_date(duty.day)}-{duty.kind.name}-{duty.ward}"
        places[name] += 1
        name += f"-{places[name]}" if is_one_person else ""
        staff[name].add(person)
        shifts[name] = {"id": name, **duty.record(), "needs": [duty.ward], "min": len(staff[name])}
    return [shifts[name] for name in sorted(shifts)], staff


def _common_rules(recipe: Recipe) -> list[Json]:
    rules: list[Json] = [
        {"rule": "rest", "hours": _REST},
        {"rule": "work_run", "min": recipe.work_run[0], "max": recipe.work_run[1]},
        {"rule": "off_run", "min": recipe.shortest_break},
        {"rule": "weekends", "max": _most_weekends(recipe)},
    ]
    rules += [{"rule": "whole_weekends"}] * recipe.has_whole_weekends + [{"rule": "cover"}] * recipe.is_cover_hard
    fairness = [{"rule": "fair", "weight": 1}, {"rule": "fair", "of": "shifts", "shifts": ["night"], "weight": 2}]
    return rules + fairness * recipe.is_fair


def _hours(recipe: Recipe, per: str | int, duties: list[Duty]) -> Json:
    """A span of so many days running has only a `max`."""
    end = 7 * recipe.weeks
    if isinstance(per, int):
        spans = [range(first, first + per) for first in range(1 - per, end)]
    else:
        spans = [range(end)] if per == "plan" else [range(first, first + 7) for first in range(0, end, 7)]
    totals = [sum(duty.kind.hours for duty in duties if duty.day in span) for span in spans]
    least = max(0, min(totals) - recipe.hours_under)
    limits = {"max": max(totals) + recipe.hours_over} | ({} if isinstance(per, int) else {"min": least})
    return {"rule": "hours", "per": per} | limits


def _ward_rules(people: list[Json], duties: dict[str, list[Duty]], staff: dict[str, set[str]]) -> list[Json]:
    seniors = {person["id"] for person in people if "senior" in person["tags"]}
    led = [shift for shift in staff if staff[shift] & seniors]
    rules: list[Json] = [{"rule": "mix", "people": ["senior"], "shifts": led, "min": 1}]
    rules.append({"rule": "not_after", "first": ["night"], "then": ["early", "late"]})
    for person, own in duties.items():
        nights = sum(duty.kind.name == "night" for duty in own)
        rules.append({"rule": "shifts", "people": [person], "shifts": ["night"], "max": nights + 1})
    return rules


def _wish(random: Random, recipe: Recipe) -> Json:
    day = random.randrange(7 * recipe.weeks)
    return {"rule": "avoid", "during": [_date(day), _date(day + 1)], "weight": random.randint(1, 3)}


def _time(hours: float) -> str:
    return (_MONDAY + timedelta(hours=hours)).isoformat(timespec="minutes")


def _date(day: int) -> str:
    return str(_MONDAY.date() + timedelta(days=day))
