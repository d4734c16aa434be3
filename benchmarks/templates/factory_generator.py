"""A generated factory on two shifts: orders are sawn, machined, baked and assembled."""

from datetime import date, timedelta
from random import Random
from typing import Any

Json = dict[str, Any]

FIRST_DAY = date(2026, 10, 19)  # a Monday. The clocks go back on the Sunday after
SHIFTS = {"early": ("06:00", "14:00"), "late": ("14:00", "22:00"), "two-shift": ("06:00", "22:00")}
_METALS = ("steel", "alu", "brass")
_CNC = ["cnc1", "cnc2", "cnc3"]
_OPERATORS = {
    "anna": ("early", ["turning", "milling"]),
    "ben": ("early", ["turning"]),
    "cem": ("early", ["milling"]),
    "dora": ("late", ["turning", "milling"]),
    "emil": ("late", ["turning"]),
    "fay": ("late", ["milling"]),
}
_ORDERS_A_DAY = 4


def factory(order_count: int, seed: int) -> Json:
    random, days = Random(seed), max(3, order_count // _ORDERS_A_DAY)
    jobs, tasks = [], []
    for job in (f"o{number}" for number in range(order_count)):
        release = max(0, random.randrange(-4, days - 2))
        due = random.randint(release + 2, min(release + 9, days))
        importance = random.choice([1, 1, 3])
        jobs.append({"id": job, "release": _at(release, "06:00"), "due": _at(due, "22:00"), "importance": importance})
        tasks += order(job, random)
    machines = ["saw1", "saw2", *_CNC, "oven", "asm1", "asm2"]
    return {
        "zone": "Europe/Berlin",
        "origin": f"{FIRST_DAY}T00:00",
        "calendars": [{"id": name, "weekly": {"Mon-Fri": [list(hours)]}} for name, hours in SHIFTS.items()],
        "machines": [{"id": name, "calendar": "two-shift"} for name in machines],
        "workers": [{"id": name, "calendar": shift, "tags": tags} for name, (shift, tags) in _OPERATORS.items()],
        "resources": [
            {"id": "hands", "capacity": [{"calendar": "early", "count": 3}, {"calendar": "late", "count": 1}]},
            {"id": "setter", "capacity": 1, "calendar": "two-shift"},
        ],
        "setups": [
            {"from": metal, "to": [other for other in _METALS if other != metal], "time": 45}
            | {"machines": _CNC, "uses": {"setter": 1}}
            for metal in _METALS
        ],
        "jobs": jobs,
        "tasks": tasks,
        "rules": [{"rule": "setup", "weight": 1}],
    }


def order(job: str, random: Random) -> list[Json]:
    def minutes(least: int, most: int) -> int:
        return 15 * random.randint(least // 15, most // 15)

    machining = minutes(180, 660)
    steps: dict[str, Json] = {
        "saw": {"duration": minutes(60, 225), "machines": ["saw1", "saw2"], "uses": {"hands": 1}, "pausable": True},
        "cnc": {"machines": dict(zip(_CNC, (machining, machining, 15 * round(machining / 12.5)), strict=True))}
        | {"needs": [random.choice(["turning", "milling"])], "pausable": True}
        | {"after": [{"task": f"{job}-saw", "min": 30}]},
        "oven": {"duration": minutes(120, 330), "machines": ["oven"], "unattended": True}
        | {"after": [{"task": f"{job}-cnc"}]},
        "asm": {"duration": minutes(90, 300), "machines": ["asm1", "asm2"], "uses": {"hands": 1}, "pausable": True}
        | {"after": [{"task": f"{job}-oven"}]},
    }
    metal = random.choice(_METALS)
    return [{"id": f"{job}-{name}", "job": job, "family": metal} | step for name, step in steps.items()]


def _at(working_day: int, time: str) -> str:
    return f"{FIRST_DAY + timedelta(weeks=working_day // 5, days=working_day % 5)}T{time}"
