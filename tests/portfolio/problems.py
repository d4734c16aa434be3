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


def chains(count, length):
    """Independent paths to colour, each with very many solutions."""
    each = f"c in range({count}) for i in range({length})"
    return {
        "variables": {"x": {"shape": [count, length], "min": 0, "max": 5}},
        "constraints": [{"for": f"{each} if i > 0", "expr": "x[c, i - 1] != x[c, i]"}],
        "objective": {"minimize": f"sum(x[c, i] * (1 + (c + i) % 3) for {each})"},
    }


def market_split(rows, columns, seed=0):
    """Cornuéjols and Dawande's: the linear relaxation has no slack, and branching takes hours to show some."""
    random = Random(seed)
    return {
        "data": {"demand": [[random.randrange(100) for _ in range(columns)] for _ in range(rows)]},
        "variables": {"x": {"shape": [columns], "min": 0, "max": 1}, "slack": {"shape": [rows], "min": 0, "max": 5000}},
        "constraints": [
            {
                "for": f"r in range({rows})",
                "expr": f"sum(demand[r][c] * x[c] for c in range({columns})) + slack[r] == sum(demand[r]) // 2",
            }
        ],
        "objective": {"minimize": "sum(slack)"},
    }


def ripples(count):
    """A bowl of reals with a local optimum near every integer point."""
    return {
        "variables": {"x": {"shape": [count], "type": "real", "min": -5, "max": 5}},
        "objective": {"minimize": "sum(v * v - 10 * cos(6.28 * (v - 1)) for v in x)"},
    }
