"""Small random schools that use every field and rule, and random plans for them."""

KINDS = ["placed", "clash", "avoid", "only", "spread", "load", "run", "days", "gaps", "same_room"]
KINDS += ["together", "consecutive", "ordered"]
_GROUPS = ["year", "A", "B", "A1", "A2", "Af", "Ag", "C"]


def random_school(random, lesson_count=5, most_days=4, most_periods=5, rule_count=5):
    def some(items, most=2, least=0):
        return random.sample(items, random.randint(least, min(most, len(items))))

    def maybe(chance, **keys):
        return keys if random.random() < chance else {}

    days = ["Mon", "Tue", "Wed", "Thu"][: random.randint(2, most_days)]
    periods = random.randint(2, most_periods)
    times = [f"{day}:{period}" for day in days for period in range(1, periods + 1)] + [days[-1], f"*:{periods}"]

    def record(id_, **keys):
        return {"id": id_, **keys, **maybe(0.2, unavailable=some(times))}

    teachers = [record("t1", tags=["senior"]), record("t2"), record(3, tags=["senior"])]
    groups = [record("year", splits=[["A", "B"]]), record("C", size=10, tags=["small"]), record("A1", size=12)]
    groups.append(record("A", size=25, splits=[["A1", "A2"], ["Af", "Ag"]][: random.randint(1, 2)]))
    groups += ["Af", "Ag"]
    rooms = [record("r1", tags=["lab"]), record("r2", capacity=24), record("r3", tags=["lab"])]
    rooms = rooms if random.random() < 0.6 else []
    lessons = []
    for number in range(lesson_count):
        count = random.choice([1, 2, 2, 3][: lesson_count - 1])
        lesson = {"id": f"l{number}" if number else 0, "count": count, "tags": ["core"] * (number % 2)}
        lesson |= {"teachers": some(["t1", "t2", 3]), "groups": some(_GROUPS)} | maybe(0.1, size=30)
        lesson |= maybe(0.4, length=random.choice([2, [random.choice([1, 1, 2, 3]) for _ in range(count)]]))
        if rooms:
            lesson |= maybe(0.3, rooms=some(["r1", "r2", "r3"])) or maybe(0.3, needs=["lab"])
        lessons.append(lesson)
    words = {"teachers": ["t1", "t2", 3, "senior"], "groups": [*_GROUPS, "small"]}
    words["lessons"] = [lesson["id"] for lesson in lessons] + ["core"]

    def scope(key):
        return "all" if random.random() < 0.3 else some(words[key], 3, 1)

    def rule(kind):
        if kind in ("together", "consecutive", "ordered"):
            count = random.choice(lessons)["count"]
            alike = [lesson["id"] for lesson in lessons if lesson["count"] == count]
            return {"lessons": some(alike, 3, 2)} if len(alike) > 1 else {"rule": "spread"}
        keys = maybe(0.3, lessons=scope("lessons"))
        keys |= maybe(0.2, **{"except": {(key := random.choice(list(words))): some(words[key], 1)}})
        role = random.choice(["teachers", "groups"])
        keys |= maybe(1 if kind in ("load", "run", "days", "gaps") else 0.3, **{role: scope(role)})
        limits = random.choice([{"min": 2}, {"max": 1}, {"min": 2, "max": 2}, {"min": 0}])
        some_rooms = maybe(0.4 * bool(rooms), rooms=some(["r1", "r2", "lab"], 2, 1))
        return keys | {
            "clash": some_rooms,
            "avoid": some_rooms or {"times": some(times, 3)},
            "only": some_rooms or {"times": some(times, len(times), 3)},
            "spread": maybe(0.4, apart=random.randint(2, 5)) | maybe(0.3, pooled=True),
            "load": limits | maybe(0.4, times=some(times, 6)),
            "days": limits,
            "run": {"max": random.randint(0, 2)},
            "gaps": maybe(0.4, max=1) | maybe(0.5, per=random.choice(["day", "week"])) | maybe(0.4, from_first=True),
        }.get(kind, {})

    rules = []
    for number, kind in enumerate(random.sample(KINDS, rule_count)):
        price = maybe(0.7, weight=random.choice([0, 1, 2, 3, 0.5]), **maybe(0.2, priority=1))
        rules.append({"rule": kind, "name": f"{kind} {number}"} | rule(kind) | price)
    rules += [{"rule": "clash", "weight": 1} | rule("clash")] * (random.random() < 0.3)
    week = {"days": days, "periods": periods, "breaks": some(range(1, periods), 1)} | maybe(0.3, closed=some(times))
    return week | {"teachers": teachers, "groups": groups, "rooms": rooms, "lessons": lessons, "rules": rules}


def choices(data):
    """By lesson and meeting, each time and room that it could be given. Unplaced is the last."""
    times = [f"{day}:{period}" for day in data["days"] for period in range(1, data["periods"] + 1)]
    for lesson in data["lessons"]:
        rooms = [room["id"] for room in data["rooms"] if lesson.get("rooms") != []] or [None]
        for meeting in range(1, lesson["count"] + 1):
            yield (str(lesson["id"]), str(meeting)), [(time, room) for time in times for room in rooms] + [(None, None)]


def as_solution(places):
    solution = {"time": {}, "room": {}}
    for (lesson, meeting), (time, room) in places:
        solution["time"].setdefault(lesson, {})[meeting] = time
        solution["room"].setdefault(lesson, {})[meeting] = room
    return solution


def random_plan(data, random):
    return as_solution((key, random.choice(places)) for key, places in choices(data))
