"""Small requests with the global constraints that are decomposed."""

from random import Random


def random_globals(seed):
    rng = Random(seed)
    sizes, room = rng.choices(range(1, 5), k=3), rng.choices(range(2, 6), k=2)
    rules = [
        f"bin_packing(zip(x, {sizes}), {room})",
        f"bin_packing(((x[i], {sizes}[i] + p) for i in range(3) if p or i > 0), [{room[0]}, 2 + x[0]])",
        f"bin_packing(zip(x, {sizes}), [99, 99])",  # whose decomposition is a constant
        "value_precede([c[0], c[1]], 'red', 'blue')",
        "value_precede(x, 1, 0)",
        "regular(x, '0+ 1* | 1 0 .')",
        "regular([c[0], c[x[0]], c[1]], [(0, 'red', 1), (1, 'red', 0), (1, 'blue', 1), (1, 'blue', 0)], 0, [1])",
        "global_cardinality(x, [0, 1], [1 + p, x[0]], 2)",
        "global_cardinality((c[i] for i in range(2) if x[i]), ['red', 'blue'], [1, p])",
        "inverse([x[0], x[1]], [x[2], p + p * x[0]])",
        "lex_less([x[0], x[1]], [x[2], p])",
        "no_overlap_2d([(x[0], 0, 1, p), (x[1], x[2], 1.5, 1)] + [(1, 0.5, 1, 1) for _ in [0] if x[0]])",
    ]
    one, other, soft = rng.sample(rules, 3)
    wording = ["{} and {}", "not {} and {}", "p == {} and {}", "{} or not {}", "{} + {} == 1"][seed % 5]
    return {
        "variables": {
            "x": {"shape": [3], "min": 0, "max": 1},
            "c": {"shape": [2], "values": ["red", "blue"]},
            "p": {"type": "boolean"},
        },
        "constraints": [wording.format(one, other), {"expr": soft, "weight": 3}],
        "objective": {"minimize": "x[0] - 2 * x[1] + x[2] - p - (c[0] == 'blue')"},
    }
