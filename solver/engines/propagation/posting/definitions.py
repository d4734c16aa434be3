"""Posts "this variable equals this node", for each operator but the comparisons."""

from itertools import product
from math import prod

from solver.engines.propagation.marks import WIDEST_MARKED
from solver.engines.propagation.posting.global_constraints import define_global, define_setup_time
from solver.engines.propagation.posting.tabulator import table_of
from solver.engines.propagation.posting.terms import StoreTerms
from solver.engines.propagation.propagators.arithmetic import (
    Absolute,
    Extremum,
    Multiplication,
    Quotient,
    Remainder,
    Square,
)
from solver.engines.propagation.propagators.calendars import IsOpen, Pause
from solver.engines.propagation.propagators.counts import CountDistinct
from solver.engines.propagation.propagators.element import Element, Lookup
from solver.engines.propagation.propagators.evaluated import Evaluated
from solver.engines.propagation.propagators.linear import LongTotal, Total
from solver.engines.propagation.propagators.sequences import LONGEST_RUNS, Gaps, Runs
from solver.engines.propagation.propagators.table import BinaryTable, CompactTable
from solver.model.globals.catalog import NATIVE
from solver.model.operators import NO_NODE, Op, UnknownOperatorError
from solver.native.memory import Int64Vector

_FUNCTIONS = {Op.ABS: Absolute, Op.PRODUCT: Multiplication, Op.DIVIDE: Quotient, Op.MODULO: Remainder}
_ON_CALENDARS = {Op.OPEN: IsOpen, Op.PAUSE: Pause}
_FEWEST_LONG_TERMS = 24
_MOST_LOOKUP_ROWS = 4096
_COST_OF_A_ROW = 40  # against the tabulator's allowance


def define(terms: StoreTerms, node: int, result: int) -> None:
    store, op = terms.store, terms.graph.op_of(node)
    children, parameters = terms.parts_of(node)
    if op in (Op.LINEAR, Op.TUPLE):
        _define_total(terms, *terms.linear(node), result, op == Op.TUPLE)
    elif op in (Op.AND, Op.OR):
        flip = op == Op.AND
        literals, any_holds = [terms.literal(child) ^ flip for child in children], (2 * result + 1) ^ flip
        terms.clauses += [[*literals, any_holds ^ 1], *([literal ^ 1, any_holds] for literal in literals)]
    elif op in (Op.MIN, Op.MAX):
        Extremum(store, [terms.item(child) for child in children], result, 1 if op == Op.MAX else -1)
    elif op == Op.PRODUCT and children[0] == children[1]:
        Square(store, [terms.variable(children[0]), result])
    elif op in _FUNCTIONS:
        _FUNCTIONS[op](store, [*terms.variables(children), result])
    elif op == Op.LOOKUP:
        _define_lookup(terms, node, result)
    elif op == Op.ELEMENT:
        Element(store, terms.marks, terms.variable(children[0]), terms.variables(children[1:]), result)
    elif op == Op.TABLE:
        rows = table_of(terms.graph, node, parameters[1] * len(children))
        post_table(terms, terms.variables(children), rows, 2 * result + 1)
    elif op == Op.COUNT_DISTINCT:
        items, present = terms.variables(children[: parameters[0]]), terms.variables(children[parameters[0] :])
        CountDistinct(store, items, present or [terms.true] * len(items), result)
    elif op == Op.GAPS:
        Gaps(store, terms.variables(children), result)
    elif op == Op.RUNS and len(children) <= LONGEST_RUNS:
        costs = terms.graph.table_of(node, len(children) + 1)
        Runs(store, terms.variables(children), costs, parameters[1] != 0, result)
    elif op == Op.RUNS:
        Evaluated(store, terms.tabulator.evaluator, node, terms.variables(children), result)
    elif op == Op.SETUP_TIME:
        define_setup_time(terms, node, result)
    elif op in _ON_CALENDARS:
        _ON_CALENDARS[op](store, [*terms.variables(children), result], terms.graph.tables, parameters[0])
    elif op in NATIVE:
        define_global(terms, node, result)
    else:
        raise UnknownOperatorError(op)


def add_total(terms: StoreTerms, coefficients: dict[int, int], constant: int) -> int:
    """A variable that equals the sum."""
    if not constant and list(coefficients.values()) == [1]:
        return next(iter(coefficients))
    least = most = constant
    for variable, coefficient in coefficients.items():
        terms.store.budget.spend(32)
        low, high = sorted(coefficient * bound for bound in terms.store.bounds(variable))
        least, most = least + low, most + high
    total = terms.add(NO_NODE, least, most)
    _define_total(terms, coefficients, constant, total)
    return total


def _define_total(
    terms: StoreTerms, coefficients: dict[int, int], constant: int, total: int, by_value: bool = False
) -> None:
    if len(coefficients) >= _FEWEST_LONG_TERMS:
        LongTotal(terms.store, coefficients, constant, total, None)
    else:
        by_value = by_value or (len(coefficients) <= 2 and terms.store.size(total) <= WIDEST_MARKED)
        Total(terms.store, coefficients, constant, total, terms.marks if by_value else None)


def post_table(terms: StoreTerms, scope: list[int], rows: Int64Vector, literal: int) -> None:
    """The literal is true exactly when the variables form a row."""
    if len(set(scope)) < len(scope):
        scope, rows = _merge_repeated_columns(scope, rows)
    if len(scope) == 2 and literal >> 1 == terms.true and all(map(terms.store.is_small, scope)):
        BinaryTable(terms.store, scope, rows, literal & 1 == 1)
    else:
        CompactTable(terms.store, scope, rows, literal >> 1, literal & 1)


def _merge_repeated_columns(scope: list[int], rows: Int64Vector) -> tuple[list[int], Int64Vector]:
    entries, merged = rows.to_list(), Int64Vector()
    for start in range(0, len(entries), len(scope)):
        row: dict[int, int] = {}
        cells = zip(scope, entries[start : start + len(scope)], strict=True)
        if all(row.setdefault(variable, value) == value for variable, value in cells):
            for value in row.values():
                merged.push(value)
    return list(dict.fromkeys(scope)), merged


def _define_lookup(terms: StoreTerms, node: int, result: int) -> None:
    (index,), (offset, first) = terms.parts_of(node)
    if terms.graph.op_of(index) != Op.TUPLE or not _define_grid_lookup(terms, node, result):
        Lookup(terms.store, terms.marks, terms.variable(index), terms.graph.tables, offset - first, result)


def _define_grid_lookup(terms: StoreTerms, node: int, result: int) -> bool:
    """`travel[a][b]` as a table of a, b and the result, if that is small."""
    (index,), (_, first) = terms.parts_of(node)
    axes, (constant, *strides) = terms.parts_of(index)
    scope = terms.variables(axes)
    length = terms.graph.bounds_of(index)[1] - first + 1
    cost = _COST_OF_A_ROW * max(length, prod(map(terms.store.size, scope)))
    if cost > min(_COST_OF_A_ROW * _MOST_LOOKUP_ROWS, terms.tabulator.allowance):
        return False
    terms.tabulator.allowance -= cost
    entries, rows = terms.graph.table_of(node, length), []
    for keys in product(*map(terms.store.values, scope)):
        rows += [*keys, entries[constant - first + sum(map(int.__mul__, keys, strides))]]
    post_table(terms, [*scope, result], Int64Vector(rows), 2 * terms.true + 1)
    return True
