"""Small problems whose instances and items can be cut out by name, for brute force to judge."""

from random import Random

from tests.oracle import brute_force

RULES = [
    "all_different(x[k] for k in GROUP)",
    "all_different(x[k] + k % 2 for k in GROUP if x[k] != 0)",
    "all_different((x[k] % 2, x[(k + 1) % 4] // 2) for k in GROUP)",
    "implies(x[g] > 0, all_different(x[k] for k in GROUP))",
    "no_overlap((x[k], 1 + k % 2) for k in GROUP)",
    "cumulative(((x[k], 2, 1 + k % 2) for k in GROUP), 3)",
    "sum(x[k] for k in GROUP) <= 3",
    "sum(x[k] for k in GROUP) >= 4",
    "x[GROUP[0]] < x[GROUP[1]]",
    "x[GROUP[0]] == x[GROUP[1]]",
    "not all_different(x[k] for k in GROUP)",
]
LESSONS = {
    "data": {"lessons": ["art", "gym", "law"]},
    "variables": {"slot": {"for": "l in lessons", "min": 1, "max": 3}},
    "constraints": [{"name": "clash", "expr": "all_different(slot[l] for l in lessons)"}],
}


def grouped_request(seed):
    """Each constraint has an instance for each of its groups of variables."""
    rng = Random(seed)
    request = {"data": {}, "variables": {"x": {"shape": [4], "min": 0, "max": 2}}, "constraints": []}
    for number, rule in enumerate(rng.sample(RULES, rng.randint(2, 4))):
        groups = [rng.sample(range(4), rng.choice([2, 3, 3, 4])) for _ in range(rng.randint(1, 3))]
        request["data"][f"groups{number}"] = groups
        expr = rule.replace("GROUP", f"groups{number}[g]")
        request["constraints"].append({"name": str(number), "for": f"g in range({len(groups)})", "expr": expr})
    request["pin"] = {"x": [rng.choice([None, None, None, rng.randrange(3)]) for _ in range(4)]}
    return request


def cut_down(request, conflict, *, to_items):
    """A grouped request with nothing but these instances and pins."""
    constraints, pins = [], [None] * 4
    for entry in conflict:
        if entry["constraint"] == "pin":
            position = int(entry["pointer"].rpartition("/")[2])
            pins[position] = request["pin"]["x"][position]
            continue
        expr = request["constraints"][int(entry["constraint"])]["expr"]
        if to_items and "items" in entry:
            expr = expr.replace(f"groups{entry['constraint']}[g]", str([item["k"] for item in entry["items"]]))
        constraints.append({"for": f"g in [{entry['at']['g']}]", "expr": expr})
    return request | {"constraints": constraints, "pin": {"x": pins}}


def infeasible(requests):
    return [request for request in requests if not brute_force(request)]


def without_each(members):
    return [members[:position] + members[position + 1 :] for position in range(len(members))]
