"""How late a task may start: late enough to lose no optimum, and no later, since engines gain from narrow domains.

Call a task's *reach* its duration, plus the longest setup or lag that it can force on a later task. Take any schedule,
and a moment past every fixed time (releases, downtime, pins, and due dates if being early costs) that lies in no task's
reach. All that starts after it can start one unit sooner, which breaks nothing and costs no more. So some best schedule
has no such moment before its last start, which is then at most the last fixed time plus the sum of the reaches.
"""

import json
import re
from collections.abc import Iterator, Sequence

from schemas.templates.draft import Json
from schemas.templates.schedule.changeovers import Changeovers
from schemas.templates.schedule.shop import Shop

_OPEN_END = 2**31  # as for any integer variable without a bound
_OPEN_GROWTH = 64  # for units so fine that this is the more
_READS_TIME = re.compile(r"start|end|var")
_LARGE_NUMBER = re.compile(r"(?<![\d.])\d{10,13}(?!\d)")


def proven_horizon(shop: Shop, changeovers: Changeovers, plans: Sequence[Json | None]) -> int:
    """`plans` are shaped as solutions, and their starts count as fixed times."""
    reach = {
        task: max(duration + changeovers.longest_after(task, machine) for machine, duration in durations.items())
        for task, durations in shop.durations.items()
    }
    longest = {task: max(durations.values()) for task, durations in shop.durations.items()}
    for task, waits in shop.waits.items():
        for earlier, lag in waits:
            reach[earlier] = max(reach[earlier], longest[earlier] + lag.min)
            reach[task] = max(reach[task], -(lag.max or 0))
    return max([latest_start_in(plans), *_fixed_times(shop)]) + sum(reach.values())


def open_horizon(request: Json, proven: int) -> int | None:
    """The argument fails for the user's own expressions over time, which can ask for anything. None without such."""
    if not request.get("constraints") and not request.get("objective"):
        return None
    text = json.dumps([request.get(key) for key in ("constraints", "objective", "define")])
    if not _READS_TIME.search(text):
        return None
    return _OPEN_END + _OPEN_GROWTH * proven + 2 * max(map(int, _LARGE_NUMBER.findall(text)), default=0)


def latest_start_in(plans: Sequence[Json | None]) -> int:
    """What is misshapen is skipped here, and reported where the plan is read."""
    families = [plan["start"] for plan in plans if isinstance(plan, dict) and isinstance(plan.get("start"), dict)]
    return max([0, *(int(time) for starts in families for time in starts.values() if isinstance(time, int | float))])


def _fixed_times(shop: Shop) -> Iterator[int]:
    may_be_early = any(rule.kind == "early" and rule.weight != 0 for rule in shop.rules)
    for job in set(shop.job_of.values()):
        yield max(job.release, (job.due or 0) if may_be_early else 0)
    for register in (shop.machines, shop.resources):
        yield from (each.unavailable[-1][1] for each in register if each.unavailable and shop.tasks_of[each])
