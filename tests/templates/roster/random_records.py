"""Small, awkward rosters: round a change of the clocks, with odd hours, history, and any mix of rules."""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from tests.templates.roster.expanded import Calendar

ZONES = {"Europe/Berlin": date(2026, 3, 29), "America/New_York": date(2026, 11, 1), "Asia/Kolkata": date(2026, 1, 1)}
SKILLS, KINDS = ["icu", "senior"], ["day", "night"]
RULES = [
    *("cover", "mix", "avoid", "want", "rest", "not_after", "hours", "shifts"),
    *("work_run", "off_run", "weekends", "whole_weekends", "fair"),
    *("ideal", "rest", "rest", "with", "apart", "contract", "balance", "balance", "cost"),
]
LUNCH = {"if_over": 6, "minutes": 30, "after": [2, 4]}
TYPES = [
    {"start": "07:00", "end": "15:00"},
    {"start": "19:30", "end": "07:30", "hours": 11.5},
    {"start": "02:30", "hours": 5},
    {"start": "08:00", "end": "16:00", "step": 60, "breaks": [{"minutes": 60, "after": [3, 4], "paid": True}]},
    {"start": ["06:00", "14:00"], "step": 240, "hours": [4, 8], "end": "20:00"},
    {"start": ["23:00", "03:00"], "step": 60, "hours": 3},
    {"start": ["20:00", "22:00"], "step": 120, "hours": [4, 8], "breaks": [LUNCH]},
]


def random_records(random, people=3, shifts=12, rules=6, types=0):
    zone = random.choice(list(ZONES))
    first, length = ZONES[zone] - timedelta(random.randint(0, 8)), random.randint(1, min(12, shifts))

    def interval(day):
        start = datetime.combine(first + timedelta(day), time(random.choice([0, 6, 14, 22, 23])), ZoneInfo(zone))
        end = start.astimezone(UTC) + timedelta(minutes=random.choice([240, 440, 480, 720, 1500]))
        return [start.astimezone(UTC).isoformat() if random.random() < 0.2 else f"{start:%FT%R}", end.isoformat()]

    def stint(day):
        paid = {"hours": random.choice([0, 7.5, 22 / 3])} if random.random() < 0.3 else {}
        return dict(zip(("start", "end"), interval(day), strict=True)) | {"tags": _some(random, KINDS)} | paid

    data = {"zone": zone, "people": [], "shifts": []}
    for number in range(people):
        away = [interval(random.randrange(length)) for _ in range(random.choice([0, 0, 0, 2]))]
        person = {"tags": _some(random, SKILLS), "unavailable": away, "share": random.choice([1, 0.5, 0.8, 2 / 3])}
        person |= _terms(random, first, length)
        data["people"].append({"id": random.choice([number, f"p{number}"])} | person)
    for number in range(shifts):
        least = random.choice([0, 1, 1, 2])
        staff = {"min": least, "max": least + random.randint(0, 2), "needs": random.choice([[], [], [], ["icu"]])}
        staff |= {"ideal": staff["max"]} if random.random() < 0.3 else {}
        data["shifts"].append({"id": random.choice([number, f"s{number}"])} | stint(random.randrange(length)) | staff)
    data |= {"from": str(first), "to": str(first + timedelta(length - 1))}
    data |= _types_and_demand(random, types, first, length) if types else {}
    latest = random.choice([-1, -1, length - 1])
    data["history"] = [
        {"person": random.choice(data["people"])["id"]} | stint(random.randint(random.choice([-9, -3, -3]), latest))
        for _ in range(random.choice([0, 3, 12]))
    ]
    data["history"] = list({(row["person"], row["end"]): row for row in data["history"]}.values())
    data["history"] += data["history"][:1]
    kinds, lists = random.choices(RULES, k=rules), data | {"shifts": Calendar(data).shifts}
    written = [_rule(random, lists, kind, f"r{n}", interval) for n, kind in enumerate(kinds)]
    return data | {"tags": KINDS + SKILLS, "rules": written}


def random_solution(random, data):
    odds = random.choice([0.05, 0.2, 0.5, 0.8])
    values = {str(shift["id"]): values_of(shift) for shift in Calendar(data).shifts}

    def row():
        return {key: random.choice(ways) if random.random() < odds else off for key, (off, *ways) in values.items()}

    return {"works": {str(person["id"]): row() for person in data["people"]}}


def values_of(shift):
    """The first is for not working it."""
    return [False if shift["is_fixed"] else None, *sorted(shift["ways"])]


def _terms(random, first, length):
    begins = first + timedelta(random.randint(-4, length))
    leave = [{"from": str(begins), "to": str(begins + timedelta(random.randint(0, 3))), "hours": 22.5}]
    terms = {"contract": random.choice([37.5, 20]), "balance": random.choice([-3.25, 8]), "leave": leave}
    terms["wage"] = random.choice([12, 14.25])
    return {key: value for key, value in terms.items() if random.random() < (0.3 if key == "leave" else 0.7)}


