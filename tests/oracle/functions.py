"""The language's functions, each written as its definition, on plain values."""

import itertools
import math
import operator
import re

from tests.oracle.values import UNDEFINED, Family, identity, is_missing, look_up, spelling, truth, whole_if_possible


def aggregate(combine):
    def apply(items):
        items = list(items)
        return UNDEFINED if any(map(is_missing, items)) else whole_if_possible(combine(items))

    return apply


def extreme(choose):
    def apply(*arguments, default=UNDEFINED):
        items = list(arguments[0] if len(arguments) == 1 else arguments)
        if any(map(is_missing, items)):
            return UNDEFINED
        return choose(items, key=identity, default=default)

    return apply


def count(items, value):
    items, value = identity(list(items)), identity(value)
    return UNDEFINED if UNDEFINED in (items, value) else items.count(value)


def count_distinct(items):
    items = identity(list(items))
    return UNDEFINED if items is UNDEFINED else len(set(items))


def all_different(items):
    items = list(items)
    return count_distinct(items) == len(items)


def cumulative(tasks, capacity):
    tasks = [list(task) for task in tasks]
    if is_missing(capacity) or any(is_missing(part) for task in tasks for part in task):
        return False
    changes = {time for start, duration, _ in tasks for time in (start, start + duration)}
    loads = [sum(need for start, duration, need in tasks if start <= time < start + duration) for time in changes]
    return max([0, *loads]) <= capacity


def no_overlap(tasks, setup=None):
    if setup is None:
        return cumulative([[start, duration, 1] for start, duration in tasks], 1)
    changes = changeovers(tasks, setup)
    return changes is not UNDEFINED and all(time <= gap for time, gap in changes)


def setup_time(tasks, setup):
    changes = changeovers(tasks, setup)
    return UNDEFINED if changes is UNDEFINED else whole_if_possible(sum(time for time, _ in changes))


def changeovers(tasks, times):
    """From each task that takes time to the next: the setup time, and the time that lies between them."""
    tasks = [list(task) for task in tasks]
    if any(is_missing(start) or is_missing(duration) or kind is UNDEFINED for start, duration, kind in tasks):
        return UNDEFINED
    in_order = sorted((task for task in tasks if task[1] > 0), key=lambda task: task[0])
    changes = [(look_up(times, [a[2], b[2]]), b[0] - a[0] - a[1]) for a, b in itertools.pairwise(in_order)]
    return UNDEFINED if any(is_missing(time) for time, _ in changes) else changes


def circuit(after):
    entries = after.entries if isinstance(after, Family) else after if isinstance(after, dict) else enumerate(after)
    following = {spelling(stop): spelling(successor) for stop, successor in dict(entries).items()}
    if sorted(following.values()) != sorted(following):
        return False
    visited = {stop for stop, successor in following.items() if successor != stop}
    reached = set(list(visited)[:1])
    for _ in visited:
        reached |= {following[stop] for stop in reached}
    return reached == visited


def bin_packing(items, capacities):
    items, capacities = list(items), list(capacities)
    loads = [sum(size for place, size in items if place == i) for i in range(len(capacities))]
    return all(0 <= place < len(loads) for place, _ in items) and all(map(operator.le, loads, capacities))


def global_cardinality(items, values, least, most=None):
    items, limits = list(items), [least, least if most is None else most]
    least, most = (each if isinstance(each, list) else [each] * len(values) for each in limits)
    return all(low <= count(items, value) <= high for value, low, high in zip(values, least, most, strict=True))


def no_overlap_2d(rectangles):
    return not any(
        max(x, u) < min(x + width, u + other_width) and max(y, v) < min(y + height, v + other_height)
        for (x, y, width, height), (u, v, other_width, other_height) in itertools.combinations(rectangles, 2)
    )


def regular(items, rule, start=None, accepting=()):
    """A pattern's values must be single characters."""
    if isinstance(rule, str):
        return re.fullmatch(rule.replace(" ", ""), "".join(map(str, items))) is not None
    states = {start}
    for item in items:
        states = {target for source, value, target in rule if source in states and value == item}
    return not states.isdisjoint(accepting)


def stretches(items):
    return [(value, len(list(group))) for value, group in itertools.groupby(map(truth, items))]


def runs(items, edges=True):
    return [length for value, length in stretches(items)[slice(None) if edges else slice(1, -1)] if value]


def gaps(items):
    return sum(length for value, length in stretches(items)[1:-1] if not value)


def distinct(items):
    first_seen = {}
    for item in items:
        first_seen.setdefault(identity(item), item)
    return list(first_seen.values())


def get(fields, key, default=None):
    return UNDEFINED if is_missing(fields) or key is UNDEFINED else fields.get(spelling(key), default)


def rows(function):
    return lambda *arguments, **options: [list(row) for row in function(*arguments, **options)]


def on_list(function, otherwise=UNDEFINED):
    """The function, which gives `otherwise` when its list is itself undefined."""
    return lambda items, *rest, **options: otherwise if is_missing(items) else function(items, *rest, **options)


FUNCTIONS = {
    "range": lambda *bounds: list(range(*bounds)),
    "set": distinct,
    "sorted": lambda items, reverse=False: sorted(items, key=identity, reverse=reverse),
    "round": lambda *arguments: whole_if_possible(round(*arguments)),
    "floor": math.floor,
    "ceil": math.ceil,
    "by_id": lambda records: {spelling(record): record for record in records},
    "len": on_list(lambda items: len(list(items))),
    "list": list,
    "enumerate": rows(enumerate),
    "zip": rows(zip),
    "combinations": rows(itertools.combinations),
    "product": rows(itertools.product),
    "sum": on_list(aggregate(sum)),
    "prod": on_list(aggregate(math.prod)),
    "min": on_list(extreme(min)),
    "max": on_list(extreme(max)),
    "abs": lambda number: UNDEFINED if is_missing(number) else abs(number),
    "all": on_list(lambda items: all(map(truth, items)), False),
    "any": on_list(lambda items: any(map(truth, items)), False),
    "implies": lambda premise, conclusion: not truth(premise) or truth(conclusion),
    "count": on_list(count),
    "count_distinct": on_list(count_distinct),
    "gaps": gaps,
    "runs": runs,
    "all_different": on_list(all_different, False),
    "no_overlap": no_overlap,
    "cumulative": cumulative,
    "setup_time": setup_time,
    "bin_packing": bin_packing,
    "global_cardinality": global_cardinality,
    "inverse": lambda forth, back: sorted(enumerate(forth)) == sorted((i, j) for j, i in enumerate(back)),
    "lex_less": lambda a, b: list(a) < list(b),
    "no_overlap_2d": no_overlap_2d,
    "regular": regular,
    "value_precede": lambda items, a, b: b not in list(items) or a in list(items)[: list(items).index(b)],
    "circuit": on_list(circuit, False),
}

METHODS = {
    "get": get,
    "keys": list,
    "values": lambda fields: list(fields.values()),
    "items": rows(dict.items),
}
