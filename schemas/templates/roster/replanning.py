"""A roster's past, and who could take a shift."""

from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from itertools import product
from typing import Any, ClassVar

from marshmallow import ValidationError

from schemas.fields import about, quoted
from schemas.strict import StrictSchema
from schemas.templates.builder import Json, ProblemBuilder
from schemas.templates.moments import MomentText, instant_of
from schemas.templates.records import Identifier
from schemas.templates.replanning import Candidate, Decision, GivenPlan, Replanning, Variable, plan_in, wanted_record
from schemas.templates.roster.builder import RosterBuilder
from schemas.templates.roster.plan import Plan
from schemas.templates.roster.records import Person, Shift
from schemas.templates.roster.times import Interval


class WantedShiftSchema(StrictSchema):
    shift = Identifier(required=True, **about("Ranks the people who are not on it."))
    replacing = Identifier(**about("Who leaves it. By default one who is unavailable, or anyone if it is full."))


class RosterReplanning(Replanning):
    activity, activity_phrase = ("shift",), "{shift}"
    axes: ClassVar = {"works": ("person", "shift")}
    belongings: ClassVar = {"history": "person"}
    wanted = WantedShiftSchema

    def __init__(self, plan: Plan, roster: Callable[[], RosterBuilder]) -> None:
        """`roster` gives the problem, once it is written."""
        self._plan, self._roster = plan, roster

    def read_time(self, value: Any) -> float:
        try:
            return instant_of(MomentText().deserialize(value), self._plan.timeline.zone).timestamp()
        except ValueError as error:
            raise ValidationError(str(error)) from None

    def decisions(self, plan: GivenPlan) -> Iterator[Decision]:
        for shift in self._plan.shifts:
            last_start = (shift.start + max(way.start for way in shift.ways())).timestamp()
            for person in self._roster().pairs.people_of[shift]:
                variable = _works(person, shift)
                value = _value(shift, plan.get(*variable))
                begins = shift.worked_as(value).start.timestamp() if value else last_start
                yield Decision(variable, value, (shift.id,), begins, (person.id,))

    def unsaid(self, plan: GivenPlan) -> Iterator[tuple[Variable, Any]]:
        for person, shift in product(self._plan.people, self._plan.shifts):
            if not plan.has(*_works(person, shift)):
                yield _works(person, shift), _value(shift, None)

    def hold_back(self, builder: ProblemBuilder, now: float, begun: list[Decision]) -> None:
        """Only a flexible shift could move into the past."""
        roster, moment = self._roster(), datetime.fromtimestamp(now, UTC)
        self._require_ways_worked(builder, begun)
        settled = {decision.variable for decision in begun}
        for shift in self._plan.overlapping(moment, moment):
            people = [each.id for each in roster.pairs.people_of[shift] if _works(each, shift) not in settled]
            if people and shift.options and (early := roster.parts_during([shift], Interval(shift.start, moment))):
                builder.state_past(
                    f"not {roster.counts}",
                    for_=f"shift in {builder.store('under_way', early)} for person in {builder.store('idle', people)}",
                    message="{person} cannot begin {shift} before now",
                )

    def candidates(self, wanted: Json, plan: GivenPlan, now: float | None) -> Iterator[Candidate]:
        shift = wanted_record(self._plan.shifts, wanted, "shift")
        staff = [person for person in self._plan.people if plan.get(*_works(person, shift))]
        every_way: list[Any] = list(shift.options) or [True]
        for leaver in self._leavers(wanted, shift, staff):
            values = [plan.get(*_works(leaver, shift))] if leaver else every_way
            for person in self._roster().pairs.people_of[shift]:
                if person not in staff:
                    leaves = {} if leaver is None else {_works(leaver, shift): _value(shift, None)}
                    label = {"person": person.id, "replacing": leaver and leaver.id}
                    yield from (Candidate(label, {_works(person, shift): value} | leaves) for value in values)

    def _require_ways_worked(self, builder: ProblemBuilder, begun: list[Decision]) -> None:
        plan = plan_in(builder.request)
        for variable in (each.variable for each in begun if each.value is None):
            if given := plan.get(*variable):
                person, shift = self._plan.people[variable[1]], self._plan.shifts[variable[2]]
                detail = f"{person.name} worked {shift.name} as {quoted(str(given))}, which its type does not allow."
                builder.diagnostics.ambiguity("/now", f"{detail} Keep that type for the past, and add another.")

    def _leavers(self, wanted: Json, shift: Shift, staff: list[Person]) -> list[Person | None]:
        if "replacing" in wanted:
            leaver = wanted_record(self._plan.people, wanted, "replacing")
            if leaver not in staff:
                raise ValidationError({"replacing": f"{leaver.name} is not on {shift.name}."})
            return [leaver]
        if absent := [person for person in staff if shift in self._plan.away[person]]:
            return list(absent)
        return list(staff) if staff and len(staff) >= shift.max else [None]


def _value(shift: Shift, given: Any) -> Any:
    if not shift.options:
        return bool(given)
    return given if given in shift.options else None


def _works(person: Person, shift: Shift) -> Variable:
    return "works", person.id, shift.id
