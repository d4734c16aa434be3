"""The global constraints that Arcwise's MiniZinc library passes on whole."""

from itertools import chain

from solver.flatzinc.integers import member
from solver.flatzinc.terms import FlatTerms
from solver.language.faults import ExpressionError, TooLargeError
from solver.language.selection import clamped
from solver.language.terms import FALSE, TRUE
from solver.model.globals.inverse import are_inverse
from solver.model.globals.regular import accepts
from solver.model.operators import LARGEST, Op


def all_different_except(terms: FlatTerms, items: list[int], exempt: range | frozenset[int]) -> int:
    presences = [terms.nodes.negation(member(terms, item, exempt)) for item in items]
    return terms.nodes.make(Op.ALL_DIFFERENT, items + presences, [len(items)], int(len(items) < 2), 1)


def distinct_count(terms: FlatTerms, items: list[int]) -> int:
    nodes = terms.nodes
    most = min(len(items), max(map(nodes.high, items)) - min(map(nodes.low, items)) + 1) if items else 0
    return nodes.make(Op.COUNT_DISTINCT, items, [len(items)], min(1, most), most)


def disjunctive(terms: FlatTerms, starts: list[int], durations: list[int], presences: list[int]) -> int:
    tasks = list(zip(starts, _not_negative(terms, durations), presences, strict=True))
    return terms.nodes.make(Op.NO_OVERLAP, chain.from_iterable(tasks), (), int(len(tasks) < 2), 1)


def cumulative(
    terms: FlatTerms, starts: list[int], durations: list[int], demands: list[int], presences: list[int], capacity: int
) -> int:
    nodes = terms.nodes
    every = zip(starts, _not_negative(terms, durations), _not_negative(terms, demands), presences, strict=True)
    tasks = [task for task in every if all(map(nodes.high, task[1:]))]
    if sum(nodes.high(demand) for _, _, demand, _ in tasks) > LARGEST // 2:
        raise TooLargeError
    if not tasks:
        return nodes.at_least(capacity, 0)
    return nodes.make(Op.CUMULATIVE, [*chain.from_iterable(tasks), capacity], (), 0, 1)


def _not_negative(terms: FlatTerms, amounts: list[int]) -> list[int]:
    for amount in amounts:
        terms.confine(amount, 0, LARGEST)
    return [clamped(terms.nodes, amount, 0, LARGEST) for amount in amounts]


def subcircuit(terms: FlatTerms, successors: list[int], first: int) -> int:
    """The stops are numbered from `first`."""
    positions, last = [terms.sum([1], [node], -first) for node in successors], len(successors) - 1
    for position in positions:
        terms.confine(position, 0, last)
    return terms.nodes.make(
        Op.CIRCUIT, [clamped(terms.nodes, each, 0, last) for each in positions], (), int(last < 1), 1
    )


def circuit(terms: FlatTerms, successors: list[int], first: int) -> int:
    for stop, node in enumerate(successors, first):
        terms.require(terms.nodes.negation(terms.nodes.equal(node, stop)))
    return subcircuit(terms, successors, first)


def table(terms: FlatTerms, columns: list[int], entries: list[int]) -> int:
    if not columns or len(entries) % len(columns):
        raise ExpressionError(f"{len(entries)} entries do not make rows of {len(columns)}")
    key = id(entries), *((terms.nodes.low(column), terms.nodes.high(column)) for column in columns)
    graph, open_columns = terms.nodes.graph, [column for column in columns if not terms.nodes.is_fixed(column)]
    if key in terms.memo:  # the same rows, over other variables
        return terms.nodes.make(Op.TABLE, open_columns, terms.memo[key], 0, 1)
    rows = zip(*[map(int, entries)] * len(columns), strict=True)
    holds: int = terms.build.table(columns, rows)
    if len(open_columns) > 1 and holds >= 0:
        terms.memo[key] = graph.parameters_of(holds)
    return holds


def regular(
    terms: FlatTerms,
    items: list[int],
    symbols: range,
    entries: list[int],
    start: int,
    accepting: range | frozenset[int],
) -> int:
    """`entries` has a row for each state from 1, and a column for each symbol. State 0 is failure."""
    width = symbols.stop - symbols.start if isinstance(symbols, range) else 0
    if width < 1 or len(entries) % width:
        raise ExpressionError("the symbols must be a range, and the transitions have a column for each")
    following = {(1 + i // width, symbols.start + i % width): to for i, to in enumerate(entries) if to}
    return accepts(terms.build, items, following, start, accepting)


def inverse(terms: FlatTerms, forth: list[int], forth_first: int, back: list[int], back_first: int) -> int:
    return are_inverse(terms.build, dict(enumerate(forth, forth_first)), dict(enumerate(back, back_first)))


def lex_less(terms: FlatTerms, lefts: list[int], rights: list[int], or_equal: bool) -> int:
    nodes = terms.nodes
    holds = TRUE if len(lefts) < len(rights) + or_equal else FALSE
    for pair in reversed(list(zip(lefts, rights, strict=False))):
        if all(map(nodes.is_boolean, pair)):
            at_most, less = nodes.implication(*pair), nodes.both(nodes.negation(pair[0]), pair[1])
        else:
            at_most, less = (terms.compare([1, -1], list(pair), limit, "<=") for limit in (0, -1))
        holds = nodes.both(at_most, nodes.any_of([less, holds]))
    return holds
