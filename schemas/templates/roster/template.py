"""From a roster's records to its plain problem, and from a solution to rows and events."""

from collections.abc import Iterator
from datetime import datetime
from functools import cached_property
from typing import Any

from schemas.templates.builder import Json, ProblemBuilder
from schemas.templates.diagnostics import Diagnostics
from schemas.templates.record_index import RecordIndex
from schemas.templates.roster.base_model import write_constraints, write_records
from schemas.templates.roster.builder import RosterBuilder
from schemas.templates.roster.plan import Plan
from schemas.templates.roster.replanning import RosterReplanning
from schemas.templates.roster.rules import KINDS
from schemas.templates.roster.rules.staffing import with_default_cover
from schemas.templates.roster.schema import RosterSchema
from schemas.templates.roster.shortages import Shortage, find_shortage, is_counted
from schemas.templates.roster.times import HOUR, in_units
from schemas.templates.template import Event, Row, Template


class Roster(Template):
    name = "roster"
    summary = "Gives shifts to people, under rules on cover, rest, hours, runs of days, weekends and fairness."
    schema = RosterSchema
    columns = ("shift", "person", "start", "end", "hours", "tags")
    row_key, row_place = ("shift", "person"), ("start", "end", "breaks")

    def __init__(self, data: dict[str, Any], diagnostics: Diagnostics) -> None:
        self._plan = plan = Plan(data, diagnostics)
        self._scopes = with_default_cover(plan, [(rule, KINDS[rule.kind].select(plan, rule)) for rule in plan.rules])

    def write(self, builder: ProblemBuilder) -> None:
        roster = RosterBuilder(self._plan, builder)
        write_records(roster)
        write_constraints(roster)
        for rule, scope in self._scopes:
            if KINDS[rule.kind].has_effect(rule, scope):
                roster.reserve(len(scope.people) * len(scope.shifts), rule.pointer)
                KINDS[rule.kind].write(roster, rule, scope)
            else:
                builder.selects_nothing(rule)
        if is_counted(builder.request) and self._shortage:
            self._shortage.write(builder)

    def writes_alike(self, request: Json, other: Json) -> bool:
        return is_counted(request) == is_counted(other) or self._shortage is None

    @cached_property
    def _shortage(self) -> Shortage | None:
        return find_shortage(self._plan, self._scopes)

    def rows(self, solution: dict[str, Any]) -> list[Row]:
        plan, local, rows = self._plan, self._plan.timeline.local, []
        works = [(person.id, solution["works"][str(person.id)]) for person in plan.people]
        for shift in plan.shifts:
            key = str(shift.id)
            staff = [person for person, shifts in works if shifts[key]]
            facts = {"start": local(shift.start), "end": local(shift.end), "hours": in_units(shift.paid, HOUR)}
            places = staff + [None] * (shift.min - len(staff))
            rows += [{"shift": shift.id, "person": each, **facts, "tags": list(shift.tags)} for each in places]
        return rows

    def decisions(self) -> Json:
        return {"for": "person in people for shift in shifts if works[person, shift]", "columns": {}}

    def replanning(self) -> RosterReplanning:
        return RosterReplanning(self._plan)

    def references(self) -> dict[str, RecordIndex[Any]]:
        return {"person": self._plan.people, "shift": self._plan.shifts}

    def subjects(self) -> dict[str, RecordIndex[Any]]:
        return {"person": self._plan.people}

    def concerns(self, row: Row, subject: str, record: Any) -> bool:
        return row["person"] is not None and self._plan.people[row["person"]] is record

    def events(self, rows: list[Row]) -> Iterator[Event]:
        """An open place is in nobody's calendar."""
        for row in rows:
            if row["person"] is not None:
                yield Event(
                    key=(self.name, row["shift"], row["start"][:10], row["person"]),
                    title=f"{row['shift']}: {row['person']}",
                    start=datetime.fromisoformat(row["start"]),
                    end=datetime.fromisoformat(row["end"]),
                    description=", ".join(self._plan.shifts[row["shift"]].tags),
                )
