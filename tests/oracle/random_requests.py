"""Whole requests, small enough to enumerate."""

import itertools
import json
import re
from dataclasses import replace
from random import Random

from tests.oracle.interpreter import Problem
from tests.oracle.random_terms import RELATIONS, Writer
from tests.oracle.random_variables import Declared, random_data, random_variable
from tests.oracle.values import to_json

ROW_VALUES = {
    "integer": [-1, 0, 0, 1, 1, 2, 2, 3],
    "decimal": [0, 0.1, 0.25, 0.5, 1.5, 2],
    "boolean": [False, True],
    "string": ["red", "green", "blue"],
    "room": ["A", "B", "C"],
    "shift": [0, 2, 10],
}
ATTEMPTS = 4


def random_request(seed, *, size=200, optimise=None):
    """A valid request with at most `size` assignments. `optimise` forces or forbids an objective and soft rules."""
    rng = Random(seed)
    request = {"data": random_data(rng), "variables": {}, "define": {}, "constraints": []}
    writer = Writer(rng, declare_variables(rng, request, size), depth=rng.choice([0, 1, 1, 2, 2, 3]))
    for name in ["first", "second"][: rng.choice([0, 0, 0, 1, 2])]:
        writer = define(writer, request, name)
    problem = Problem(request)
    witness, *probes = ([rng.choice(domain) for domain in problem.domains] for _ in range(5))
    pairwise, planted = rng.random() < 0.25, rng.random() < 0.85
    for _ in range(rng.randint(1, 4) + 2 * pairwise):
        chosen = on_two_variables(writer) if pairwise else writer
        request["constraints"].append(telling_rule(chosen, request, witness if planted else None, probes))
    if rng.random() < 0.5 if optimise is None else optimise:
        add_preferences(on_two_variables(writer) if pairwise else writer, request)
    if rng.random() < 0.12:
        request["pin"] = random_pin(rng, problem, witness)
    if rng.random() < 0.01:
        request["variables"]["unused"] = rng.choice([[], {"min": 1, "max": 0}, {"type": "boolean", "shape": [0]}])
    return without_unused_parts(request)


def random_request_over_data(seed):
    """Its domains and definitions are random terms over data alone, so it may well hold a fault in the data."""
    rng = Random(seed)
    loop_variable = Declared("v", "integer", ["v"])
    prices = Declared("price", "integer", ["price[0]", "n"], ["price"], [("i@, p@ in enumerate(price)", "p@", "i@")])
    flags = Declared("flags", "boolean", ["flags[0]", "flags[2]"], ["flags"], [("f@ in flags", "f@", "1")])
    others = [
        Declared("", "room", ["rooms[0]"]),
        Declared("", "string", ["colours[1]"]),
        Declared("", "decimal", ["rate[0]"]),
    ]
    writer = Writer(rng, [prices, flags, *others], depth=2)
    inside = replace(writer, bound=[loop_variable])
    return {
        "data": random_data(rng),
        "define": {"amount": writer.quantity()},
        "variables": {"x": {"for": "k in range(2)", "values": f"[9] + [v for v in range(1, 3) if {inside.boolean()}]"}},
        "constraints": [{"cost": "amount"}, {"for": "v in range(1, 3)", "cost": f"x[0] * {inside.quantity()}"}],
    }


def random_start(request, seed):
    """A value for every variable, which may or may not be a solution."""
    rng, problem = Random(seed), Problem(request)
    return problem.shaped([rng.choice(domain or [None]) for domain in problem.domains])


def declare_variables(rng, request, size):
    declared, names = [], iter("xyzuwabc")
    name = next(names)
    for attempt in itertools.count():
        if name is None or (attempt >= 8 and declared):
            return declared
        form, spoken = random_variable(rng, name, request["data"])
        variables = request["variables"] | {spoken.name: form}
        if Problem({"data": request["data"], "variables": variables}).size <= size:
            request["variables"], name = variables, next(names, None)
            declared.append(spoken)


def define(writer, request, name):
    """Adds a definition, and gives a writer that can use it."""
    kind, family = writer.pick("integer", "boolean"), writer.source(None, "loops")
    if family and writer.chance(0.5):
        members = writer.some(lambda: writer.pick(*family.members), 2, 2)
        body = replace(writer.inner, bound=[Declared("", family.kind, [f"[{', '.join(members)}][k]"])], numbers=("k",))
        definition = {"for": "k in range(2)", "expr": body.term(kind)}
        spoken = Declared(name, kind, [f"{name}[0]", f"{name}[1]"], [name], lookups=[f"{name}[{{}}]"])
    else:
        definition, spoken = writer.inner.term(kind), Declared(name, kind, [name])
    request["define"] = {name: definition} | request["define"]
    return replace(writer, declared=[*writer.declared, spoken])


