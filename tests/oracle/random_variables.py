"""Random data, and random variables over it in every form that the language has."""

from dataclasses import dataclass, field

COLOURS = ["red", "green", "blue"]
KINDS = ["integer"] * 8 + ["boolean"] * 4 + ["decimal", "string", "room", "shift"]


@dataclass
class Declared:
    """How expressions can speak of a variable or a family. In a loop, `@` becomes a suffix that makes names fresh."""

    name: str
    kind: str
    members: list[str]
    sequences: list[str] = field(default_factory=list)  # lists of members, never empty
    loops: list[tuple[str, str, str]] = field(default_factory=list)  # clauses, the member, a whole number from data
    lookups: list[str] = field(default_factory=list)  # a member chosen by the integer `{}`
    key_tests: list[str] = field(default_factory=list)


def random_data(rng):
    def numbers(length, low=-2, high=5):
        return [rng.randint(low, high) for _ in range(length)]

    rooms = [
        {"id": "A", "seats": rng.randint(1, 4), "features": ["lab"], "floor": rng.randint(0, 2), "wing": "red"},
        {"id": "B", "seats": rng.randint(0, 4), "features": [], "floor": None, "wing": "blue"},
        {"id": "C", "seats": 4, "features": ["lab", "sink"], "wing": "red"},
    ]
    tasks = [
        {"id": key, "minutes": rng.randint(0, 3), "class": rng.randint(1, 2), "room": rng.choice("ABC"), "away": away}
        | {"weight": rng.choice([None, 0, 1, 2, 0.5])}
        for key, away in [("t1", [rng.randint(0, 1)]), (7, []), ("t3", [0, 1])]
    ]
    return {
        "n": rng.choice([2, 3, 3.0]),
        "price": numbers(4),
        "rate": [rng.choice([0.1, 0.25, 0.5, 1.5, 2, 0.30000000000000004]) for _ in range(3)],
        "grid": [numbers(3), numbers(3), numbers(rng.randint(2, 3))],
        "flags": [rng.random() < 0.5 for _ in range(3)],
        "pairs": [numbers(2, -1, 3) for _ in range(rng.randint(2, 7))],
        "colours": COLOURS,
        "paint": {colour: rng.randint(0, 3) for colour in rng.sample(COLOURS, rng.randint(2, 3))},
        "rooms": rooms,
        "travel": {a: dict(zip("ABC", numbers(3, 0, 4), strict=True)) for a in "ABC"},
        "shifts": [{"id": key, "hours": rng.choice([0, 1, 2, 2.5])} for key in (2, 0, 10)],
        "pay": dict(zip(["0", "2", "10"], numbers(3), strict=True)),
        "tasks": tasks[: rng.randint(2, 3)],
    }


def random_domain(rng, kind):
    if kind == "integer":
        low = rng.choice([-3, -2, -1, 0, 0, 0, 0, 1, 1])
        values = rng.sample(range(-2, 6), rng.choice([1, 2, 3, 3, 3, 4, 4, 4]))
        usual = [{"min": low, "max": low + rng.choice([1, 2, 2, 3, 3, 4, 6])}] * 9 + [{"values": values}] * 3
        return rng.choice(
            [
                *usual,
                {"values": [*values, values[0], None]},
                {"values": "list(range(n)) + [None]"},
                {"type": "integer", "min": 0, "max": "n"},
                {"min": "-n / 2", "max": 1.5},
                {"values": "sorted(set(price))"},
                {"values": "[v for v in range(4) if not v or all(p != v for p in price)]"},
                {"min": "floor(rate[0])", "max": "ceil(rate[0]) + round(1.2)"},
            ]
        )
    choices = {
        "boolean": [{"type": "boolean"}] * 6 + [{"values": [True, False]}, {"values": [False, None, True]}],
        "decimal": [{"values": rng.sample([-0.5, 0, 0.1, 0.2, 0.25, 1.0, 1.5, 2], 3)}, {"values": "rate + [None]"}],
        "string": [{"values": "colours"}, {"values": rng.sample(COLOURS, 2)}, {"values": ["red", None, "blue"]}],
        "room": [{"values": "rooms"}, {"values": "rooms[:2] + [None]"}, {"values": "[r for r in rooms if r.features]"}],
        "shift": [{"values": "shifts"}, {"values": "[None] + shifts[1:]"}],
    }
    return rng.choice(choices[kind])


def random_variable(rng, name, data):
    """A declaration's JSON, and how to speak of it."""
    kind = rng.choice(KINDS)
    form = dict(random_domain(rng, kind))
    declare = rng.choice([scalar] * 7 + [vector] * 5 + [matrix, by_task, by_task, by_number, sparse, by_chosen_key])
    declared = declare(rng, Declared(name, kind, []), form, data)
    if list(form) == ["values"] and isinstance(form["values"], list) and rng.random() < 0.7:
        return form["values"], declared
    return form, declared


