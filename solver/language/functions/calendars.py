"""`is_open` and `pause`: work that keeps to a calendar."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from solver.language.context import Context
from solver.language.data import LARGEST_INTEGER
from solver.language.faults import ExpressionError, TooLargeError
from solver.language.functions.decomposed import whole_node
from solver.language.operations.choices import definedness
from solver.language.operations.conversion import numeric, to_number
from solver.language.selection import clamped, select
from solver.language.terms import FALSE, Choice, boolean, describe, is_data, node_number
from solver.model.calendars import Opening, calendar_table, is_open_at, pause_at
from solver.model.operators import Op

_TIMES = "a time on a calendar"
_LARGEST_TIME = 16 * LARGEST_INTEGER  # so that no sum of times overflows


class _Calendar(NamedTuple):
    source: Any  # kept alive, since it is known by its id()
    number: int
    openings: list[Opening]
    shortest: int  # opening
    longest: int
    longest_closure: int
    all_closures: int

    def most_pause(self, work: int) -> int:
        return min(self.all_closures, self.longest_closure * max(0, -(-(work - 1) // self.shortest)))


def is_open(context: Context, calendar: Any, start: Any, duration: Any = 1) -> Any:
    calendars, nodes = _Calendars(context, calendar), context.nodes
    if is_data(calendar) and is_data(start) and is_data(duration):
        return is_open_at(nodes.graph, calendars.table, *_whole_data(start, duration), 0)
    children, defined = calendars.with_arguments(start, duration)
    if all(map(nodes.is_fixed, children)):
        least = most = int(is_open_at(nodes.graph, calendars.table, *map(nodes.low, children)))
    else:
        least = int(nodes.high(children[1]) <= 0)
        most = int(any(each.longest >= nodes.low(children[1]) for each in calendars.options))
    return boolean(nodes.both(defined, nodes.make(Op.OPEN, children, calendars.parameters, least, most)))


def pause(context: Context, calendar: Any, start: Any, work: Any) -> Any:
    calendars, nodes = _Calendars(context, calendar), context.nodes
    if is_data(calendar) and is_data(start) and is_data(work):
        return pause_at(nodes.graph, calendars.table, *_whole_data(start, work), 0)
    children, defined = calendars.with_arguments(start, work)
    if all(map(nodes.is_fixed, children)):
        least = most = pause_at(nodes.graph, calendars.table, *map(nodes.low, children))
    else:
        least, most = 0, max(each.most_pause(nodes.high(children[1])) for each in calendars.options)
    return node_number(nodes.make(Op.PAUSE, children, calendars.parameters, least, most), 1, defined)


class _Calendars:
    """Those that a term may stand for, as one table."""

    def __init__(self, context: Context, calendar: Any) -> None:
        self._context, self._term = context, calendar
        found = {each.number: each for each in (_read(context, option) for option in _options(calendar))}
        self.options = [found[number] for number in sorted(found)] or [_read(context, ())]
        self._places = {id(each.source): place for place, each in enumerate(self.options)}
        if (key := ("calendars", *self._places)) not in context.memo:
            context.reserve(sum(len(each.openings) for each in self.options))
            context.memo[key] = context.nodes.graph.add_table(calendar_table([each.openings for each in self.options]))
        self.table: int = context.memo[key]
        self.parameters = [self.table, len(self.options)]

    def with_arguments(self, start: Any, length: Any) -> tuple[list[int], int]:
        """The children of an OPEN or a PAUSE, and the condition that they are defined."""
        context, nodes = self._context, self._context.nodes
        times = [whole_node(context, each, _TIMES) for each in (start, length)]
        if any(max(-nodes.low(node), nodes.high(node)) > _LARGEST_TIME for node in times):
            raise TooLargeError
        choice = clamped(nodes, self._choice(self._term), 0, len(self.options) - 1)
        return [*times, choice], definedness(
            context, [self._term, to_number(context, start), to_number(context, length)]
        )

    def _choice(self, calendar: Any) -> int:
        if type(calendar) is not Choice:
            return self._context.nodes.constant(self._places[id(calendar)])
        options = {code: self._choice(option) for code, option in calendar.options.by_code.items()}
        return select(self._context.nodes, calendar.selector, options) if options else FALSE


def _whole_data(start: Any, length: Any) -> tuple[int, int]:
    start, length = numeric(start), numeric(length)
    if start % 1 or length % 1:
        raise ExpressionError(f"{_TIMES} must be a whole number")
    if max(abs(start), abs(length)) > _LARGEST_TIME:
        raise TooLargeError
    return start, length


def _options(calendar: Any) -> Iterator[Any]:
    if type(calendar) is Choice:
        for option in calendar.options.by_code.values():
            yield from _options(option)
    else:
        yield calendar


def _read(context: Context, source: Any) -> _Calendar:
    known: dict[int, _Calendar] = context.memo.setdefault("calendars", {})
    if id(source) not in known:
        openings = _joined(source)
        context.budget.spend(16 * len(openings))
        lengths = [closes - opens for opens, closes in openings]
        closures = [opens - closes for (_, closes), (opens, _) in pairwise(openings)]
        measures = min(lengths, default=1), max(lengths, default=0), max(closures, default=0), sum(closures)
        known[id(source)] = _Calendar(source, len(known), openings, *measures)
    return known[id(source)]


def _joined(source: Any) -> list[Opening]:
    if type(source) is not tuple:
        found = describe(source) if is_data(source) else "made of variables"
        raise ExpressionError(f"a calendar must be data, a list of [opens, closes], but this is {found}")
    for span in source:
        is_pair = type(span) is tuple and [type(time) for time in span] == [int, int]
        if not is_pair or not -LARGEST_INTEGER <= span[0] <= span[1] <= LARGEST_INTEGER:
            raise ExpressionError("each opening of a calendar must be [opens, closes]: whole numbers, in that order")
    openings: list[Opening] = []
    for opens, closes in sorted(source):
        if openings and opens <= openings[-1][1]:
            openings[-1] = openings[-1][0], max(openings[-1][1], closes)
        elif opens < closes:
            openings.append((opens, closes))
    return openings
