"""Rostering: a family whose variables fall into rows by one of their keys, where the rows have rules of their own."""

from dataclasses import dataclass
from typing import Any, Final

import cython

from solver.analysis.structure import Structure
from solver.model.cones import Cone
from solver.model.domain import Domain
from solver.model.family import Family
from solver.model.globals.catalog import NATIVE
from solver.model.graph import Graph
from solver.model.model import Model
from solver.model.operators import Op
from solver.native.c import int32, p_int32
from solver.native.memory import Arena

SHORTEST_ROW: Final = 4
_WEEK: Final = 7
_MOST_VALUES: Final = 64
_MOST_NAMED_VALUES: Final = 4096  # such as the ways to work a flexible shift
_MOST_OPTIONS: Final = 1_000_000  # of the variables that have more than _MOST_VALUES
_MOST_VARIABLES: Final = 2_000_000
_MOST_ROSTERS: Final = 4
_NO_ROW: Final = -1
_SEVERAL: Final = -2


@dataclass(frozen=True)
class Rostering(Structure):
    """`maintained` has the conjuncts that read one row alone."""

    rosters: list[list[list[int]]]  # each has rows of variables, as they were declared


def find_rostering(model: Model, conjuncts: list[int]) -> Rostering | None:
    """A family that stands in global constraints is a timetable or a shop, unless it has a roster's rows and rules."""
    graph, under_globals, found = model.graph, Cone(model.graph), Rostering([], [])
    costs = [amount for amount in model.instances.amount.to_list() if amount >= 0]
    for node in conjuncts:
        if graph.op_of(node) in NATIVE:
            under_globals.add(node)
    for family in sorted(model.families, key=lambda family: -family.size):
        if len(found.rosters) < _MOST_ROSTERS and (rows := _best_rows(model, family, conjuncts + costs)):
            rules = _within_a_row(graph, rows, conjuncts)
            count = sum(map(under_globals.contains, range(family.first, family.first + family.size)))
            is_typical = family.size >= _WEEK * len(rows) and not all([_is_sum(graph, rule) for rule in rules])
            if not count or ((is_typical or 2 * count <= family.size) and not _wide_domains(model, family)):
                found.rosters.append(rows)
                found.maintained.extend(rules)
    return found if found.rosters else None


def _best_rows(model: Model, family: Family, roots: list[int]) -> list[list[int]]:
    """By the key that gives the rows most rules. Columns have sums too, so a rule that is no sum counts for more."""
    variables = range(family.first, family.first + family.size)
    if not SHORTEST_ROW <= family.size <= _MOST_VARIABLES or len(family.keys_of(family.first)) < 2:
        return []
    wide = _wide_domains(model, family)
    if sum([domain.size for domain in wide]) > _MOST_OPTIONS or not all(map(_is_named, wide)):
        return []
    best, best_score = [], 0
    for keys in zip(*map(family.keys_of, variables), strict=True):
        by_key: dict[Any, list[int]] = {}
        for key, variable in zip(keys, variables, strict=True):
            by_key.setdefault(key, []).append(variable)
        if family.size >= SHORTEST_ROW * len(by_key):
            rules = _within_a_row(model.graph, list(by_key.values()), roots)
            score = sum([1 if _is_sum(model.graph, rule) else 8 for rule in rules])
            if score > best_score:
                best, best_score = list(by_key.values()), score
    return best


def _wide_domains(model: Model, family: Family) -> list[Domain]:
    domains = model.domains[family.first : family.first + family.size]
    return [domain for domain in domains if domain.is_real or domain.size > _MOST_VALUES]


def _is_named(domain: Domain) -> bool:
    return domain.size <= _MOST_NAMED_VALUES and str in map(type, (domain.labels or {}).values())


def _within_a_row(graph: Graph, rows: list[list[int]], roots: list[int]) -> list[int]:
    """Those that read several variables, all of one row."""
    arena: Arena = Arena()
    row_of: p_int32 = arena.int32s(graph.size)
    only_variable: p_int32 = arena.int32s(graph.size)
    node: int32
    for node in range(graph.size):
        row_of[node] = only_variable[node] = _NO_ROW
        if graph.op[node] == Op.VARIABLE and graph.lower[node] < graph.upper[node]:
            row_of[node], only_variable[node] = _SEVERAL, node
    for number, row in enumerate(rows):
        for node in row:
            row_of[node] = number
    for node in range(graph.size):
        for i in range(graph.arity(node)):
            row_of[node] = _joined(row_of[node], row_of[graph.children(node)[i]])
            only_variable[node] = _joined(only_variable[node], only_variable[graph.children(node)[i]])
    return [node for node in roots if row_of[node] >= 0 and only_variable[node] == _SEVERAL]


@cython.cfunc
@cython.exceptval(check=False)
def _joined(one: int32, other: int32) -> int32:
    if one == _NO_ROW or other == _NO_ROW or one == other:
        return other if one == _NO_ROW else one
    return _SEVERAL


@cython.cfunc
def _is_sum(graph: Graph, node: int32) -> cython.bint:
    """Whether it bounds or prices a sum, as `max(0, 3 - sum(x))` does."""
    while graph.op[node] != Op.LINEAR or graph.arity(node) == 1:
        inner = [child for child in graph.children_of(node) if graph.op_of(child) != Op.CONSTANT]
        if len(inner) != 1:
            return False
        node = inner[0]
    return True
