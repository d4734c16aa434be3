"""The calendars of OPEN and PAUSE: the times at which work can be done.

A table holds several. It begins with the place of each, and of the end. A calendar is a list of openings in order, none
touching the next, and each is three words: when it opens, when it closes, and the open time before it.
"""

from collections.abc import Sequence
from typing import Final

import cython

from solver.model.graph import Graph
from solver.model.operators import LARGEST
from solver.native.c import int32, int64, p_int64

NEVER: Final = 4611686018427387903  # a wait

_OPENS: Final = 0
_CLOSES: Final = 1
_WORKED: Final = 2
_WIDTH: Final = 3

Opening = tuple[int, int]
Ranges = list[tuple[int, int]]  # in order, with both ends included


def calendar_table(calendars: Sequence[Sequence[Opening]]) -> list[int]:
    table = [0] * (len(calendars) + 1)
    for number, openings in enumerate(calendars):
        table[number], worked = len(table), 0
        for opens, closes in openings:
            table += opens, closes, worked
            worked += closes - opens
    table[len(calendars)] = len(table)
    return table


def is_open_at(graph: Graph, offset: int64, start: int64, duration: int64, calendar: int64) -> bool:
    return wait_for(graph.tables.data + offset, calendar, start, duration) == 0


def pause_at(graph: Graph, offset: int64, start: int64, work: int64, calendar: int64) -> int:
    return pause_in(graph.tables.data + offset, calendar, start, work)


def starts_that_fit(graph: Graph, node: int32, calendar: int64, duration: int64, least: int64, most: int64) -> Ranges:
    """Those from `least` to `most` at which an OPEN node holds."""
    if duration <= 0:
        return [(least, most)]
    table: p_int64 = graph.table(node)
    ranges: Ranges = []
    for place in range(_first_closing_after(table, calendar, least), table[calendar + 1], _WIDTH):
        first: int64 = max(least, table[place + _OPENS])
        last: int64 = min(most, table[place + _CLOSES] - duration)
        if first <= last:
            ranges.append((first, last))
    return ranges


def pause_steps(
    graph: Graph, node: int32, calendar: int64, work: int64, least: int64, most: int64
) -> dict[int, Ranges]:
    """For each value of a PAUSE node, the starts from `least` to `most` that give it."""
    table: p_int64 = graph.table(node)
    steps: dict[int, Ranges] = {}
    while least <= most:
        ranges = steps.setdefault(pause_in(table, calendar, least, work), [])
        first = ranges.pop()[0] if ranges and ranges[-1][1] == least - 1 else least
        least += min(steady_for(table, calendar, least, work), most + 1 - least)
        ranges.append((first, least - 1))
    return steps


@cython.cfunc
@cython.exceptval(check=False)
def wait_for(table: p_int64, calendar: int64, start: int64, duration: int64) -> int64:
    """How much later than `start` the first stretch of that duration begins that is open throughout."""
    if duration <= 0:
        return 0
    for place in range(_first_closing_after(table, calendar, start), table[calendar + 1], _WIDTH):
        begin: int64 = max(start, table[place + _OPENS])
        if duration <= table[place + _CLOSES] - begin:
            return min(begin - start, NEVER)
    return NEVER


@cython.cfunc
@cython.exceptval(check=False)
def pause_in(table: p_int64, calendar: int64, start: int64, work: int64) -> int64:
    """The closed time between the first and the last opening that the work takes."""
    first: int64 = _first_closing_after(table, calendar, start)
    last: int64 = _last_taken(table, calendar, first, start, work)
    if last == first:
        return 0
    return table[last + _OPENS] - table[first + _OPENS] - (table[last + _WORKED] - table[first + _WORKED])


@cython.cfunc
@cython.exceptval(check=False)
def steady_for(table: p_int64, calendar: int64, start: int64, work: int64) -> int64:
    """The least delay at which the work begins or ends in another opening, so that its pause may change."""
    first: int64 = _first_closing_after(table, calendar, start)
    if first == table[calendar + 1]:
        return LARGEST
    last: int64 = _last_taken(table, calendar, first, start, work)
    left: int64 = table[last + _CLOSES] - start - work - pause_in(table, calendar, start, work)
    until_closing: int64 = min(table[first + _CLOSES] - start, LARGEST)
    return min(until_closing, left + 1) if left >= 0 else until_closing


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _first_closing_after(table: p_int64, calendar: int64, time: int64) -> int64:
    """The place of that opening, or the calendar's end. Plans lie near the beginning, so the search gallops."""
    low: int64 = 0
    count: int64 = (table[calendar + 1] - table[calendar]) // _WIDTH
    closings: p_int64 = table + table[calendar] + _CLOSES
    high: int64 = min(16, count)
    while high < count and closings[_WIDTH * (high - 1)] <= time:
        low, high = high, min(8 * high, count)
    while low < high:
        middle: int64 = (low + high) >> 1
        if closings[_WIDTH * middle] <= time:
            low = middle + 1
        else:
            high = middle
    return table[calendar] + _WIDTH * low


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _last_taken(table: p_int64, calendar: int64, place: int64, start: int64, work: int64) -> int64:
    """The opening in which the work ends, or else the last. Closed time before the one at `place` counts as open."""
    end: int64 = start + work
    while place + _WIDTH < table[calendar + 1] and end > table[place + _CLOSES]:
        end += table[place + _WIDTH + _OPENS] - table[place + _CLOSES]
        place += _WIDTH
    return place
