"""What the checker found, in the user's terms."""

from collections.abc import Iterable
from fractions import Fraction
from math import isfinite
from typing import Any

from solver.check.checker import Checker
from solver.check.items import Items
from solver.check.messages import message_of
from solver.model.model import Cost, Model
from solver.model.operators import CONNECTIVES, REAL_COMPARISONS, Op

MOST_VIOLATIONS = 10_000


def figure(model: Model, total: Any, level: int) -> int | float:
    """A level's total in the user's unit."""
    if model.has_reals:
        return float(total) + 0.0
    exact = Fraction(total, model.scales[level])
    return exact.numerator if exact.denominator == 1 else float(exact)


def objective_of(model: Model, cost: Cost) -> int | float:
    return figure(model, -cost[-1] if model.is_maximised else cost[-1], len(cost) - 1)


def levels_of(model: Model, cost: Cost) -> list[dict[str, Any]]:
    return [
        {"priority": priority, "cost": figure(model, cost[level], level)}
        for level, priority in enumerate(model.priorities[:-1])
    ]


def costs_by_constraint(checker: Checker, costly: Iterable[int]) -> dict[str, int | float]:
    """Every soft constraint, even one that costs nothing. Those that share a name are added up."""
    model, instances = checker.model, checker.model.instances
    totals: dict[tuple[str, int], Any] = {}
    for instance in costly:
        if (source := instances.source_of(instance)).is_soft:
            key = (source.name, checker.level_of(instance))
            totals[key] = totals.get(key, 0) + checker.cost_of(instance)
    costs: dict[str, int | float] = {source.name: 0 for source in instances.sources if source.is_soft}
    for (name, level), total in totals.items():
        costs[name] += figure(model, total, level)
    return costs


def violations(
    checker: Checker, items: Items, broken: list[int], costly: list[int], *, with_past: bool = True
) -> list[dict[str, Any]]:
    """The hard ones first, then those that the past alone breaks, and no more than MOST_VIOLATIONS."""
    model, instances = checker.model, checker.model.instances

    def violation(instance: int, *, is_hard: bool) -> dict[str, Any]:
        colliding = items.colliding(instance, is_cost=not is_hard)
        return describe(model, instance, colliding, items.figure(instance, checker.evaluator)) | {"hard": is_hard}

    found = [violation(instance, is_hard=True) for instance in broken[:MOST_VIOLATIONS]]
    for instance, colliding in items.excused.items() if with_past else ():
        if len(found) < MOST_VIOLATIONS:
            described = describe(model, instance, colliding, items.figure(instance, checker.evaluator))
            found.append(described | {"hard": False, "cost": 0, "past": True})
    for instance in costly:
        if len(found) < MOST_VIOLATIONS and instances.source_of(instance).is_soft:
            cost = figure(model, checker.cost_of(instance), checker.level_of(instance))
            found.append(violation(instance, is_hard=False) | {"cost": cost})
    return found


def describe(model: Model, instance: int, items: list[dict[str, Any]], measured: dict[str, Any]) -> dict[str, Any]:
    """`measured` is the instance's `actual` and `limit`, or is empty."""
    described = model.instances.describe(instance) | measured
    if items:
        described["items"] = items
    if (message := message_of(model.instances.source_of(instance), described["at"], measured)) is not None:
        described["message"] = message
    return described


def max_violation(checker: Checker) -> float | None:
    """How far the worst hard instance is from holding exactly. None if one is undefined."""
    distances: dict[tuple[int, bool], float] = {}
    conditions = set(checker.model.instances.condition.to_list())
    worst = max((_distance(checker, condition, True, distances) for condition in conditions), default=0.0)
    return worst if isfinite(worst) else None


def _distance(checker: Checker, node: int, wanted: bool, known: dict[tuple[int, bool], float], depth: int = 0) -> float:
    """A discrete condition that fails counts as 1."""
    if (node, wanted) in known:
        return known[node, wanted]
    graph, value_of = checker.model.graph, checker.evaluator.value_of
    op, children = graph.op_of(node), graph.children_of(node)
    holds = bool(value_of(node)) == wanted
    distance = 0.0 if holds else 1.0
    if op in CONNECTIVES and depth < 200:
        parts = [_distance(checker, child, wanted != (op == Op.NOT), known, depth + 1) for child in children]
        distance = max(parts) if (op == Op.AND) == wanted else min(parts)
    elif op in REAL_COMPARISONS and (wanted or not holds):
        difference = value_of(children[0])
        excess = abs(difference) if op == Op.REAL_EQUAL else difference if op == Op.REAL_AT_MOST else -difference
        distance = (
            max(0.0, excess if wanted else checker.model.tolerance - excess) if isfinite(excess) else float("inf")
        )
    known[node, wanted] = distance
    return distance
