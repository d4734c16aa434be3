import random

import pytest

from solver.engines.propagation.store import Store
from solver.model.domain import listed_domain, range_domain
from solver.native.budget import Budget

DOMAINS = {
    "small": range_domain(-20, 43),
    "dense": range_domain(-70, 200),
    "dense and listed": listed_domain(range(-70, 200, 3)),
    "sparse and listed": listed_domain([-(10**12), *range(0, 60, 2), 10**12]),
    "wide": range_domain(-(2**53), 2**53),
}


@pytest.mark.parametrize("name", DOMAINS)
def test_narrowing_and_backtracking_match_a_set(name):
    generator, store = random.Random(1), Store(Budget())
    x = store.add_domain(DOMAINS[name])
    if name == "wide":
        store.narrow(x, -70, 200)
    levels = [set(store.values(x))]
    for _ in range(1500):
        members = levels[-1]
        if len(levels) > 1 and (len(members) < 3 or generator.random() < 0.35):
            store.pop_level()
            levels.pop()
        else:
            store.push_level()
            low = generator.choice(sorted(members)) - generator.randrange(2)
            high = low + generator.choice([0, 0, 0, 5, 50])
            is_kept = generator.random() < 0.1
            left = {value for value in members if (low <= value <= high) == is_kept}
            assert (store.narrow if is_kept else store.discard)(x, low, high) == bool(left)
            levels.append(left)
        if levels[-1]:
            assert store.values(x) == sorted(levels[-1])
            assert store.size(x) == len(levels[-1])
            assert [value for low, high in store.ranges(x) for value in range(low, high + 1)] == store.values(x)


def test_a_hole_in_a_wide_domain_leaves_two_ranges():
    store = Store(Budget())
    x = store.add_range(-(2**53), 2**53)
    store.discard(x, 7, 8)
    assert store.ranges(x) == [(-(2**53), 6), (9, 2**53)]
    assert store.size(x) == 2**54 - 1
