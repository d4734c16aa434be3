"""Requests about a round or about setups, which random expressions seldom make hard enough to tell much."""

from random import Random

from tests.oracle.interpreter import Problem
from tests.oracle.random_requests import without_unused_parts

FLAG = {"type": "boolean"}


def random_round(seed, *, size=700):
    return _within(size, _round, Random(seed))


def random_changeovers(seed, *, size=700):
    return _within(size, _changeovers, Random(seed))


def _within(size, write, rng):
    while Problem(request := write(rng)).size > size:
        pass
    return without_unused_parts(request)


def _round(rng):
    count = rng.choice([2, 3, 4, 4, 4, 5, 5, 6])
    ids = rng.choice([list(range(count))] * 2 + [rng.sample(range(-1, 9), count), rng.sample("abcdefg", count)])
    strays = [None, "z" if isinstance(ids[0], str) else 9] * (rng.random() < 0.2)
    stops = [{"id": key, "next": rng.sample(ids + strays, min(count, rng.randint(2, 4)))} for key in ids]
    for stop, successor in zip(stops, stops[1:] + stops[:1], strict=True):
        stop["next"] += [successor["id"]] * (rng.random() < 0.7)
    data = {"stops": stops, "ids": ids, "travel": {str(a): {str(b): rng.randint(0, 9) for b in ids} for a in ids}}
    domain = rng.choice(["s.next", "s.next", "[t for t in stops if t in s.next]", "[t for t in ids if t != s]", "ids"])
    variables = {"after": {"for": "s in stops", "values": domain}}
    wordings = ["circuit(after)"]
    if ids == list(range(count)):
        if rng.random() < 0.4:
            variables["after"] = {"shape": [count], "min": rng.choice([0, 0, -1]), "max": count - rng.choice([1, 1, 0])}
        wordings += [
            "circuit(after)",
            "circuit(after[i] for i in ids if after[i] != after[0] or i == 0)",
            "circuit([after[i] for i in ids[1:]] + [0])",
            "circuit([after[0]] + [after[max(i, 2) % len(ids)] for i in ids[1:]])",
        ]
    holds = rng.choice(wordings)
    request = {"data": data, "variables": variables, "constraints": [_used_somehow(rng, holds, variables)]}
    request["constraints"] += rng.choice(
        [
            [],
            ["all(after[s] != s for s in stops)"],
            ["after[ids[0]] != ids[0]"],
            ["sum(after[s] == s for s in stops) == 1"],
            [{"for": "s in stops", "expr": "after[s] != s", "weight": rng.randint(3, 12)}],
        ]
    )
    if rng.random() < 0.5:
        request["objective"] = {rng.choice(["minimize", "maximize"]): "sum(travel[s][after[s]] for s in stops)"}
    return request


def _changeovers(rng):
    count = rng.choice([2, 3, 3, 3, 4, 4])
    names = rng.choice([[0, 1, 2], [0, 1, 2], ["red", "blue", "rinse"], [7, 2]])
    unit = rng.choice([1, 1, 1, 1, 0.5])
    times = [[unit * rng.choice([0, 0, 0, 1, 1, 1, 2, 3, 5]) for _ in names] for _ in names]
    if names != [0, 1, 2] or rng.random() < 0.3:
        times = {str(a): dict(zip(map(str, names), row, strict=True)) for a, row in zip(names, times, strict=True)}
    tasks = [
        {"id": i, "kind": rng.choice(names), "length": rng.choice([0, 1, 1, 1, 1, 2, 2, 3 * unit])}
        | {"starts": rng.sample(range(-1, 3 * count), rng.randint(2, 4)), "release": rng.randint(0, 2 * count)}
        for i in range(count)
    ]
    data = {"tasks": tasks, "times": times, "kinds": [{"id": name} for name in names]}
    window = {"min": "t.release", "max": f"t.release + {rng.randint(1, 4)}"}
    domain = rng.choice([{"values": "t.starts"}, window, {"min": 0, "max": rng.randint(2, 7)}])
    variables = {"start": {"for": "t in tasks"} | domain}
    duration, kind, condition = "t.length", rng.choice(["t.kind", "by_id(kinds)[t.kind]"]), ""
    if rng.random() < 0.25:
        variables["length"] = {"min": rng.choice([-1, 0, 1, 1]), "max": 2}
        duration = rng.choice(["length", "(length if t.id % 2 else t.length)"])
    if rng.random() < 0.35:
        variables["kind"] = {"values": rng.choice(["kinds", "kinds + [None]", names[:2], [*names[1:], names[1] * 9]])}
        kind = rng.choice(["(kind if t.id == 1 else t.kind)", "(kind if t.id != 1 else t.kind)"])
    if rng.random() < 0.35:
        variables["on"] = {"for": "k in range(2)"} | FLAG
        condition = rng.choice([" if t.id > 1 or on[t.id]", " if on[t.id % 2]", " if on[0] or start[t] > 1"])
    arguments = f"((start[t], {duration}, {kind}) for t in tasks{condition}), setup=times"
    request = {"data": data, "variables": variables, "define": {"total": f"setup_time({arguments})"}}
    rules = [_used_somehow(rng, f"no_overlap({arguments})", variables)] * (rng.random() < 0.85)
    bounded = f"total {rng.choice(['<=', '<=', '==', '>=', '!='])} {rng.randint(0, 4)}"
    request["constraints"] = rules + [bounded] * (not rules or rng.random() < 0.25)
    rewards = " - 3 * sum(on)" if condition else ""
    goals = [{}, {"minimize": "total" + rewards}, {"minimize": "max(start) + total" + rewards}, {"maximize": "total"}]
    request["objective"] = rng.choice([*goals, {"minimize": "max(start) - min(start)" + rewards}])
    return request


def _used_somehow(rng, holds, variables):
    rule = rng.choice([holds] * 6 + [f"not {holds}", f"implies(flag, {holds})", f"flag == {holds}", None])
    if rule and "flag" in rule:
        variables["flag"] = FLAG
    return rule or {"name": "wish", "expr": holds, "weight": rng.choice([1, 4, 20])}
