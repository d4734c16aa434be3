"""How late a task may start: late enough to lose no optimum, and no later, since engines gain from narrow domains.

Call a task's *reach* its duration, plus the longest setup or lag that it can force on a later task. Take any schedule,
and a moment past every fixed time (releases, downtime, pins, and due dates if being early costs) that lies in no task's
reach. All that starts after it can start one unit sooner, which breaks nothing and costs no more. So some best schedule
has no such moment before its last start, which is then at most the last fixed time plus the sum of the reaches.

The user's own expressions add fixed times and reaches, and may allow only shifts by a period, such as 60 for a
`% 60`. Where no such argument is found, the horizon is wide and only assumed, and the solver confirms its proofs.
With weekly hours the reaches do not simply add up: see weeks.py.
"""

from collections import defaultdict
from collections.abc import Iterator

from schemas.templates.builder import Json, ProblemBuilder
from schemas.templates.schedule.changeovers import Changeovers
from schemas.templates.schedule.hours import FURTHEST_WEEKLY, WEEK
from schemas.templates.schedule.left_shift import LeftShift
from schemas.templates.schedule.records import Task
from schemas.templates.schedule.shop import Shop
from schemas.templates.schedule.weeks import WeeklyHorizon
from solver.model.cones import Cone
from solver.model.family import family_of
from solver.model.model import Model
from solver.model.operators import NO_NODE

FURTHEST = 10**15
_LEAST_OPEN = 2**31 - 1
_OPEN_GROWTH = 64  # for units so fine that this is the more
_MARGIN = 8
_LEAST_OPEN_WEEKS = 53
_MOST_PROVED_WEEKS = 104  # a longer horizon is for so many tasks that no proof is in reach, and slows everything
_TIMES = {"start", "setup_start"}


class Horizon:
    def __init__(self, shop: Shop, changeovers: Changeovers, weekly: WeeklyHorizon | None) -> None:
        self._shop, self._weekly = shop, weekly
        self._reach = _reaches(shop, changeovers)
        self._last_fixed = max(_fixed_times(shop), default=0)
        self._period, self._is_cut_short = 1, False
        self._is_open, self._widest = False, 2 * FURTHEST
        self.of_records = self._last_fixed + sum(self._reach.values())

    def add_fixed_time(self, time: int) -> None:
        self._last_fixed = max(self._last_fixed, time)

    def write(self, builder: ProblemBuilder, deadlines: list[int]) -> None:
        """Last of all, since the user's expressions may read whatever else the template writes."""
        is_proved = not (builder.request.get("constraints") or builder.request.get("objective"))
        is_proved = is_proved or self._allow_for_own_expressions(builder)
        if builder.request.get("solutions") == "all":  # only deadlines make them finite
            self._last_fixed, is_proved = max([self._last_fixed, *deadlines]), False
        horizon = self.of(builder.request)
        builder.data["horizon"] = self._weekly.covered(horizon) if self._weekly else horizon
        if not is_proved or horizon == 2 * FURTHEST or builder.data["horizon"] < horizon or self._is_cut_short:
            for name in builder.variables.keys() & _TIMES:
                builder.variables[name]["max_is_assumed"] = True

    def of(self, request: Json) -> int:
        """A check adds `solution`, `set` and `suggest` to the request. Most checks leave the horizon as it is."""
        if self._weekly is not None:
            return self._of_weeks(self._weekly, request)
        is_suggesting = bool(request.get("suggest"))  # which tries every value, and proves nothing
        waits = 1 if is_suggesting else len(self._reach)
        busy = sum(self._reach.values()) + waits * (self._period - 1)
        horizon = max(self._last_fixed, _latest_start(request, "start", "pin")) + busy
        if (checked := _latest_start(request, "solution", "set")) + max(self._reach.values(), default=0) > horizon:
            horizon = max(horizon, checked + busy)
        if isinstance(wanted := request.get("solutions"), int | float):
            horizon += (int(wanted) - 1) * self._period  # the kth best allows under k shifts, or k others are as good
        if self._is_open and not is_suggesting:
            horizon = max(horizon, min(max(_LEAST_OPEN, _OPEN_GROWTH * horizon), self._widest))
        elif self._widest < FURTHEST and not is_suggesting:  # the solver can confirm only what lies well within it
            horizon = max(horizon, min(_MARGIN * horizon, self._widest))
        return min(horizon, 2 * FURTHEST)

    def _of_weeks(self, weekly: WeeklyHorizon, request: Json) -> int:
        reach = {task: each + self._period - 1 for task, each in self._reach.items()}
        fixed = min(max(self._last_fixed, _latest_start(request, "start", "pin")), FURTHEST_WEEKLY)
        horizon = weekly.after(fixed, reach)
        if horizon > fixed + _MOST_PROVED_WEEKS * WEEK:
            enough = max(fixed + _MOST_PROVED_WEEKS * WEEK, weekly.one_by_one(fixed, reach))
            horizon, self._is_cut_short = min(horizon, enough), self._is_cut_short or enough < horizon
        if isinstance(wanted := request.get("solutions"), int | float):
            horizon += (int(wanted) - 1) * WEEK
        if self._is_open and not request.get("suggest"):
            horizon = max(2 * horizon, _LEAST_OPEN_WEEKS * WEEK)
        return max(horizon, _latest_start(request, "solution", "set"))

    def _allow_for_own_expressions(self, builder: ProblemBuilder) -> bool:
        """Returns whether the horizon is still proved."""
        # Expansion drops what the domains decide, so they must be wide, but sums and squares may then pass 64 bits.
        widths = [2 * FURTHEST, max(2**34, _OPEN_GROWTH * self.of_records), max(2**24, 2 * self.of_records)]
        for width in widths:
            builder.data["horizon"] = width
            if (model := builder.own_model()) is not None:
                self._is_open = not self._allow_for(model, builder.request)
                self._widest = width if width == widths[-1] else 2 * FURTHEST
                return not self._is_open and width == widths[0]
        self._is_open = True
        return False

    def _allow_for(self, model: Model, request: Json) -> bool:
        tasks, instances = list(self._shop.tasks), model.instances
        [family] = (family for family in model.families if family.name == "start")
        starts = range(family.first, family.first + family.size)
        order = _Order(self._shop, dict(zip(tasks, starts, strict=True)), is_lifted=bool(request.get("waive")))
        shift = LeftShift(model.graph, starts, order.followers)
        try:
            allowed = [shift.keeps_true(condition) for condition in instances.condition.to_list()]
            charges = zip(instances.amount.to_list(), instances.weight.to_list(), strict=True)
            allowed += [shift.never_raises(amount) for amount, weight in charges if weight]
        except RecursionError:  # definitions can nest without limit
            return False
        self._last_fixed, self._period = max(self._last_fixed, shift.release), shift.period
        for task, start in zip(tasks, starts, strict=True):
            self._reach[task] = max(self._reach[task], shift.reach[start])
        roots = [*instances.condition.to_list(), *instances.amount.to_list()]
        is_unsure = self._weekly is not None and any(map(shift.reads_time, roots))  # only whole weeks can be cut out
        return all(allowed) and not is_unsure and not _reads_setups(model, roots)


