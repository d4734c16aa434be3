"""Rosters with a planted solution: each person's month is drawn within the rules, and the shifts ask for just that."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from random import Random
from typing import Any

Json = dict[str, Any]

MONDAY = date(2026, 5, 4)
STARTS = {"early": 6, "late": 14, "night": 22}  # in the order in which they may follow one another
SHIFT_HOURS = 8
SHORTEST_RUN, LONGEST_RUN, SHORTEST_BREAK, MOST_DAYS_IN_A_WEEK = 2, 5, 2, 5
POSTS = {"full": 4.5, "four-fifths": 3.5, "half": 2.5}  # shifts a week
_POST_ODDS, _KIND_ODDS = (6, 2, 2), (4, 4, 2)
_SECOND_WARD_ODDS, _LEAVE_ODDS = 0.3, 0.3


@dataclass(frozen=True)
class Recipe:
    people: int = 100
    weeks: int = 4
    wards: int = 4  # each is a skill, and has its own shifts
    is_one_person: bool = False  # each place is a shift of its own
    stagger: int = 0  # one-person shifts start up to so many half hours late
    is_cover_hard: bool = False
    spare_shifts: int = 0  # that each contract allows beyond the planted ones. With 0, everyone is needed in full
    has_wishes: bool = True


@dataclass(frozen=True)
class Duty:
    day: int
    kind: str
    ward: str
    delay: int


def planted_roster(recipe: Recipe, seed: int) -> tuple[Json, Json]:
    """A request, and a solution that fills every place."""
    random = Random(seed)
    people, duties = [], {}
    for number in range(1, recipe.people + 1):
        [post] = random.choices(list(POSTS), _POST_ODDS)
        wards = [f"ward{number % recipe.wards}"]
        wards += [f"ward{random.randrange(recipe.wards)}"] * (random.random() < _SECOND_WARD_ODDS)
        days = _working_days(random, recipe.weeks, int(POSTS[post] * recipe.weeks))
        duties[f"p{number}"] = _duties(random, days, wards, recipe.stagger)
        people.append({"id": f"p{number}", "tags": [post, *dict.fromkeys(wards)], "unavailable": _leave(random, days)})
    shifts, staff = _shifts(duties, recipe.is_one_person)
    rules = _rules(recipe, {person["tags"][0] for person in people})
    if recipe.has_wishes:
        rules += [_wish(random, person, recipe.weeks) for person in duties for _ in range(2)]
    works = {person: {shift["id"]: person in staff[shift["id"]] for shift in shifts} for person in duties}
    data = {"zone": "Europe/Berlin", "people": people, "shifts": shifts, "rules": rules}
    data |= {"from": _date(0), "to": _date(7 * recipe.weeks - 1)}
    return {"template": "roster", "data": data}, {"works": works}


def _working_days(random: Random, weeks: int, count: int) -> list[bool]:
    """Runs of work and of rest are drawn in turn, until a month obeys every rule."""
    rest = range(SHORTEST_BREAK, SHORTEST_BREAK + 2 + 2 * (5 * weeks - count) // weeks)
    while True:
        days: list[bool] = []
        skipped = random.randrange(7)
        while len(days) < skipped + 7 * weeks:
            days += [True] * random.randint(SHORTEST_RUN, LONGEST_RUN)
            days += [False] * random.choice(rest)
            # Drawn again at once, as few whole months would pass.
            if any(days[day] != days[day + 1] for day in range(skipped + 5, len(days) - 1, 7)):
                days = []
        days = days[skipped : skipped + 7 * weeks]
        by_week = [days[monday : monday + 7] for monday in range(0, len(days), 7)]
        is_within = max(map(sum, by_week)) <= MOST_DAYS_IN_A_WEEK and sum(days[5::7]) <= (weeks + 1) // 2
        if is_within and sum(days) == count:
            return days


def _duties(random: Random, days: list[bool], wards: list[str], stagger: int) -> list[Duty]:
    duties: list[Duty] = []
    kinds = list(STARTS)
    for day in (day for day, works in enumerate(days) if works):
        [kind] = random.choices(kinds, _KIND_ODDS)
        if duties and duties[-1].day == day - 1:
            kind = max(kind, duties[-1].kind, key=kinds.index) if random.random() < 0.3 else duties[-1].kind
        duties.append(Duty(day, kind, random.choice(wards), random.randint(0, stagger)))
    return duties


def _leave(random: Random, days: list[bool]) -> list[list[str]]:
    """Perhaps the longest stretch of days off, from when a night shift before it has ended."""
    stretches = [(a, b) for a in range(len(days)) for b in range(a + 1, len(days) + 1) if not any(days[a:b])]
    first, end = max(stretches, key=lambda ends: ends[1] - ends[0])
    return [[f"{_date(first)}T12:00", f"{_date(end)}T00:00"]] if random.random() < _LEAVE_ODDS else []


def _shifts(duties: dict[str, list[Duty]], is_one_person: bool) -> tuple[list[Json], dict[str, set[str]]]:
    shifts: dict[str, Json] = {}
    staff: dict[str, set[str]] = defaultdict(set)
    places: Counter[str] = Counter()
    for person, duty in ((each, duty) for each in duties for duty in duties[each]):
        name = f"{_date(duty.day)}-{duty.kind}-{duty.ward}"
        places[name] += 1
        name += f"-{places[name]}" if is_one_person else ""
        staff[name].add(person)
        start = datetime.combine(MONDAY, time(STARTS[duty.kind])) + timedelta(days=duty.day, minutes=30 * duty.delay)
        times = {"start": start.isoformat(), "end": (start + timedelta(hours=SHIFT_HOURS)).isoformat()}
        shifts[name] = {"id": name, **times, "tags": [duty.kind], "needs": [duty.ward], "min": len(staff[name])}
    return [shifts[name] for name in sorted(shifts)], staff


def _rules(recipe: Recipe, posts: set[str]) -> list[Json]:
    rules: list[Json] = [
        {"rule": "rest", "hours": 11},
        {"rule": "hours", "max": MOST_DAYS_IN_A_WEEK * SHIFT_HOURS, "per": "week"},
        {"rule": "work_run", "min": SHORTEST_RUN, "max": LONGEST_RUN},
        {"rule": "off_run", "min": SHORTEST_BREAK},
        {"rule": "weekends", "max": (recipe.weeks + 1) // 2},
        {"rule": "whole_weekends"},
    ]
    for post in sorted(posts):
        planted = int(POSTS[post] * recipe.weeks)
        limits = {"min": (planted - 2) * SHIFT_HOURS, "max": (planted + recipe.spare_shifts) * SHIFT_HOURS}
        rules.append({"rule": "hours", "people": [post], **limits})
    return rules + [{"rule": "cover"}] * recipe.is_cover_hard


def _wish(random: Random, person: str, weeks: int) -> Json:
    day = random.randrange(7 * weeks)
    return {"rule": "avoid", "people": [person], "during": [_date(day), _date(day + 1)], "weight": random.randint(1, 3)}


def _date(day: int) -> str:
    return str(MONDAY + timedelta(days=day))
