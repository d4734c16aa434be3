"""Sorts the variables into items, and the hard constraints by how they bear on those."""

from dataclasses import dataclass, field
from typing import Final

import cython

from solver.engines.local_search.network.kinds import NO_CELL, Kind
from solver.engines.local_search.network.network import Network
from solver.engines.local_search.network.records import HASHED_SLOT, p_Cell
from solver.native.c import int32, memset, p_int32, p_uint8
from solver.native.memory import Arena

_MANY: Final = -2


@dataclass
class Item:
    """A variable, or two that stand in one tuple, such as a time and a room. Claims are links into counters."""

    main: int
    second: int = NO_CELL
    claims: list[int] = field(default_factory=list)  # that depend on the main variable alone
    joint_claims: list[int] = field(default_factory=list)
    rules: list[int] = field(default_factory=list)  # hard constraints that read nothing else
    bonds: list[tuple[int, int]] = field(default_factory=list)  # one on two main variables, and the other of them
    is_tied: bool = False


@dataclass
class Survey:
    items: list[Item]
    ties: list[int]  # the hard constraints that are no counter of claims, no item's rule, and no bond
    fixed_claims: list[int]


def survey(network: Network) -> Survey:
    readers: _Readers = _Readers(network)
    partner: dict[int, int] = {}
    counters = []
    for cell in network.constraints.to_list():
        if readers.is_plain_counter(cell) and _pair_up(readers, readers.links_into(cell), partner):
            counters.append(cell)
    links = [link for cell in counters for link in readers.links_into(cell)]
    claims: dict[tuple[int, ...], list[int]] = {}
    for link in links:
        claims.setdefault(readers.behind(link), []).append(link)
    item_of: dict[int, Item] = {}
    for variable in network.searched.to_list():
        if variable not in item_of:
            item = _item(variable, partner.get(variable, NO_CELL), claims)
            item_of[item.main] = item_of[item.second] = item
    items = [item for variable, item in item_of.items() if variable == item.main]
    ties = []
    for cell in sorted(set(network.constraints.to_list()).difference(counters)):
        if not _attach(cell, readers.of(cell), item_of):
            ties.append(cell)
            readers.mark(cell)
    for variable in readers.marked_variables():
        item_of[variable].is_tied = True
    return Survey(items, ties, claims.get((), []))


def _attach(constraint: int, variables: tuple[int, ...], item_of: dict[int, Item]) -> bool:
    """Makes it a rule or a bond, if it is one."""
    if not variables or _MANY in variables:
        return False
    one, other = item_of[min(variables)], item_of[max(variables)]
    if one is other:
        one.rules.append(constraint)
    elif (one.main, other.main) == variables:
        one.bonds.append((constraint, other.main))
        other.bonds.append((constraint, one.main))
    else:
        return False
    return True


def _pair_up(readers: "_Readers", links: list[int], partner: dict[int, int]) -> bool:
    """Fails if an input reads more than two variables, or two of which one has another partner."""
    pairs: dict[int, int] = {}
    for link in links:
        variables = readers.behind(link)
        if _MANY in variables:
            return False
        for one, other in (variables, variables[::-1]) if len(variables) == 2 else ():
            if pairs.setdefault(one, partner.get(one, other)) != other:
                return False
    partner |= pairs
    return True


def _item(main: int, second: int, claims: dict[tuple[int, ...], list[int]]) -> Item:
    """The main variable is the one with more claims of its own."""
    if len(claims.get((second,), ())) > len(claims.get((main,), ())):
        main, second = second, main
    joint = claims.get((second,), []) + claims.get((min(main, second), max(main, second)), [])
    return Item(main, second, claims.get((main,), []), joint)


@cython.final
@cython.cclass
class _Readers:
    """The searched variables that each cell depends on, as long as they are at most two."""

    _network: Network
    _arena: Arena
    _first: p_int32
    _second: p_int32
    _is_marked: p_uint8

    def __init__(self, network: Network) -> None:
        self._network = network
        self._arena = Arena()
        self._first = self._arena.int32s(network.size)
        self._second = self._arena.int32s(network.size)
        self._is_marked = self._arena.uint8s(network.size)
        memset(self._first, NO_CELL, 4 * network.size)
        memset(self._second, NO_CELL, 4 * network.size)
        for i in range(network.searched.size):
            self._first[network.searched.data[i]] = network.searched.data[i]
        for cell in range(network.variable_count, network.size):
            for position in range(network.cells[cell].input_count):
                source: int32 = network.input(cell, position).source
                self._add(cell, self._first[source])
                self._add(cell, self._second[source])

    @cython.cfunc
    def _add(self, cell: int32, variable: int32) -> cython.void:
        if variable == NO_CELL or variable == self._first[cell] or variable == self._second[cell]:
            return
        if self._first[cell] == NO_CELL:
            self._first[cell] = variable
        else:
            self._second[cell] = variable if self._second[cell] == NO_CELL else _MANY

    def of(self, cell: int32) -> tuple[int, ...]:
        return tuple(sorted({self._first[cell], self._second[cell]} - {NO_CELL}))

    def behind(self, link: int32) -> tuple[int, ...]:
        return self.of(self._network.links[link].source)

    def is_plain_counter(self, index: int32) -> bool:
        cell: p_Cell = self._network.cells + index
        return cell.kind == Kind.COUNTER and self._network.input(index, 0).kind != HASHED_SLOT

    def links_into(self, index: int32) -> list[int]:
        cell: p_Cell = self._network.cells + index
        return [self._network.inputs[cell.first_input + i] for i in range(cell.input_count)]

    def mark(self, cell: int32) -> None:
        self._is_marked[cell] = True

    def marked_variables(self) -> list[int]:
        """Those on which a marked cell depends."""
        network: Network = self._network
        for cell in range(network.size - 1, network.variable_count - 1, -1):
            for position in range(network.cells[cell].input_count if self._is_marked[cell] else 0):
                self._is_marked[network.input(cell, position).source] = True
        return [cell for cell in range(network.variable_count) if self._is_marked[cell] and network.is_searched(cell)]
