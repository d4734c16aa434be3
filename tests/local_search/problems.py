"""Small generated problems of the kinds that local search is for."""

import random


def queens(n, *further_rules):
    rules = [
        "all_different(row)",
        "all_different(row[i] + i for i in range(n))",
        "all_different(row[i] - i for i in range(n))",
    ]
    return {
        "data": {"n": n},
        "variables": {"row": {"shape": ["n"], "min": 0, "max": "n - 1"}},
        "constraints": [*rules, *further_rules],
    }


def planted_colouring(vertex_count, colours, edge_count, seed=0):
    pairs = [[a, b] for a in range(vertex_count) for b in range(a) if a % colours != b % colours]
    return {
        "data": {"edges": random.Random(seed).sample(pairs, edge_count)},
        "variables": {"colour": {"shape": [vertex_count], "min": 1, "max": colours}},
        "constraints": [{"for": "a, b in edges", "expr": "colour[a] != colour[b]"}],
    }


def timetable(seed=0):
    draw = random.Random(seed)
    courses = [{"id": f"c{i}", "size": draw.choice([20, 40, 60]), "group": i % 3} for i in range(9)]
    return {
        "data": {
            "courses": courses,
            "slots": [{"id": 3 * day + hour, "day": day, "hour": hour} for day in range(3) for hour in range(3)],
            "rooms": [{"id": "small", "seats": 20}, {"id": "middle", "seats": 40}, {"id": "large", "seats": 60}],
        },
        "variables": {
            "slot": {"for": "c in courses for i in range(2)", "values": "slots"},
            "room": {"for": "c in courses for i in range(2)", "values": "rooms"},
        },
        "constraints": [
            "all_different((slot[c, i], room[c, i]) for c in courses for i in range(2))",
            {"for": "g in range(3)", "expr": "all_different(s for c in courses if c.group == g for s in slot[c])"},
            {"for": "c in courses for r in range(2)", "cost": "max(0, c.size - room[c, r].seats)"},
            {"for": "c in courses", "cost": "2 - count_distinct(s.day for s in slot[c])", "weight": 5},
            {"for": "c in courses", "cost": "count_distinct(room[c]) - 1"},
            {
                "for": "g in range(3) for d in range(3)",
                "cost": "gaps([any(s == t for c in courses if c.group == g for s in slot[c])"
                " for t in slots if t.day == d])",
            },
        ],
    }


def roster(staff_count=6, days=14, as_booleans=False):
    """Each day needs 2 early and 1 late, which 6 people can give within these rules."""
    variables = {"shift": {"for": "e in range(staff) for d in range(days)", "values": ["early", "late", None]}}
    define = {"on": {"for": "e in range(staff) for d in range(days) for s in kinds", "expr": "shift[e, d] == s"}}
    each = "e in range(staff)"
    rules = []
    if as_booleans:
        variables, define = {"on": {"for": define["on"]["for"], "type": "boolean"}}, {}
        rules = [{"for": f"{each} for d in range(days)", "expr": "sum(on[e, d]) <= 1"}]
    define["works"] = {"for": f"{each} for d in range(days)", "expr": "any(on[e, d, s] for s in kinds)"}
    rules += [
        {"for": f"{each} for d in range(days - 1)", "expr": "not (on[e, d, 'late'] and on[e, d + 1, 'early'])"},
        {"for": each, "expr": "all(n <= 4 for n in runs(works[e]))"},
        {"for": each, "expr": "all(n >= 2 for n in runs(works[e], edges=False))"},
        {"for": each, "expr": "all(n >= 2 for n in runs([not w for w in works[e]], edges=False))"},
        {"for": each, "expr": "days * 200 <= sum(480 * w for w in works[e]) <= days * 280"},
        {
            "for": "d in range(days) for s in kinds",
            "cost": "abs(sum(on[e, d, s] for e in range(staff)) - (2 if s == 'early' else 1))",
            "weight": 10,
        },
    ]
    data = {"staff": staff_count, "days": days, "kinds": ["early", "late"]}
    return {"data": data, "variables": variables, "define": define, "constraints": rules}


def job_shop(size=4, seed=0, scale=1):
    draw = random.Random(seed)
    jobs = [[[machine, scale * draw.randint(1, 9)] for machine in draw.sample(range(size), size)] for _ in range(size)]
    return {
        "data": {"jobs": jobs, "n": size},
        "variables": {"start": {"shape": ["n", "n"], "min": 0, "max": 9 * size * size * scale}},
        "constraints": [
            {"for": "j in range(n) for k in range(n - 1)", "expr": "start[j, k] + jobs[j][k][1] <= start[j, k + 1]"},
            {
                "for": "m in range(n)",
                "expr": "no_overlap((start[j, k], jobs[j][k][1])"
                " for j in range(n) for k in range(n) if jobs[j][k][0] == m)",
            },
        ],
        "objective": {"minimize": "max(start[j, n - 1] + jobs[j][n - 1][1] for j in range(n))"},
    }
