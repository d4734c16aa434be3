"""Tests a propagator against its definition, on every assignment of many small domains.

Each trial draws the domains, holds each in one of the store's representations, and walks the whole search tree. At
every node no solution may be lost, the claimed consistency must hold, and fixed inputs must decide the rest.
"""

import random
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import Literal

from solver.engines.propagation.store import Store
from solver.model.domain import listed_domain
from solver.native.budget import Budget

FLAG = range(2)


@dataclass(frozen=True)
class Case:
    post: Callable  # (store, *variables)
    holds: Callable  # (*values)
    values: list  # for each variable, those that its domain is drawn from
    consistency: Literal["domain", "bounds", "none"] = "none"
    has_result: bool = False  # the other variables determine the last
    only_at_root: bool = False  # below it, the stronger reasoning may be resting
    only_small: bool = False


def check(case, trials=60):
    """Returns how many trials had a solution, and how many had an assignment that is none."""
    solvable = breakable = 0
    for seed in range(trials):
        generator = random.Random(seed)
        domains = [_draw(generator, list(values)) for values in case.values]
        store = Store(Budget())
        variables = [_add(store, generator, domain, case.only_small) for domain in domains]
        case.post(store, *variables)
        assignments = list(product(*domains))
        solutions = [values for values in assignments if case.holds(*values)]
        _walk(case, store, variables, solutions, generator)
        solvable += bool(solutions)
        breakable += len(solutions) < len(assignments)
    return solvable, breakable


def _draw(generator, values):
    if generator.random() < 0.4:
        first = generator.randrange(len(values))
        return values[first : first + generator.choice([2, 3, 3, 4])]
    return sorted(generator.sample(values, min(len(values), generator.choice([1, 2, 2, 3, 3, 4]))))


def _add(store, generator, domain, only_small):
    representation = "small" if only_small else generator.choice(["small", "small", "dense", "sparse", "listed"])
    if representation in ("small", "listed"):
        variable = store.add_domain(listed_domain(domain + [10**9] * (representation == "listed")))
    else:
        margin = generator.randrange(60, 70) if representation == "dense" else 10**6
        variable = store.add_range(domain[0] - margin, domain[-1] + margin)
    store.narrow(variable, domain[0], domain[-1])
    for value in set(range(domain[0], domain[-1])) - set(domain):
        store.discard(variable, value, value)
    assert store.values(variable) == domain
    return variable


def _walk(case, store, variables, solutions, generator):
    if not store.propagate():
        assert not solutions, "it failed where there is a solution"
        return
    domains = [store.values(variable) for variable in variables]
    _check_node(case, store, domains, solutions)
    undecided = [i for i, domain in enumerate(domains) if len(domain) > 1]
    if not undecided:
        assert solutions, f"it accepted {domains}"
        return
    assert not case.has_result or undecided != [len(variables) - 1], f"it left the result open in {domains}"
    i = generator.choice(undecided)
    chosen = generator.choice(domains[i])
    for is_equal in (True, False):
        store.push_level()
        (store.narrow if is_equal else store.discard)(variables[i], chosen, chosen)
        _walk(case, store, variables, [values for values in solutions if (values[i] == chosen) == is_equal], generator)
        store.pop_level()
        assert [store.values(variable) for variable in variables] == domains, "backtracking lost something"


def _check_node(case, store, domains, solutions):
    supported = [sorted({values[i] for values in solutions}) for i in range(len(domains))]
    assert all(set(needed) <= set(domain) for needed, domain in zip(supported, domains, strict=True)), "unsound"
    if case.only_at_root and store.depth:
        return
    if case.consistency == "domain":
        assert domains == supported
    elif case.consistency == "bounds":
        relaxed = [values for values in product(*(range(d[0], d[-1] + 1) for d in domains)) if case.holds(*values)]
        for i, domain in enumerate(domains):
            assert {domain[0], domain[-1]} <= {values[i] for values in relaxed}, f"a bound of {i} in {domains}"