def on_two_variables(writer):
    """A writer of binary constraints, which make trees, cycles and separate components."""
    members = [Declared(member, source.kind, [member]) for source in writer.declared for member in source.members]
    return replace(writer, declared=writer.rng.sample(members, min(2, len(members))))


def telling_rule(writer, request, witness, probes):
    """A hard rule that admits the witness and, if a few attempts find such a one, refuses one of the probes."""
    for attempt in itertools.count():
        rule = random_rule(writer)
        problem = Problem(request | {"constraints": [rule]})
        admitted = (problem.judge(probe).feasible for probe in probes)
        if (witness is None or problem.judge(witness).feasible) and (attempt >= ATTEMPTS or not all(admitted)):
            break
    return rule["expr"] if list(rule) == ["expr"] and writer.chance(0.8) else rule


def random_rule(writer, body=None):
    rule = {}
    if writer.chance(0.3) and (family := writer.source(None, "loops")):
        clauses, inner = writer.loop(family)
        rule["for"] = clauses + (f" if {inner.condition()}" if writer.chance(0.3) else "")
        writer = replace(inner, depth=writer.depth)
    if body:
        return rule | body(writer)
    if writer.chance(0.12):
        return rule | random_table(writer)
    if not rule and writer.chance(0.08) and (family := writer.source(None, "sequences")):
        return {"for": f"p, q in combinations({writer.pick(*family.sequences)}, 2)", "expr": "p != q"}
    return rule | {
        "expr": writer.pick(writer.boolean, writer.boolean, writer.global_constraint, lambda: linear(writer))
    }


def linear(writer):
    terms = writer.some(lambda: f"{writer.pick('', '', '2 * ', '3 * ', '-2 * ')}{writer.integer_leaf()}", 1, 3)
    right = writer.pick(writer.constant, writer.constant, writer.integer_leaf)
    return f"{writer.pick(' + ', ' - ').join(terms)} {writer.pick(*RELATIONS)} {right}"


def random_table(writer):
    kinds = writer.some(lambda: writer.source().kind, 1, 3)
    scope = [writer.inner.term(kind) if writer.chance(0.15) else writer.variable(kind) for kind in kinds]
    rows = writer.some(lambda: [None if writer.chance(0.05) else writer.pick(*ROW_VALUES[k]) for k in kinds], 0, 9)
    if kinds == ["integer", "integer"] and writer.chance(0.3):
        rows = "pairs"
    return {"scope": scope, writer.pick("allowed", "forbidden"): rows}


def add_preferences(writer, request):
    has_objective = writer.chance(0.65)
    if has_objective:
        terms = writer.some(lambda: writer.pick(writer.quantity, writer.integer_leaf), 1, 2)
        request["objective"] = {writer.pick("minimize", "maximize"): " + ".join(terms)}
    for number in range(writer.rng.randint(0 if has_objective else 1, 3)):
        is_cost = writer.chance(0.4)
        rule = random_rule(writer, (lambda body: {"cost": body.quantity()}) if is_cost else None)
        if not is_cost or writer.chance(0.6):
            by_task = ["t0.weight"] * 9 if rule.get("for", "").startswith("t0 in tasks") else []
            rule["weight"] = writer.pick(1, 1, 2, 3, 10, 0, 0.25, "n", "tasks[0].weight", *by_task)
        if writer.chance(0.25):
            rule["priority"] = writer.pick(1, 1, 3)
        if writer.chance(0.7):
            rule["name"] = f"wish {number}"
        request["constraints"].insert(writer.rng.randint(0, len(request["constraints"])), rule)


def random_pin(rng, problem, witness):
    """Mostly the witness's values. A null leaves a variable free unless its domain has null."""
    values = [to_json(value) if rng.random() < 0.4 else None for value in witness]
    if isinstance(problem.domains[0], range) and rng.random() < 0.1:
        values[0] = 99
    shaped = problem.shaped(values)
    return {name: shaped[name] for name in rng.sample(list(shaped), min(2, len(shaped)))}


def without_unused_parts(request):
    words = set(re.findall(r"\w+", json.dumps({key: part for key, part in request.items() if key != "data"})))
    request["data"] = {name: value for name, value in request["data"].items() if name in words}
    return json.loads(json.dumps({key: part for key, part in request.items() if part}))
