"""`is_open` and `pause`: work that keeps to a calendar."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from solver.language.context import Context
from solver.language.data import LARGEST_INTEGER
from solver.language.faults import ExpressionError, TooLargeError
from solver.language.operations.choices import definedness
from solver.language.operations.conversion import to_number
from solver.language.operations.forms import node_of, scale_of, undivided
from solver.language.selection import clamped, select
from solver.language.terms import FALSE, Choice, boolean, describe, is_data, node_number
from solver.model.calendars import Opening, calendar_table, is_open_at, pause_at
from solver.model.operators import Op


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
    call, nodes = _Call(context, calendar, start, duration), context.nodes
    if call.is_fixed():
        holds = nodes.constant(int(is_open_at(nodes.graph, call.table, *map(nodes.low, call.children))))
    else:
        may_fit = any(each.longest >= nodes.low(call.length) for each in call.calendars)
        is_empty = nodes.high(call.length) <= 0
        holds = call.node(Op.OPEN, int(is_empty), int(may_fit))
    if is_data(calendar) and is_data(start) and is_data(duration):
        return bool(nodes.low(holds))
    return boolean(nodes.both(call.defined, holds))


def pause(context: Context, calendar: Any, start: Any, work: Any) -> Any:
    call, nodes = _Call(context, calendar, start, work), context.nodes
    if call.is_fixed():
        time = nodes.constant(pause_at(nodes.graph, call.table, *map(nodes.low, call.children)))
    else:
        time = call.node(Op.PAUSE, 0, max(each.most_pause(nodes.high(call.length)) for each in call.calendars))
    if is_data(calendar) and is_data(start) and is_data(work):
        return nodes.low(time)
    return node_number(time, 1, call.defined)


class _Call:
    """The arguments as nodes, and the calendars that the first may stand for as one table."""

    def __init__(self, context: Context, calendar: Any, start: Any, length: Any) -> None:
        self._context, nodes = context, context.nodes
        found = {each.number: each for each in (_read(context, option) for option in _options(calendar))}
        self.calendars = [found[number] for number in sorted(found)] or [_read(context, ())]
        self._places = {id(each.source): place for place, each in enumerate(self.calendars)}
        if (key := ("calendars", *self._places)) not in context.memo:
            context.reserve(sum(len(each.openings) for each in self.calendars))
            context.memo[key] = nodes.graph.add_table(calendar_table([each.openings for each in self.calendars]))
        self.table: int = context.memo[key]
        numbers = [to_number(context, start), to_number(context, length)]
        self.defined = definedness(context, [calendar, *numbers])
        choice = clamped(nodes, self._choice(calendar), 0, len(self.calendars) - 1)
        self.children = [*(self._whole(number) for number in numbers), choice]
        self.length = self.children[1]

    def is_fixed(self) -> bool:
        return all(map(self._context.nodes.is_fixed, self.children))

    def node(self, op: Op, lower: int, upper: int) -> int:
        return self._context.nodes.make(op, self.children, [self.table, len(self.calendars)], lower, upper)

    def _choice(self, calendar: Any) -> int:
        if type(calendar) is not Choice:
            return self._context.nodes.constant(self._places[id(calendar)])
        options = {code: self._choice(option) for code, option in calendar.options.by_code.items()}
        return select(self._context.nodes, calendar.selector, options) if options else FALSE

    def _whole(self, number: Any) -> int:
        nodes = self._context.nodes
        if number.is_real or scale_of(number := undivided(nodes, number)) != 1:
            raise ExpressionError("is_open and pause take whole numbers. Use a finer unit")
        node = node_of(nodes, number, 1)
        if max(-nodes.low(node), nodes.high(node)) > 16 * LARGEST_INTEGER:  # so that no sum of times overflows
            raise TooLargeError
        return node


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