def scalar(rng, declared, form, data):
    if rng.random() < 0.05:
        declared.name += " 1"
    declared.members = [declared.name if declared.name.isidentifier() else f"var('{declared.name}')"]
    return declared


def vector(rng, declared, form, data):
    x, size = declared.name, rng.randint(2, 6 if declared.kind == "boolean" else 4)
    form["shape"] = ["n" if size == data["n"] else size]
    declared.members = [f"{x}[{index}]" for index in range(size)]
    declared.sequences = [x, x, x, f"list({x})", f"{x}[1:]", f"{x}[0:9]", f"{x}[::2]"]
    declared.loops = [
        (f"i@ in range({size})", f"{x}[i@]", "i@"),
        (f"i@ in range(len({x})) if i@ > 0", f"{x}[i@ - 1]", "i@"),
        (f"i@, v@ in enumerate({x})", "v@", "i@"),
        (f"p@, v@ in zip(price, {x})", "v@", "p@"),
    ]
    declared.lookups = [f"{x}[{{}}]"]
    return declared


def matrix(rng, declared, form, data):
    x = declared.name
    form["shape"] = [2, 2]
    declared.members = [f"{x}[0][0]", f"{x}[0, 1]", f"{x}[1][0]", f"{x}[1, 1]"]
    declared.sequences = [f"{x}[0]", f"{x}[1]", f"({x}[0] + {x}[1])", f"[cell for row in {x} for cell in row]"]
    declared.loops = [
        ("i@, j@ in product(range(2), range(2))", f"{x}[i@, j@]", "j@"),
        (f"i@ in range(2) for v@ in {x}[i@]", "v@", "i@"),
    ]
    declared.lookups = [f"{x}[{{}}][1]", f"{x}[0, {{}}]", f"{x}[{{}}, {{}}]"]
    return declared


def by_task(rng, declared, form, data):
    x = declared.name
    form["for"] = "t in tasks"
    if isinstance(form.get("min"), int) and rng.random() < 0.5:
        form["max"] = f"{form['min']} + t.class"
    declared.members = [f"{x}[{task['id']!r}]" for task in data["tasks"]] + [f"{x}[tasks[0]]"]
    declared.sequences = [x, f"list({x})"]
    declared.loops = [
        ("t@ in tasks", f"{x}[t@]", rng.choice(["t@.minutes", "t@.class", "t@.get('extra', 1)"])),
        ("t@ in tasks", f"{x}[t@.id]", "by_id(rooms)[t@.room].seats"),
    ]
    declared.key_tests = [f"'t3' in {x}", f"7 not in {x}"]
    return declared


def by_number(rng, declared, form, data):
    x, keys = declared.name, rng.choice([[-1, 0, 1], [0, 2], [3, 1, 2]])
    form["for"] = f"k in {keys}"
    declared.members = [f"{x}[{key}]" for key in keys]
    declared.sequences = [x]
    declared.loops = [(f"k@ in range(-1, 4) if k@ in {x}", f"{x}[k@]", "k@")]
    declared.lookups = [f"{x}[{{}}]"]
    if declared.kind in ("integer", "boolean") and rng.random() < 0.5:
        form["default"] = rng.choice([0, 2]) if declared.kind == "integer" else rng.random() < 0.5
    return declared


def sparse(rng, declared, form, data):
    x = declared.name
    form["for"] = "t in tasks for d in range(2) if d not in t.away"
    keys = [(task["id"], day) for task in data["tasks"] for day in range(2) if day not in task["away"]]
    declared.members = [rng.choice([f"{x}[{task!r}, {day}]", f"{x}[{task!r}][{day}]"]) for task, day in keys]
    declared.sequences = [f"{x}[7]", f"[cell for row in {x} for cell in row]"]
    declared.loops = [(f"t@ in tasks for d@ in range(2) if (t@, d@) in {x}", f"{x}[t@, d@]", "d@")]
    declared.lookups = [f"{x}[7, {{}}]", f"{x}['t1'][{{}}]"]
    declared.key_tests = [f"('t1', 0) in {x}", f"1 in {x}['t1']"]
    if declared.kind in ("integer", "boolean") and rng.random() < 0.6:
        form["default"] = 0 if declared.kind == "integer" else False
        declared.sequences.append(f"[{x}[task, day] for task in tasks for day in range(3)]")
    return declared


def by_chosen_key(rng, declared, form, data):
    x = declared.name
    form |= {"for": "colour, amount in paint.items()", "key": "colour"}
    declared.members = [f"{x}[{colour!r}]" for colour in data["paint"]]
    declared.sequences = [x]
    declared.loops = [
        ("c@ in paint.keys()", f"{x}[c@]", "paint[c@]"),
        (f"a@, v@ in zip(paint.values(), {x})", "v@", "a@"),
    ]
    return declared
