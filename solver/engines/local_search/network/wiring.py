"""Lays the links out by source, so that a change finds its dependants side by side."""

from typing import Final

import cython

from solver.engines.local_search.network.kinds import NO_KEYS, Kind, Role
from solver.engines.local_search.network.network import Network
from solver.engines.local_search.network.records import AFFINE, MATCH, TABULATED, Link, p_Cell, p_Link
from solver.native.budget import Budget
from solver.native.c import fabs, float64, free, int32, int64, p_int32
from solver.native.memory import resized

_FEWEST_KEYED_LINKS: Final = 3
_VALUES_PER_KEYED_LINK: Final = 16
_LARGEST_KEY: Final = 100_000_000


@cython.cfunc
def wire(network: Network, budget: Budget) -> cython.void:
    _spread_roles(network)
    _measure(network, budget)
    _sort_links(network, _open_ports(network), budget)


@cython.cfunc
def _spread_roles(network: Network) -> cython.void:
    for index in range(network.variable_count, network.size):
        network.cells[index].is_leaf = True
    for index in range(network.size - 1, network.variable_count - 1, -1):
        cell: p_Cell = network.cells + index
        if cell.role == Role.UNUSED:
            cell.input_count = 0
        for i in range(cell.first_input, cell.first_input + cell.input_count):
            source: int32 = network.links[i].source
            network.use(source, cell.role)
            if cell.role == Role.HARD and source >= network.variable_count:
                network.cells[source].is_leaf = False


@cython.cfunc
def _measure(network: Network, budget: Budget) -> cython.void:
    """Finds each cell's depth and typical step, so that a miss in minutes weighs as much as a miss in days."""
    network.unit = network.arena.float64s(network.size)
    for index in range(network.variable_count, network.size):
        cell: p_Cell = network.cells + index
        steps: float64 = 0
        for i in range(cell.first_input, cell.first_input + cell.input_count):
            link: p_Link = network.links + i
            is_inner: cython.bint = link.source >= network.variable_count
            cell.depth = max(cell.depth, network.cells[link.source].depth + 1 if is_inner else 0)
            steps += _step(network, link)
        network.depth = max(network.depth, cell.depth)
        is_additive: cython.bint = cell.kind <= Kind.MAX and cell.kind != Kind.COUNTER
        step: float64 = steps / cell.input_count if is_additive and cell.input_count else 1
        network.unit[index] = 1 / max(1.0, min(step, network.span(index) - 1))
        budget.spend(cell.input_count)


@cython.cfunc
def _step(network: Network, link: p_Link) -> float64:
    step: float64 = fabs(link.scale)
    if link.kind == AFFINE and link.source >= network.variable_count:
        return step / network.unit[link.source]
    if link.kind != TABULATED:
        return step
    first: int64 = link.shift + network.low(link.source)
    jumps: float64 = 0
    count: int32 = 0
    for i in range(first + 1, first + cython.cast(int64, min(network.span(link.source), 32.0))):
        jumps += fabs(cython.cast(float64, network.tables.data[i]) - network.tables.data[i - 1])
        count += network.tables.data[i] != network.tables.data[i - 1]
    return step * jumps / max(count, 1)


@cython.cfunc
def _open_ports(network: Network) -> int32:
    """Returns how many there are. The last takes the links that can never carry anything."""
    network.key_port = network.arena.int32s(network.size)
    for i in range(network.link_count):
        link: p_Link = network.links + i
        network.key_port[link.source] += link.kind == MATCH and network.cells[link.target].role != Role.UNUSED
    count: int64 = 2 * network.size
    for cell in range(network.size):
        watchers: int64 = network.key_port[cell]
        network.key_port[cell] = NO_KEYS
        if watchers < _FEWEST_KEYED_LINKS or network.span(cell) > watchers * _VALUES_PER_KEYED_LINK:
            continue
        if max(network.high(cell), -network.low(cell)) < _LARGEST_KEY and count < 8 * _LARGEST_KEY:
            network.key_port[cell] = cython.cast(int32, count - 2 * network.low(cell))
            count += 2 * (network.high(cell) - network.low(cell) + 1)
    return cython.cast(int32, count + 1)


@cython.cfunc
@cython.exceptval(check=False)
def _port(network: Network, link: p_Link, port_count: int32) -> int64:
    is_soft: cython.bint = network.cells[link.target].role == Role.SOFT
    if link.kind != MATCH or network.key_port[link.source] == NO_KEYS:
        return 2 * link.source + is_soft
    if network.low(link.source) <= link.shift <= network.high(link.source):
        return network.key_port[link.source] + 2 * link.shift + is_soft
    return port_count - 1


@cython.cfunc
def _sort_links(network: Network, port_count: int32, budget: Budget) -> cython.void:
    """A counting sort, which drops the links of unused cells."""
    first: p_int32 = network.arena.int32s(port_count + 2)
    network.inputs = network.arena.int32s(network.link_count)
    for i in range(network.link_count):
        if network.cells[network.links[i].target].role != Role.UNUSED:
            first[_port(network, network.links + i, port_count) + 2] += 1
        budget.spend(1)
    for port in range(port_count):
        first[port + 2] += first[port + 1]
    by_source: p_Link = cython.cast(p_Link, resized(cython.NULL, first[port_count + 1] * cython.sizeof(Link)))
    by_target: p_Link = network.links
    network.links = by_source
    network.first_link = first
    try:
        for i in range(network.link_count):
            if network.cells[by_target[i].target].role != Role.UNUSED:
                cursor: p_int32 = first + _port(network, by_target + i, port_count) + 1
                by_source[cursor[0]] = by_target[i]
                network.inputs[i] = cursor[0]
                cursor[0] += 1
            budget.spend(1)
    finally:
        free(by_target)
    network.link_count = first[port_count]
