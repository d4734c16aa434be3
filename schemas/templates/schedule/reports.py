"""What a result says about a plan: its rows, the closed hours, and violations with their figures."""

from collections import Counter
from itertools import accumulate
from typing import Any

from schemas.templates.builder import Json
from schemas.templates.clock import spoken_time
from schemas.templates.schedule.changeovers import Changeovers
from schemas.templates.schedule.hours import WEEK, Hours
from schemas.templates.schedule.phrases import spoken
from schemas.templates.schedule.plan import Plan
from schemas.templates.schedule.records import Job, Resource, Task
from schemas.templates.schedule.shop import Shop
from schemas.templates.template import Row

_SHOWN_WITHOUT_A_PLAN = 2 * WEEK


def columns_of(shop: Shop, changeovers: Changeovers) -> tuple[str, ...]:
    """Those that follow the six of every schedule."""
    wanted = {
        ("worker",): shop.workers_of,
        ("starts_at", "ends_at", "due", "due_at", "late"): shop.clock,
        ("pieces",): any(task.pausable for task in shop.tasks),
        ("setup_start", "setup_end"): changeovers.attended_before,
        ("skipped",): any(job.skip_cost is not None for job in shop.jobs),
    }
    return tuple(column for columns, is_wanted in wanted.items() if is_wanted for column in columns)


def rows_of(shop: Shop, plan: Plan, columns: tuple[str, ...]) -> list[Row]:
    job_ends: dict[Job | None, int] = {}
    for task, placed in plan.placements.items():
        job_ends[shop.job_of.get(task)] = max(job_ends.get(shop.job_of.get(task), 0), placed.end)
    rows = (_row(shop, plan, task, job_ends) for task in shop.tasks)
    return [{column: row.get(column) for column in columns} for row in rows]


def _row(shop: Shop, plan: Plan, task: Task, job_ends: dict[Job | None, int]) -> Row:
    job, placed = shop.job_of.get(task), plan.placements.get(task)
    row: Row = {"task": task.id, "job": shop.job_id(task), "due": job and job.due, "setup": plan.setup_time(task)}
    row |= {"skipped": plan.is_skipped(task), "pieces": [list(piece) for piece in placed.pieces] if placed else []}
    if placed is not None:
        row |= {"machine": shop.value_of(placed.machine), "worker": shop.value_of(placed.worker)}
        row |= {"start": placed.start, "end": placed.end}
        row["late"] = None if row["due"] is None else max(0, job_ends[job] - row["due"])
    if (setup := plan.setup_of(task)) is not None:
        row |= {"setup_start": setup[1][0][0], "setup_end": setup[1][-1][1]}
    if shop.clock is not None:
        dated = {"starts_at": "start", "ends_at": "end", "due_at": "due"}
        row |= {column: shop.clock.text(row[time]) for column, time in dated.items() if row.get(time) is not None}
    return row


