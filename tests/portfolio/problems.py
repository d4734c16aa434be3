"""Seeded problems that no engine settles at once."""

from random import Random


def job_shop(jobs, machines, seed=0):
    random = Random(seed)
    data = {
        "machine": [random.sample(range(machines), machines) for _ in range(jobs)],
        "length": [[random.randint(1, 99) for _ in range(machines)] for _ in range(jobs)],
    }
    each = f"j in range({jobs}) for k in range({machines})"
    return {
        "data": data,
        "variables": {"start": {"shape": [jobs, machines], "min": 0, "max": 99 * jobs * machines}},
        "constraints": [
            {"for": f"{each} if k > 0", "expr": "start[j, k - 1] + length[j][k - 1] <= start[j, k]"},
            {
                "for": f"m in range({machines})",
                "expr": f"no_overlap((start[j, k], length[j][k]) for {each} if machine[j][k] == m)",
            },
        ],
        "objective": {"minimize": f"max(start[j, k] + length[j][k] for {each})"},
    }


def seating(guests, tables, seed=0):
    """Soft colouring of a dense graph: solutions are everywhere, and no bound comes near them."""
    random = Random(seed)
    feuds = [[a, b, random.randint(1, 9)] for a in range(guests) for b in range(a) if random.random() < 0.5]
    return {
        "data": {"feuds": feuds},
        "variables": {"table": {"shape": [guests], "min": 1, "max": tables}},
        "constraints": [{"for": "a, b, w in feuds", "expr": "table[a] != table[b]", "weight": "w"}],
    }


def queens(n):
    return {
        "variables": {"row": {"shape": [n], "min": 0, "max": n - 1}},
        "constraints": [f"all_different(row[i] + {slope} * i for i in range({n}))" for slope in (-1, 0, 1)],
    }