def _types_and_demand(random, count, first, length):
    types = [{"id": f"t{n}", "tags": _some(random, KINDS)} | random.choice(TYPES) for n in range(count)]
    day, demand = str(first + timedelta(random.randrange(length))), []
    for kind in types:
        entries = [{"min": 1, "max": 3}, {"days": "Fri-Mon", "min": 0, "ideal": 2}, {"days": [day], "min": 2}]
        entries += [{"days": "Sat-Sun", "needs": ["icu"]}]
        demand += [{"type": kind["id"]} | entry for entry in entries[:1] + _some(random, entries[1:])]
    if random.random() < 0.7:
        demand = demand[: random.choice([0, len(demand)])]
        curves = [{"from": f"{day}T06:00"}, {"from": "00:00", "id": "c"}, {"from": "22:00", "days": "Sat-Mon"}]
        for curve in random.sample(curves, random.randint(1, 3)):
            least = random.choices([0, 1, 2], k=6)
            ideal = {"ideal": [each + random.randint(0, 1) for each in least]} if random.random() < 0.5 else {}
            needs = random.choice([[], [], ["icu"]])
            demand.append(curve | {"step": random.choice([30, 60, 120]), "min": least, "needs": needs} | ideal)
    return {"shift_types": types, "demand": demand}


def _some(random, items):
    return random.sample(items, random.randint(0, len(items)))


def _words(random, records):
    tags = sorted({tag for record in records for tag in record["tags"]})
    words = random.choice([tags, tags, [record["id"] for record in records if "id" in record]])
    return random.sample(words, (len(words) + 1) // 2)


def _limits(random, choices):
    least, most = sorted(random.choices(choices, k=2))
    return random.choice([{"min": least}, {"max": most}, {"min": least, "max": most}])


def _rule(random, data, kind, name, interval):
    rule, shifts = {"rule": kind, "name": name}, data["shifts"] + data["history"]
    curves = [{"id": "c", "tags": []} for entry in data.get("demand", []) if "id" in entry]
    lists = {"shifts": shifts} | ({"curves": curves} if kind in ("cover", "ideal") else {"people": data["people"]})
    rule |= {key: _words(random, records) for key, records in lists.items() if random.random() < 0.3}
    rule["except"] = {key: _words(random, records) for key, records in lists.items() if random.random() < 0.1}
    if random.random() < 0.7:
        rule |= {
            "weight": random.choice([0, 1, 1, 3, 0.5]),
        } | random.choice([{}, {}, *({"priority": n} for n in range(3))])
    if kind in ("hours", "shifts"):
        rule["per"] = random.choice(["plan", "week", "day", 3, 7, 20])
    if kind in ("avoid", "want") and random.random() < 0.5:
        rule["during"] = interval(random.randint(0, 3))
    if kind in ("avoid", "want") and random.random() < 0.3:
        rule["days"] = "Thu-Sun"
    sides = {key: _words(random, shifts) for key in random.sample(["after", "before"], random.randint(1, 2))}
    spans = [{"per": "week", "hours": 60}, {"per": "day", "hours": 11}, {"per": 3, "hours": 35}]
    premiums = [{"shifts": ["night"], "times": 1.5}, {"from": "22:00", "to": "06:30", "plus": 2.5}]
    premiums += [{"days": "Sun", "times": 2}]
    settings = {
        "want": {"any": random.random() < 0.5},
        "with": {"beside": _words(random, data["people"])},
        "contract": random.choice([{}, {"tolerance": 12}]),
        "balance": {"of": random.choice(["hours", "shifts", "weekends"])} | random.choice([{}, {"max": 1.5}]),
        "cost": {"premiums": _some(random, premiums)} | ({"max": 300} if "weight" not in rule else {}),
        "mix": _limits(random, [0, 1, 2]),
        "rest": {"hours": random.choice([1, 8, 26 / 3, 11, 36])} | random.choice([{}, sides, random.choice(spans)]),
        "not_after": {"first": _words(random, shifts), "then": random.choice(["all", _words(random, shifts)])},
        "hours": _limits(random, [0, 22 / 3, 44 / 3, 16, 37.5]),
        "shifts": _limits(random, [0, 1, 2, 4]),
        "work_run": _limits(random, [0, 1, 2, 3, 30]),
        "off_run": _limits(random, [0, 1, 2, 3, 30]),
        "weekends": {"max": random.choice([0, 1])} | random.choice([{}, {"per": 1}, {"per": 2}, {"per": 4}]),
        "fair": random.choice([{}, {"of": "shifts"}, {"of": "hours", "max": 8}]),
    }
    return rule | settings.get(kind, {})
