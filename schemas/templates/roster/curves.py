"""Who is at work in each step of a curve: as an expression, and in a plan."""

from collections.abc import Iterable, Iterator
from datetime import timedelta
from functools import partial

from schemas.templates.builder import Json
from schemas.templates.roster.builder import RosterBuilder
from schemas.templates.roster.plan import Plan
from schemas.templates.roster.records import Curve, Option, Scope, Step, WorkPeriod
from schemas.templates.roster.times import MINUTE, in_seconds
from schemas.templates.roster.worked import Worked


def write_presence(roster: RosterBuilder, curve: Curve) -> tuple[str, str]:
    """The name of its steps, and how many people are at work in the step `time`."""
    plan, people = roster.plan, roster.plan.qualified(curve.needs)
    history = _history_near(plan, curve)
    steps = [
        {"id": plan.timeline.local(step.start), "min": step.min, "ideal": step.ideal}
        | {"past": _count_present(history, step), "shifts": list(_parts(roster, step, len(people), curve))}
        for stretch in curve.stretches
        for step in stretch
    ]
    staff = roster.staff(Scope(tuple(filter(people.__contains__, plan.people)), roster.everything.shifts, ()))
    present = (
        f"time.past + sum({roster.size} for shift in time.shifts for person in {staff}) / {in_seconds(curve.step)}"
    )
    return roster.builder.store("steps", steps), present


def coverage(worked: Worked) -> Iterator[Json]:
    plan = worked.plan
    for curve in plan.curves:
        people, history = plan.qualified(curve.needs), _history_near(plan, curve)
        for steps in curve.stretches:
            near = plan.overlapping(steps[0].start, steps[-1].end)
            periods = [each for shift in near for person, each in worked.by_shift[shift].items() if person in people]
            times = [plan.timeline.local(step.start) for step in steps]
            yield {
                "curve": curve.id,
                "name": curve.name,
                "from": times[0],
                "step": curve.step // MINUTE,
                "needs": curve.needs,
                "times": times,
                "min": [step.min for step in steps],
                "ideal": [step.ideal for step in steps] if any(step.ideal > step.min for step in steps) else None,
                "present": [_count_present(periods + history, step) for step in steps],
            }


def _parts(roster: RosterBuilder, step: Step, people: int, curve: Curve) -> Iterator[Json]:
    """Sized in seconds, so that each is a plain look-up, which the engines handle best."""
    for shift in roster.plan.overlapping(step.start, step.end):
        roster.reserve(people * (1 + len(shift.options) // 16), roster.plan.curves.pointer_of(curve))
        start, end, seconds = step.start - shift.start, step.end - shift.start, in_seconds(curve.step)
        if part := roster.part(shift, ("present", start, end, seconds), partial(_if_present, start, end, seconds)):
            yield part


def _if_present(start: timedelta, end: timedelta, size: float, option: Option) -> float:
    return size * (option.start <= start and end <= option.end and option.time_at_work(start, end) == end - start)


def _history_near(plan: Plan, curve: Curve) -> list[WorkPeriod]:
    people, midnight = plan.qualified(curve.needs), plan.timeline.at(plan.first)
    return [past for past in plan.history.rows if past.end > midnight and past.person in people]


def _count_present(periods: Iterable[WorkPeriod], step: Step) -> int:
    return sum(
        each.start <= step.start
        and step.end <= each.end
        and not any(start < step.end and step.start < end for start, end in each.breaks)
        for each in periods
    )
