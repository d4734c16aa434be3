"""Answers found by trying every assignment."""

import json
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache

from tests.oracle.interpreter import Problem
from tests.oracle.values import from_json, identity, to_json

PROBLEM_KEYS = ("data", "variables", "define", "constraints", "objective", "pin")


@dataclass(frozen=True)
class Scored:
    """An assignment and its worth, in the form of a result. Of two solutions the lower `rank` is the better."""

    solution: dict
    feasible: bool
    objective: int | float
    levels: list
    costs: dict  # by the constraint's name, or its pointer if it has none
    broken: list  # the pointer of each hard instance that fails, pins aside
    rank: tuple


def scored(problem, assignment, verdict):
    costs = defaultdict(int)
    for index, cost in verdict.costs.items():
        costs[problem.constraints[index].get("name", f"/constraints/{index}")] += cost
    return Scored(
        solution=problem.shaped(assignment),
        feasible=verdict.feasible,
        objective=to_json(verdict.objective),
        levels=[{"priority": priority, "cost": to_json(verdict.levels[priority])} for priority in problem.priorities],
        costs={name: to_json(cost) for name, cost in costs.items()},
        broken=[f"/constraints/{index}" for index, *_ in verdict.broken if index != "pin"],
        rank=problem.rank(verdict),
    )


def every_assignment(request):
    """Each assignment, scored, whether it is a solution or not."""
    problem = Problem(request)
    return [scored(problem, assignment, problem.judge(assignment)) for assignment in problem.assignments()]


def score(request, solution):
    """One complete assignment, scored. The model may be of any size."""
    problem = Problem(request)
    values = problem.flattened(from_json(solution))
    assignment = [member(domain, values[index]) for index, domain in enumerate(problem.domains)]
    return scored(problem, assignment, problem.judge(assignment))


def member(domain, value):
    found = [value] if isinstance(domain, range) and value in domain else [v for v in domain if identity(v) == value]
    assert found, f"{value!r} is not in its domain"
    return found[0]


def remembered(function):
    """Many solvers and settings are run on one problem, which need be enumerated only once."""
    cached = lru_cache(maxsize=256)(lambda text: function(json.loads(text)))
    return lambda request: cached(json.dumps({key: request[key] for key in PROBLEM_KEYS if key in request}))


@remembered
def brute_force(request):
    """Every solution, best first."""
    problem = Problem(request)
    verdicts = ((assignment, problem.judge(assignment, thorough=False)) for assignment in problem.assignments())
    solutions = [scored(problem, assignment, verdict) for assignment, verdict in verdicts if verdict.feasible]
    return sorted(solutions, key=lambda solution: solution.rank)


@remembered
def arc_consistent_domains(request):
    """The largest domains that every hard instance supports, shaped as a solution; None if one is empty."""
    problem = Problem(request)
    box, broken_at = set(), defaultdict(set)
    for assignment in problem.assignments():
        point = tuple(map(identity, assignment))
        box.add(point)
        for instance in problem.judge(assignment).broken:
            broken_at[instance].add(point)
    size_before = None
    while len(box) != size_before:
        size_before = len(box)
        for points in broken_at.values():
            box = smallest_box(box - points, within=box)
    if not box:
        return None
    columns = zip(*box, strict=True)
    return problem.shaped([sorted(set(column), key=lambda value: (value is not None, value)) for column in columns])


def smallest_box(points, within):
    if not points:
        return set()
    sides = [set(column) for column in zip(*points, strict=True)]
    return {point for point in within if all(map(set.__contains__, sides, point))}
