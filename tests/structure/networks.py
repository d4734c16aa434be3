"""Problems with a known shape."""

import random
from itertools import combinations, product

SOLVERS = ["tree", "cutset", "tree_decomposition", "variable_elimination"]


def colouring(count, edges, colours=3):
    return {
        "data": {"edges": [list(edge) for edge in edges]},
        "variables": {"c": {"shape": [count], "min": 1, "max": colours}},
        "constraints": [{"name": "differ", "for": "a, b in edges", "expr": "c[a] != c[b]"}],
    }


def grid_edges(rows, columns):
    cells = range(rows * columns)
    return [(i, i + 1) for i in cells if (i + 1) % rows] + [(i, i + rows) for i in cells[:-rows]]


def random_network(seed, *, is_forest):
    """A sparse request made of tables, and the cost of each of its solutions, from the highest priority down."""
    rng = random.Random(seed)
    names = [f"v{i}" for i in range(rng.randint(4, 8))]
    domains = {name: sorted(rng.sample(range(-3, 40), rng.randint(1, 3))) for name in names}
    if is_forest:
        scopes = [(name, rng.choice(names[:i])) for i, name in enumerate(names) if i and rng.random() < 0.8]
    else:
        scopes = rng.sample(list(combinations(names, 2)), rng.randint(2, len(names) + 2))
        scopes += [tuple(rng.sample(names, 3)) for _ in range(rng.randint(0, 2))]
    constraints = []
    for scope in scopes + [(name,) for name in rng.sample(names, 2)]:
        rows = list(product(*[domains[name] for name in scope]))
        table = {"scope": list(scope), "allowed": [list(row) for row in rows if rng.random() < 0.8] or [list(rows[0])]}
        if seed % 2 and rng.random() < 0.6:
            table |= {"weight": rng.randint(1, 3), "priority": rng.choice([0, 0, 1])}
        constraints.append(table)
    costs = {}
    for row in product(*domains.values()):
        values = dict(zip(names, row, strict=True))
        broken = [c for c in constraints if [values[name] for name in c["scope"]] not in c["allowed"]]
        if all("weight" in c for c in broken):
            costs[row] = tuple(sum(c["weight"] for c in broken if c["priority"] == level) for level in (1, 0))
    return {"variables": domains, "constraints": constraints}, costs
