"""The variables, the records as expressions read them, and what the records' own fields demand."""

from functools import partial

from schemas.templates.builder import Figure, Json
from schemas.templates.roster.builder import RosterBuilder, ids
from schemas.templates.roster.plan import Plan
from schemas.templates.roster.records import Person, WorkPeriod
from schemas.templates.roster.rules.spacing import keep_apart
from schemas.templates.roster.times import HOUR, MINUTE, NO_TIME, in_seconds, in_units
from schemas.templates.rules import Rule
from schemas.templates.weekdays import WEEKDAYS


def write_records(roster: RosterBuilder) -> None:
    plan, builder = roster.plan, roster.builder
    builder.data["people"] = [
        person.as_data()
        | {"share": person.share, "away": ids(plan.away[person]), "wage": person.wage}
        | {"contract": None if person.contract is None else in_units(person.contract, HOUR)}
        for person in plan.people
    ]
    builder.data["shifts"] = [
        shift.as_data()
        | {"type": shift.type, "needs": shift.needs, "min": shift.min, "ideal": shift.ideal, "max": shift.max}
        | _times(plan, shift)
        for shift in plan.shifts
    ]
    own = builder.request
    has_own_history = any("history" in own.get(key, ()) for key in ("define", "variables"))
    if any(own.get(key) for key in ("constraints", "define", "variables", "objective")) and not has_own_history:
        builder.data["history"] = [
            {"person": past.person.id, "shift": past.shift, "tags": sorted(past.tags or ())} | _times(plan, past)
            for past in plan.history.rows
        ]
    builder.variables["works"] = {"for": roster.each_pair()} | _domain(roster)


def write_constraints(roster: RosterBuilder) -> None:
    """These are constraints, not domains, so that a check or a conflict can name them, and `waive` can lift them."""
    plan, builder = roster.plan, roster.builder
    builder.require(
        "max",
        plan.shifts_pointer,
        "actual <= shift.max",
        for_="shift in shifts",
        message="{shift} has more people than it takes",
        figure=Figure(
            actual=roster.staffed(roster.everything),
            limit="shift.max",
            message="{shift} is staffed by {actual}, {excess} more than the {limit} that it takes",
        ),
    )
    if unqualified := roster.pairs.unqualified():
        table = [{"id": person.id, "shifts": ids(shifts)} for person, shifts in unqualified.items()]
        builder.require(
            "needs",
            plan.shifts_pointer,
            f"not {roster.works}[person, shift]",
            for_=f"person in {builder.store('unqualified', table)} for shift in person.shifts",
            message="{person} is not qualified for {shift}",
        )
    if absent := [{"id": person.id, "shifts": parts} for person in plan.people if (parts := _barred(roster, person))]:
        builder.require(
            "unavailable",
            "/data/people",
            f"not {roster.counts}",
            for_=f"person in {builder.store('absent', absent)} for shift in person.shifts",
            message="{person} is unavailable for {shift}",
        )
    for team in roster.pairs.teams(roster.everything):
        keep_apart(roster, Rule(kind="overlap", pointer=plan.shifts_pointer), team, NO_TIME)


def _times(plan: Plan, period: WorkPeriod) -> Json:
    return {
        "day": str(period.day),
        "day_number": (period.day - plan.first).days,
        "weekday": WEEKDAYS[period.day.weekday()][:3],
        "start_minute": plan.timeline.clock_of(period.start) // MINUTE,
        "start": plan.timeline.local(period.start),
        "end": plan.timeline.local(period.end),
        "seconds": in_seconds(period.paid),
    }


def _domain(roster: RosterBuilder) -> Json:
    if not roster.plan.is_flexible:
        return {"type": "boolean"}
    flexible = [shift for shift in roster.plan.shifts if shift.options]
    roster.reserve(4 * sum(len(s.options) * len(roster.pairs.people_of[s]) for s in flexible), "/data/shift_types")
    distinct = {id(shift.options): [None, *shift.options] for shift in flexible}
    numbers = {key: number for number, key in enumerate(distinct, 1)}
    choices = roster.builder.store("choices", [[False, True], *distinct.values()])
    number_of = roster.builder.store("choices_of", {str(shift.id): numbers[id(shift.options)] for shift in flexible})
    return {"values": f"{choices}[{number_of}.get(shift, 0)]"}


def _barred(roster: RosterBuilder, person: Person) -> list[Json]:
    plan = roster.plan
    parts = (
        roster.part(shift, ("absent", person, shift), partial(plan.is_absent, person, shift))
        for shift in plan.near_absences(person)
        if roster.pairs.has(person, shift)
    )
    return [part for part in parts if part]