def details_of(shop: Shop, hours: Hours, plan: Plan | None) -> Json:
    """What a picture needs beside the rows, in the plan's units. Without dates or calendars, the data has it."""
    if shop.clock is None and not shop.has_hours:
        return {}
    ends = [each.end for each in plan.placements.values()] if plan else [_SHOWN_WITHOUT_A_PLAN]
    last = max([0, *ends, *(job.due or 0 for job in shop.jobs if not plan)])
    hours.cover(end := last + last // 3)  # a chart has a margin, into which tasks may be moved
    indexes = (shop.machines, shop.resources, shop.workers)

    def closed(holders: Any) -> Json:
        spans = ((holder, (~hours.of_holder(holder)).before(end)) for holder in holders)
        return {str(holder.id): list(map(list, each)) for holder, each in spans if each}

    def unavailable(holders: Any) -> Json:
        return {str(holder.id): list(map(list, holder.unavailable)) for holder in holders if holder.unavailable}

    varying = {str(each.id): hours.capacity(each) for each in shop.resources if each.varies}
    return {
        "origin": shop.clock and shop.clock.text(0),
        "jobs": [{"id": job.id, "release": job.release, "due": job.due} for job in shop.jobs],
        "closed": {index.key: closed(index) for index in indexes},
        "unavailable": {index.key: unavailable(index) for index in indexes},
        "capacity": {id_: [list(step) for step in steps if step[0] <= end] for id_, steps in varying.items()},
        "usage": {str(each.id): _usage(shop, plan, each) for each in shop.resources} if plan else {},
    }


def _usage(shop: Shop, plan: Plan, resource: Resource) -> list[list[int]]:
    """How much of it is in use from each time on."""
    changes = _load_changes(shop, plan, resource)
    times = sorted(changes)
    return list(map(list, zip(times, accumulate(changes[time] for time in times), strict=True)))


def with_figures(shop: Shop, hours: Hours, plan: Plan, violations: list[Json]) -> list[Json]:
    """A resource's overload is cheaper to measure here, and only here are there dates."""
    kinds = {rule.pointer: rule.kind for rule in shop.rules}
    shown: list[Json] = []
    for entry in violations:
        at = entry.get("at") or {}
        kind = kinds.get(entry["pointer"], entry["constraint"] if entry["pointer"] == "/data/rules" else None)
        if entry["pointer"] == "/data/resources" and at.keys() == {"resource"}:
            entry = entry | _overload(shop, hours, plan, shop.resources[at["resource"]])
        elif shop.clock is not None and "actual" in entry and kind in ("late", "early", "makespan"):
            entry = entry | {"message": _dated(shop, entry["actual"], entry["limit"], at.get("job"))}
        if entry["pointer"] != "/data/resources" or "actual" not in entry or not _is_told(entry, shown):
            shown.append(entry)
    return shown


def _is_told(entry: Json, shown: list[Json]) -> bool:
    """A resource may have several constraints, and each then has the same worst moment."""
    return any(each["pointer"] == entry["pointer"] and each.get("message") == entry["message"] for each in shown)


def _dated(shop: Shop, end: int, limit: int, job: Any) -> str:
    who, what = ("The last task", "the limit") if job is None else (shop.jobs[job].name, "its due time")
    by = f"{spoken(abs(end - limit), shop.clock)} {'after' if end > limit else 'before'}"
    return f"{who} ends at {spoken_time(end, shop.clock)}, {by} {what} of {spoken_time(limit, shop.clock)}"


def _load_changes(shop: Shop, plan: Plan, resource: Resource) -> Counter[int]:
    claims = [
        (shop.uses[task][resource], plan.placements[task].pieces)
        for task in shop.tasks_of[resource]
        if task in plan.placements
    ]
    claims += [
        (shop.uses[found[0]].get(resource, 0), found[1]) for task in shop.tasks if (found := plan.setup_of(task))
    ]
    changes = Counter[int]()
    for amount, pieces in claims:
        for start, end in pieces:
            changes[start] += amount
            changes[end] -= amount
    return changes


def _overload(shop: Shop, hours: Hours, plan: Plan, resource: Resource) -> Json:
    """The moment at which it is furthest over its capacity."""
    capacities, changes = dict(hours.capacity(resource)), _load_changes(shop, plan, resource)
    times = sorted({*changes, *capacities})
    limits = accumulate(times, lambda was, time: capacities.get(time, was), initial=0)
    moments = zip(times, accumulate(changes[time] for time in times), list(limits)[1:], strict=True)
    counted = [(load - limit, -time, load, limit) for time, load, limit in moments if limit or not shop.has_hours]
    excess, time, load, limit = max(counted, default=(0, 0, 0, 0))
    if excess <= 0:
        return {}
    message = (
        f"{load:,} of {resource.name} are in use at {spoken_time(-time, shop.clock)}, where the capacity is {limit:,}"
    )
    return {"actual": load, "limit": limit, "message": message}
