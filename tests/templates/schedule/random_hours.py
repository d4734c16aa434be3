"""Seeded random records with calendars, workers, attended setups and optional jobs."""

from copy import deepcopy
from random import Random

from tests.templates.schedule.hours_scorer import local_time
from tests.templates.schedule.random_records import random_data

CALENDARS = ["c0", "c1"]
WEEKLY = [
    {"Mon-Fri": [["06:00", "09:00"]]},
    {"Mon-Sun": [["07:00", "09:00"], ["10:00", "11:00"]]},
    {"Sat": [["23:00", "04:00"]], "Mon-Tue": [["06:00", "10:00"]]},
    {"Sun": [["00:00", "05:00"]], "Mon-Fri": [["08:00", "11:00"]]},
    {"Sat-Sun": [["22:00", "24:00"], ["00:00", "04:00"]], "Mon": [["07:00", "10:00"]]},
]


def with_hours(random: Random, task_count: int) -> dict:
    """In a few ticks, with calendars that have only exceptions."""

    def sometimes(chance, **keys):
        return {key: value for key, value in keys.items() if random.random() < chance}

    def spans(least=1):
        return [[start, start + random.randint(least, least + 1)] for start in random.sample(range(7), 2)]

    def hours():
        return sometimes(0.6, calendar=random.choice(CALENDARS))

    data = random_data(random, task_count)
    exceptions = [{"closed": spans()}, {"closed": spans()}, {"closed": spans(2), "open": spans()}, {"open": spans(3)}]
    data["calendars"] = [{"id": name} | random.choice(exceptions) for name in CALENDARS]
    data["workers"] = [
        {"id": name, "tags": tags} | hours() | sometimes(0.2, unavailable=spans())
        for name, tags in (("ada", ["weld", "turn"]), ("bo", ["turn"]))
    ]
    for machine in data["machines"]:
        machine |= hours()
    crews = [{"count": random.randint(1, 2), "calendar": name} for name in CALENDARS]
    data["resources"][0] |= random.choice([hours(), {"capacity": crews}, {"capacity": [crews[0], {"count": 1}]}])
    for task in data["tasks"]:
        task |= random.choice([{}, {"pausable": True}, {"pausable": True}, {"unattended": True}])
        task |= sometimes(0.4, needs=[random.choice(["weld", "turn"])])
    data["setups"] += [{"from": "all", "to": "all", "time": 1}] * (random.random() < 0.5)
    for setup in data["setups"]:
        setup |= random.choice([{}, {"attended": True}, {"uses": {"crew": 1}}, {"uses": {"crew": 2}, "pausable": True}])
    for job in data["jobs"]:
        job |= sometimes(0.25, skip_cost=random.randint(0, 6))
    return data


def with_weeks(random: Random, task_count: int) -> dict:
    """In whole hours, from a Saturday on which the clocks change overnight. Nothing gains by waiting."""
    data = _in_hours(with_hours(random, task_count), lambda ticks, _: 60 * ticks)
    data |= {"zone": "Europe/Berlin", "origin": random.choice(["2026-10-24T20:00", "2026-03-28T20:00"])}
    for calendar in data["calendars"]:
        calendar["weekly"] = random.choice(WEEKLY)
    for machine in data["machines"]:
        machine.setdefault("calendar", random.choice(CALENDARS))
    for task in data["tasks"]:
        task["after"] = [
            lag if isinstance(lag, str) else {"task": lag["task"], "min": lag["min"]} for lag in task["after"]
        ]
        task["machines"] = task.get("machines") or ["m0"]
    data["rules"] = [rule for rule in data["rules"] if rule["rule"] != "early" and "weight" in rule]
    return data


def with_dates(data: dict) -> dict:
    """The same records, with their times as dates and their durations in ISO 8601."""

    def written(minutes, is_duration):
        return f"{'-' * (minutes < 0)}PT{abs(minutes) // 60}H" if is_duration else local_time(data, minutes).isoformat()

    return _in_hours(data, written)


def _in_hours(data, convert):
    data = deepcopy(data)
    lags = [lag for task in data["tasks"] for lag in task["after"] if isinstance(lag, dict)]
    choices = [task["machines"] for task in data["tasks"] if isinstance(task.get("machines"), dict)]
    for record in (*data["tasks"], *data["setups"], *lags, *choices):
        record |= {
            key: convert(record[key], True) for key in record.keys() & {"duration", "time", "min", "max", "m0", "m1"}
        }
    for record in (*data["jobs"], *data["rules"]):
        record |= {key: convert(record[key], False) for key in record.keys() & {"release", "due", "max"}}
    for record in (*data["machines"], *data["resources"], *data["workers"], *data["calendars"]):
        for key in record.keys() & {"unavailable", "closed", "open"}:
            record[key] = [[convert(time, False) for time in span] for span in record[key]]
    return data
