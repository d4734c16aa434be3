"""Reads the solutions, best first, out of a problem that has been made backtrack-free."""

from heapq import heappop, heappush
from typing import Any

import cython

from solver.engines.monitor import Monitor
from solver.engines.pool import Pool
from solver.engines.solver import Ending
from solver.model.assignment import Assignment
from solver.model.model import Cost
from solver.native.c import float64, int32, int64, monotonic_seconds, p_int64

Option = tuple[Cost, Any]


@cython.cclass
class Choices:
    """A solution is one choice at each stage, in order, and every choice can be completed."""

    stage_count: int32
    assignment: Assignment
    limit: int64  # no more options of a stage than this are needed

    @cython.ccall
    def options(self, stage: int32) -> list[Option]:
        """Given the earlier choices: each option's least cost (less any constant) and the option, cheapest first."""
        raise NotImplementedError

    @cython.ccall
    def choose(self, stage: int32, option: Any) -> cython.void:
        """Writes it into the assignment."""
        raise NotImplementedError

    @cython.cfunc
    def shortlist(self, options: list[Option], cost: p_int64, levels: int32, option: Any) -> cython.void:
        """Adds an option to an unsorted list, which stays short."""
        options.append((cost_tuple(cost, levels), option))
        if len(options) > 2 * self.limit + 64:
            options.sort()
            del options[self.limit :]


@cython.cfunc
def cost_tuple(cost: p_int64, levels: int32) -> Cost:
    return (cost[0],) if levels == 1 else tuple([cost[level] for level in range(levels)])


@cython.ccall
def add_costs(a: Cost, b: Any) -> Cost:
    return tuple([a[level] + b[level] for level in range(len(a))])


def offer_best_first(choices: Choices, least: Cost, monitor: Monitor, grace: float64 = 0.0) -> bool:
    """Offers what the monitor has use for, given the `least` cost of any solution. False if it was stopped first.

    This is Lawler's method. A solution is the cheapest option everywhere but for a chain of detours, each a tuple
    (stage, rank, earlier detour). It leads to those that take the next option at its last detour or a later stage.
    The monitor's wish to stop is overlooked for `grace` seconds.
    """
    pool: Pool = monitor.pool
    room: int64 = min(max(pool.keep, 1) if pool.wanted is None else pool.wanted, 2**60)
    choices.limit = room
    frontier: _Frontier = _Frontier(least, pool.wanted is None)
    patience: float64 = monotonic_seconds() + grace
    is_stopped: cython.bint = False
    while frontier.heap and room and _is_of_use(pool, frontier.heap[0][0]):
        if is_stopped:
            return False
        room -= 1
        cost, _, detour = heappop(frontier.heap)
        _follow(choices, cost, detour, frontier, room)
        monitor.offer_next(choices.assignment)
        is_stopped = monitor.should_stop() and monotonic_seconds() >= patience
    return True


def conclude(choices: Choices, least: Cost, count: int, monitor: Monitor) -> Ending:
    """Reports a whole problem whose optimum, and number of optimal solutions if all are wanted, are known."""
    monitor.offer_bound(least)
    is_complete = offer_best_first(choices, least, monitor)
    if monitor.pool.wanted is None:
        monitor.offer_count(count)
    return Ending.EXHAUSTED if is_complete and monitor.stop_reason != "finished" else Ending.STOPPED


@cython.cfunc
def _is_of_use(pool: Pool, cost: Cost) -> cython.bint:
    cutoff = pool.cutoff()
    if cutoff is None or cost < cutoff:
        return True
    return cost == cutoff and (pool.wanted is not None or len(pool.kept) < pool.keep)


@cython.final
@cython.cclass
class _Frontier:
    """The solutions that may come next. Among equals the newest is first, which makes the order lexicographic."""

    heap: list[tuple[Cost, int, Any]]
    only_optimal: cython.bint
    _worst: Cost | None  # enough are waiting that cost no more than this
    _pushed: int64

    def __init__(self, least: Cost, only_optimal: cython.bint) -> None:
        self.heap = [(least, 0, None)]
        self.only_optimal = only_optimal

    @cython.cfunc
    def push(self, cost: Cost, detour: Any, room: int64) -> cython.void:
        if self._worst is not None and cost >= self._worst:
            return
        self._pushed += 1
        heappush(self.heap, (cost, -self._pushed, detour))
        if len(self.heap) > 2 * room + 1024:
            self.heap.sort()
            del self.heap[room:]
            self._worst = self.heap[room - 1][0]


@cython.cfunc
def _follow(choices: Choices, cost: Cost, detour: Any, frontier: _Frontier, room: int64) -> cython.void:
    ranks = {}
    step = detour
    while step is not None:
        ranks[step[0]] = step[1]
        step = step[2]
    last: int32 = -1 if detour is None else detour[0]
    stage: int32
    for stage in range(choices.stage_count):
        options = choices.options(stage)
        rank: int64 = ranks.get(stage, 0) if stage <= last else 0
        if rank >= len(options):
            raise AssertionError("a choice led to a dead end")
        taken, option = options[rank]
        choices.choose(stage, option)
        if room and stage >= last and rank + 1 < len(options):
            following = options[rank + 1][0]
            branch = (stage, rank + 1, detour[2] if stage == last else detour)
            if following == taken:
                frontier.push(cost, branch, room)
            elif not frontier.only_optimal:
                frontier.push(tuple([cost[i] + following[i] - taken[i] for i in range(len(cost))]), branch, room)