def _reads_setups(model: Model, roots: list[int]) -> bool:
    cone = Cone(model.graph)
    for root in roots:
        if root != NO_NODE:
            cone.add(root)
    return any(family_of(model.families, each).name == "setup_start" for each in cone.variables.to_list())


class _Order:
    """Which start variables `after` keeps in order."""

    def __init__(self, shop: Shop, start_of: dict[Task, int], *, is_lifted: bool) -> None:
        self._next: dict[int, list[int]] = defaultdict(list)
        for task, waits in shop.waits.items():
            for earlier, lag in waits:
                if shop.shortest(earlier) + lag.min >= 0 and not is_lifted:
                    self._next[start_of[earlier]].append(start_of[task])

    def followers(self, start: int) -> Iterator[int]:
        """Itself, then the nearest first."""
        queue, seen = [start], {start}
        for each in queue:
            yield each
            queue += (later := [other for other in self._next[each] if other not in seen])
            seen.update(later)


def _reaches(shop: Shop, changeovers: Changeovers) -> dict[Task, int]:
    reach = {
        task: max(duration + changeovers.longest_after(task, machine) for machine, duration in durations.items())
        for task, durations in shop.durations.items()
    }
    longest = {task: max(durations.values()) for task, durations in shop.durations.items()}
    for task, waits in shop.waits.items():
        for earlier, lag in waits:
            reach[earlier] = max(reach[earlier], longest[earlier] + lag.min)
            reach[task] = max(reach[task], -(lag.max or 0))
    return reach


def _fixed_times(shop: Shop) -> Iterator[int]:
    may_be_early = any(rule.kind == "early" and rule.weight != 0 for rule in shop.rules)
    for job in set(shop.job_of.values()):
        yield max(job.release, (job.due or 0) if may_be_early else 0)
    for index in (shop.machines, shop.resources):
        yield from (each.unavailable[-1][1] for each in index if each.unavailable and shop.tasks_of[each])
    if shop.has_hours:
        yield shop.last_exception


def _latest_start(request: Json, *keys: str) -> int:
    """What is misshapen is skipped here, and reported where the plan is read."""
    plans = [plan for key in keys if isinstance(plan := request.get(key), dict)]
    families = [family for plan in plans for name in _TIMES if isinstance(family := plan.get(name), dict)]
    times = [time for family in families for time in family.values()]
    return int(max([0, *(time for time in times if isinstance(time, int | float) and time <= FURTHEST)]))
