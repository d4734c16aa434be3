"""Sorts a model's conditions and costs into what routes keep or price by themselves, and the side constraints."""

from collections import Counter

from solver.analysis.fleets import FleetRouting
from solver.engines.local_search.specialists.fleet.conditions import Conditions
from solver.engines.local_search.specialists.fleet.costs import Costs
from solver.engines.local_search.specialists.fleet.rules import Rules
from solver.model.conjuncts import conjuncts, hard_conjuncts
from solver.model.fleet import Measure
from solver.model.model import Model
from solver.model.operators import NO_NODE
from solver.model.precedences import linear_form
from solver.native.budget import Budget

_LARGEST_LEVEL_RATIO = 1e9  # a float must still hold the level below
_HARD_FACTOR = 10


def read_rules(model: Model, routing: FleetRouting, budget: Budget) -> Rules:
    rules, levels = Rules(model, routing), _terms_by_level(model)
    conditions, costs = Conditions(rules), Costs(rules)
    above_all, *rules.level_weights = _weights(model, levels)
    rules.hard_price = _HARD_FACTOR * above_all
    _keep_relaxed(rules, conditions, levels[0])
    for literal in hard_conjuncts(model, True):
        budget.spend(64)
        if not conditions.keep(literal):
            rules.side_conditions.append(literal)
    for level, (terms, weight) in enumerate(zip(levels, rules.level_weights, strict=True)):
        costs.price_durations(terms, weight)
        for node, coefficient in terms.items():
            budget.spend(64)
            if coefficient and not costs.price(node, coefficient * weight):
                rules.side_costs.append((node, coefficient, level))
    return rules


def _terms_by_level(model: Model) -> list[Counter[int]]:
    instances, levels = model.instances, [Counter[int]() for _ in model.priorities]
    columns = (each.to_list() for each in (instances.amount, instances.weight, instances.level))
    for amount, weight, level in zip(*columns, strict=True):
        if amount != NO_NODE:
            levels[level].update(linear_form(model.graph, amount, weight)[0])
    return levels


def _weights(model: Model, levels: list[Counter[int]]) -> list[float]:
    """One above the first level, and then each level's."""
    weights = [1.0]
    for terms, scale in zip(levels[::-1], model.scales[::-1], strict=True):
        spans = ((coefficient, *model.graph.bounds_of(node)) for node, coefficient in terms.items())
        reach = sum(abs(coefficient) * (upper - lower) for coefficient, lower, upper in spans)
        weights.insert(0, min(weights[0] * min(1 + reach, _LARGEST_LEVEL_RATIO * scale), 1e200))
    return weights


def _keep_relaxed(rules: Rules, conditions: Conditions, terms: Counter[int]) -> None:
    """Under `relax` each condition is a cost on the first level, even the numbering. Routes still keep theirs."""
    graph, figures = rules.model.graph, rules.routing.figures
    leaves = (leaf for node in terms for leaf in rules.terms.leaves(node) or ())
    if any(leaf in figures and figures[leaf].measure == Measure.MISNUMBERED for leaf in leaves):
        for node, coefficient in list(terms.items()):
            is_breach = coefficient > 0 and graph.bounds_of(node) == (0, 1)
            if is_breach and all([conditions.keep(part) for part in conjuncts(graph, [~node], True)]):
                del terms[node]
