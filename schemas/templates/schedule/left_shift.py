"""When the user's own constraints and costs allow the left shift on which the horizon rests.

The shift cuts `period` units out of an idle stretch: the *late* tasks, which start after it, all start that much
sooner. This reads the expression graph, and finds how far the late tasks must stay from 0 (`release`) and from each
earlier task's start (`reach`) so that no constraint that held is broken, and no cost rises.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from math import ceil, floor, lcm

from solver.model.globals.tasks import TASK_FIELDS, tasks_of
from solver.model.graph import Graph
from solver.model.operators import Op

Rational = Fraction | int
Variables = frozenset[int]

_NARROW = 10**6  # a term with fewer values than this is no point in time; a wrong guess only loses a proof


@dataclass(frozen=True)
class _Point:
    """A term that is `slope * start + offset` for one of some starts, or just the offset, which the shift keeps."""

    least: Rational  # of the offset
    most: Rational
    slope: Rational = 0
    starts: Variables = frozenset()
    may_be_fixed: bool = True
    late_if: Variables = frozenset()  # it is late if any of these is
    late_only_if: Variables = frozenset()  # it is late only if all of these are

    def scaled(self, factor: Rational, least: Rational = 0, most: Rational = 0) -> "_Point":
        low, high = sorted((self.least * factor, self.most * factor))
        return replace(self, least=low + least, most=high + most, slope=self.slope * factor)


class LeftShift:
    """`starts` are the tasks' start variables. `followers(start)` gives it and those that can never be earlier."""

    def __init__(self, graph: Graph, starts: range, followers: Callable[[int], Iterable[int]]) -> None:
        self.release, self.period = 0, 1
        self.reach: dict[int, int] = defaultdict(int)
        self._graph, self._followers = graph, followers
        self._reads_time = set(starts)
        for node in range(graph.size):
            if not self._reads_time.isdisjoint(graph.children_of(node)):
                self._reads_time.add(node)
        self._caps, self._point = cache(self._find_cap), cache(self._find_point)

    def reads_time(self, node: int) -> bool:
        return node in self._reads_time

    def keeps_true(self, condition: int) -> bool:
        return self._caps(condition, -1, None)

    def never_raises(self, amount: int) -> bool:
        return self._caps(amount, 1, None)

    def _keeps(self, nodes: Iterable[int]) -> bool:
        return all(self._caps(node, sign, None) for node in nodes for sign in (1, -1))

    def _find_cap(self, node: int, sign: int, limit: Rational | None) -> bool:
        """Whether the shift can be made so that `sign * node` does not rise, or not past the limit."""
        if node not in self._reads_time:
            return True
        graph, caps = self._graph, self._caps
        op, children, parameters = graph.op_of(node), graph.children_of(node), graph.parameters_of(node)
        match op:
            case Op.VARIABLE:
                if sign < 0 and limit is not None:
                    self.release = max(self.release, ceil(-limit))
                return sign > 0 or limit is not None
            case Op.LINEAR | Op.TUPLE:
                terms = {child: sign * factor for child, factor in zip(children, parameters[1:], strict=True)}
                return self._caps_sum(terms, None if limit is None else limit - sign * parameters[0])
            case Op.NOT:
                return caps(children[0], -sign, None)
            case Op.AND | Op.OR:
                return all(caps(child, sign, None) for child in children)
            case Op.AT_MOST | Op.AT_LEAST | Op.EQUAL | Op.NOT_EQUAL:
                return self._keeps_comparison(op, children[0], parameters[0], stays_true=sign < 0)
            case Op.MAX | Op.MIN | Op.ABS:
                if (op == Op.MIN) == (sign < 0):  # `sign * node` is a maximum, which hides what stays below its floor
                    fixed = [graph.bounds_of(child) for child in children if not self._is_time(child)]
                    floors = [0] if op == Op.ABS else [min(sign * low, sign * high) for low, high in fixed]
                    limit = max(floors if limit is None else [limit, *floors], default=None)
                return all(caps(child, side, limit) for child in children for side in _sides(op, sign))
            case Op.ELEMENT:
                return self._keeps(children[:1]) and all(caps(child, sign, limit) for child in children[1:])
            case Op.DIVIDE if self._constant(children[1]) > 0 and sign > 0 and caps(children[0], 1, None):
                return True
            case Op.PRODUCT if sign > 0 and min(graph.bounds_of(child)[0] for child in children) >= 0:
                return all(caps(child, 1, None) for child in children)
            case Op.PRODUCT if sign > 0 and children[0] == children[1]:  # a square
                return caps(children[0], 1, 0) and caps(children[0], -1, 0)
            case Op.DIVIDE | Op.PRODUCT if (point := self._point(node)) is not None:
                return self._caps_points([point.scaled(sign)], limit)
            case Op.MODULO if (modulus := self._constant(children[1])) != 0:
                return self._repeats(children[0], modulus)
            case Op.OPEN | Op.PAUSE:  # past its last exception, a calendar is the same from week to week
                return self._keeps(children[1:])
        return self._keeps_global(node, op, children)

    def _keeps_comparison(self, op: Op, term: int, value: int, *, stays_true: bool) -> bool:
        """An outcome stands if the term stays in the same part of the number line."""
        if op in (Op.EQUAL, Op.NOT_EQUAL):
            margin = int(stays_true != (op == Op.EQUAL))
            return self._caps(term, 1, value - margin) and self._caps(term, -1, -value - margin)
        side = 1 if stays_true == (op == Op.AT_MOST) else -1
        return self._caps(term, side, side * value - int(not stays_true))

    def _caps_sum(self, terms: dict[int, int], limit: Rational | None) -> bool:
        graph = self._graph
        times = {node: factor for node, factor in terms.items() if self._is_time(node)}
        others = {node: factor for node, factor in terms.items() if node not in times}
        if len(timed := [node for node in terms if node in self._reads_time]) == 1:
            times, others = {timed[0]: terms[timed[0]]}, {node: terms[node] for node in terms if node != timed[0]}
        if not all(self._caps(node, _sign(factor), None) for node, factor in others.items()):
            return False
        if limit is not None:
            limit -= sum(max(factor * bound for bound in graph.bounds_of(node)) for node, factor in others.items())
        if len(times) == 1:
            [(node, factor)] = times.items()
            return self._caps(node, _sign(factor), None if limit is None else Fraction(limit) / abs(factor))
        rising = [node for node, factor in times.items() if not self._caps(node, _sign(factor), None)]
        if not rising:
            return True
        points = {node: point.scaled(times[node]) for node in times if (point := self._point(node)) is not None}
        if len(points) < len(times):  # the others do not rise, but have no upper bound
            limit = None
        return points.keys() >= set(rising) and self._caps_points(list(points.values()), limit)

    def _caps_points(self, points: list[_Point], limit: Rational | None) -> bool:
        """The same of their sum. A late point of negative slope makes it rise."""
        rising, falling = [each for each in points if each.slope < 0], [each for each in points if each.slope > 0]
        if self._is_offset(rising, falling):
            return True
        if limit is None:
            return False
        excess = sum(point.most for point in points) - limit
        if not falling:
            self.release = max(self.release, *(ceil(Fraction(excess) / -point.slope) for point in rising))
            return True
        if len(falling) == len(rising) == 1 and falling[0].slope == -rising[0].slope:
            self._keep_away(falling[0], ceil(Fraction(excess) / falling[0].slope))
            return True
        return False

    def _is_offset(self, rising: list[_Point], falling: list[_Point]) -> bool:
        """Whether each rise comes with a fall as large, as in a flow time `end[last] - start[first]`."""
        spare = [point.slope for point in falling]
        late_with = defaultdict(list)
        for place, point in enumerate(falling):
            for start in point.late_if:
                late_with[start].append(place)
        for point in rising:
            owed = -point.slope
            late = (each for start in point.late_only_if for each in self._followers(start))
            for place in (place for start in late for place in late_with[start]):
                taken = min(owed, spare[place])
                owed, spare[place] = owed - taken, spare[place] - taken
                if not owed:
                    break
            if owed:
                return False
        return True

    def _keeps_global(self, node: int, op: Op, children: list[int]) -> bool:
        """These depend only on how their times lie among one another. Anything else must keep all its operands."""
        graph, times, gap = self._graph, [], 0
        if op in TASK_FIELDS:
            tasks = tasks_of(graph, node)
            times, gap = [task.start for task in tasks], max(graph.bounds_of(task.duration)[1] for task in tasks)
            children = [each for task in tasks for each in task[1:] if each >= 0] + children[-1:]
            if op in (Op.SETUP_GAPS, Op.SETUP_TIME):
                first, kinds = graph.parameters_of(node)
                gap += max(graph.tables.to_list()[first : first + kinds**2])
        elif op in (Op.ALL_DIFFERENT, Op.COUNT_DISTINCT):
            [count] = graph.parameters_of(node)
            times, children = children[:count], children[count:]
        elif op == Op.TABLE:
            first, rows = graph.parameters_of(node)
            cells = graph.tables.to_list()[first : first + rows * len(children)]
            fixed = [_Point(min(cells, default=0), max(cells, default=0))]
            return all(self._apart([child], 0, fixed) is not None for child in children)
        return self._keeps(children) and self._apart(times, gap, []) is not None

    def _find_point(self, node: int) -> _Point | None:
        graph = self._graph
        if not self._is_time(node) and graph.op_of(node) not in (Op.DIVIDE, Op.PRODUCT):
            return _Point(*graph.bounds_of(node)) if self._keeps([node]) else None
        op, children, parameters = graph.op_of(node), graph.children_of(node), graph.parameters_of(node)
        times = [child for child in children if self._is_time(child)]
        if op == Op.VARIABLE:
            itself = frozenset([node])
            return _Point(0, 0, 1, itself, may_be_fixed=False, late_if=itself, late_only_if=itself)
        if op in (Op.MAX, Op.MIN, Op.ELEMENT):
            return self._choice(op, children)
        if not self._keeps(child for child in children if child not in times):
            return None
        if not times:
            return _Point(*graph.bounds_of(node))
        if len(times) > 1 or (point := self._point(times[0])) is None:
            return None
        if op in (Op.LINEAR, Op.TUPLE):
            terms = dict(zip(children, parameters[1:], strict=True))
            factor = terms.pop(times[0])
            ends = [sorted(each * bound for bound in graph.bounds_of(child)) for child, each in terms.items()]
            return point.scaled(factor, *(parameters[0] + sum(end[side] for end in ends) for side in (0, 1)))
        if op == Op.DIVIDE and (divisor := self._constant(children[1])) > 0 and self._repeats(children[0], divisor):
            return point.scaled(Fraction(1, divisor), least=-1)
        if op == Op.PRODUCT and (0, 1) in map(graph.bounds_of, children):
            return _one_of([point, _Point(0, 0)])
        return None

    def _choice(self, op: Op, children: list[int]) -> _Point | None:
        """The same operand is chosen before and after the shift."""
        if op == Op.ELEMENT:
            points = self._points(children[1:]) if self._keeps(children[:1]) else None
            return _one_of(points) if points else None
        if (points := self._apart(children, 0, [])) is None:
            return None
        chosen = _one_of(points)
        if (op == Op.MAX) == (chosen.slope > 0):  # a late one wins
            return replace(chosen, late_if=frozenset().union(*(point.late_if for point in points)))
        return replace(chosen, late_only_if=frozenset().union(*(point.late_only_if for point in points)))

    def _points(self, nodes: list[int]) -> list[_Point] | None:
        """Only if they share a slope."""
        points = [point for point in map(self._point, nodes) if point is not None]
        return points if len(points) == len(nodes) and len({point.slope for point in points} - {0}) <= 1 else None

    def _apart(self, nodes: list[int], gap: int, fixed: list[_Point]) -> list[_Point] | None:
        """Keeps the late ones more than the gap beyond all the others."""
        if (points := self._points(nodes)) is None:
            return None
        if slope := next((point.slope for point in points if point.slope), 0):
            in_time = [point.scaled(1 / Fraction(slope)) for point in points + fixed]
            earliest = min(point.least for point in in_time if point.starts)
            for point in in_time:
                self._keep_away(point, floor(point.most - earliest + abs(Fraction(gap) / slope)) + 1)
        return points

    def _keep_away(self, point: _Point, distance: int) -> None:
        for start in point.starts:
            self.reach[start] = max(self.reach[start], distance)
        if point.may_be_fixed:
            self.release = max(self.release, distance)

    def _repeats(self, node: int, modulus: Rational) -> bool:
        """Makes the shift change the term by a multiple of the modulus."""
        graph = self._graph
        if graph.op_of(node) == Op.LINEAR:
            terms = zip(graph.children_of(node), graph.parameters_of(node)[1:], strict=True)
            return all(self._repeats(child, Fraction(modulus) / factor) for child, factor in terms)
        if (point := self._point(node)) is None:
            return False
        self.period = lcm(self.period, (Fraction(point.slope) / modulus).denominator)
        return True

    def _is_time(self, node: int) -> bool:
        low, high = self._graph.bounds_of(node)
        return node in self._reads_time and (high - low >= _NARROW or self._graph.op_of(node) == Op.VARIABLE)

    def _constant(self, node: int) -> int:
        """0 if it varies."""
        low, high = self._graph.bounds_of(node)
        return low if low == high else 0


def _one_of(points: list[_Point]) -> _Point:
    return _Point(
        least=min(point.least for point in points),
        most=max(point.most for point in points),
        slope=next((point.slope for point in points if point.slope), 0),
        starts=frozenset().union(*(point.starts for point in points)),
        may_be_fixed=any(point.may_be_fixed for point in points),
        late_if=frozenset.intersection(*(point.late_if for point in points)),
        late_only_if=frozenset.intersection(*(point.late_only_if for point in points)),
    )


def _sides(op: Op, sign: int) -> tuple[int, ...]:
    return (1, -1) if op == Op.ABS else (sign,)


def _sign(factor: int) -> int:
    return 1 if factor > 0 else -1
