"""A roster's past, and who could take a shift."""

from collections.abc import Iterator
from typing import Any, ClassVar

from marshmallow import ValidationError

from schemas.fields import about
from schemas.strict import StrictSchema
from schemas.templates.builder import Json, ProblemBuilder
from schemas.templates.records import Identifier
from schemas.templates.replanning import Candidate, Decision, GivenPlan, Replanning, wanted_record
from schemas.templates.roster.plan import Plan
from schemas.templates.roster.records import Person, Shift
from schemas.templates.roster.times import MomentText, instant_of


class WantedShiftSchema(StrictSchema):
    shift = Identifier(required=True, **about("Ranks the people who are not on it."))
    replacing = Identifier(**about("Who leaves it. By default one who is unavailable, or anyone if it is full."))


class RosterReplanning(Replanning):
    activity, activity_phrase = ("shift",), "{shift}"
    axes: ClassVar = {"works": ("person", "shift")}
    belongings: ClassVar = {"history": "person"}
    wanted = WantedShiftSchema

    def __init__(self, plan: Plan) -> None:
        self._plan = plan

    def read_time(self, value: Any) -> float:
        try:
            return instant_of(MomentText().deserialize(value), self._plan.timeline.zone).timestamp()
        except ValueError as error:
            raise ValidationError(str(error)) from None

    def decisions(self, plan: GivenPlan) -> Iterator[Decision]:
        for shift in self._plan.shifts:
            begins = shift.start.timestamp()
            for person in self._plan.people:
                variable = _works(person, shift)
                yield Decision(variable, bool(plan.get(*variable)), (shift.id,), begins, (person.id,))

    def hold_back(self, builder: ProblemBuilder, now: float, begun: list[Decision]) -> None:
        """No shift can move into the past."""

    def candidates(self, wanted: Json, plan: GivenPlan, now: float | None) -> Iterator[Candidate]:
        shift = wanted_record(self._plan.shifts, wanted, "shift")
        staff = [person for person in self._plan.people if plan.get(*_works(person, shift))]
        for leaver in self._leavers(wanted, shift, staff):
            for person in self._plan.people:
                if person not in staff:
                    leaves = {} if leaver is None else {_works(leaver, shift): False}
                    label = {"person": person.id, "replacing": leaver and leaver.id}
                    yield Candidate(label, {_works(person, shift): True} | leaves)

    def _leavers(self, wanted: Json, shift: Shift, staff: list[Person]) -> list[Person | None]:
        if "replacing" in wanted:
            leaver = wanted_record(self._plan.people, wanted, "replacing")
            if leaver not in staff:
                raise ValidationError({"replacing": f"{leaver.name} is not on {shift.name}."})
            return [leaver]
        if absent := [person for person in staff if shift in self._plan.away[person]]:
            return list(absent)
        return list(staff) if staff and len(staff) >= shift.max else [None]


def _works(person: Person, shift: Shift) -> tuple[Any, ...]:
    return "works", person.id, shift.id
