"""What a result says of a plan: its rows, its coverage, and each person's figures."""

from functools import cached_property

from schemas.templates.builder import Json
from schemas.templates.roster.curves import coverage
from schemas.templates.roster.plan import Plan
from schemas.templates.roster.records import Person, Scope, Shift, WorkPeriod
from schemas.templates.roster.rules import KINDS
from schemas.templates.roster.times import HOUR, in_units
from schemas.templates.roster.worked import Worked
from schemas.templates.rules import Rule
from schemas.templates.template import Row
from solver.check.messages import filled


class Reports:
    def __init__(self, plan: Plan, scopes: list[tuple[Rule, Scope]]) -> None:
        self._plan = plan
        self._scopes = {rule.pointer: (rule, scope) for rule, scope in scopes if rule.weight != 0}
        has_breaks = any(kind.breaks for kind in plan.types)
        self.further_columns = ("type",) * bool(plan.types) + ("breaks",) * has_breaks

    def rows(self, worked: Worked) -> list[Row]:
        rows = []
        for shift in self._plan.shifts:
            staff = worked.by_shift[shift]
            rows += [self._row(shift, person, period) for person, period in staff.items()]
            rows += [self._row(shift, None, shift) for _ in range(shift.min - len(staff))]
        return rows

    def details(self, worked: Worked | None) -> Json:
        if worked is None:
            return {"shifts": self._shifts}
        targets = [
            {"rule": rule.name, "kind": rule.kind} | entry
            for rule, scope in self._scopes.values()
            for entry in KINDS[rule.kind].targets(worked, rule, scope)
        ]
        found = {"shifts": self._shifts, "coverage": list(coverage(worked)), "targets": targets}
        return {key: value for key, value in found.items() if value}

    def with_figures(self, violations: list[Json], worked: Worked) -> list[Json]:
        """Adds the figures that would take the model many terms to compute."""
        return [violation | self._figure(violation, worked) for violation in violations]

    def _figure(self, violation: Json, worked: Worked) -> Json:
        if violation["pointer"] not in self._scopes or "person" not in violation["at"]:
            return {}
        rule, scope = self._scopes[violation["pointer"]]
        person = self._plan.people[violation["at"]["person"]]
        figure = KINDS[rule.kind].figure(worked, rule, scope, person, violation)
        if "message" in figure:
            numbers = {"actual": figure["actual"], "limit": figure["limit"]}
            numbers["excess"] = abs(figure["actual"] - figure["limit"])
            blanks = violation["at"] | {"person": person.name} | {key: _shown(each) for key, each in numbers.items()}
            figure["message"] = filled(figure["message"], blanks)
        return figure

    def _row(self, shift: Shift, person: Person | None, period: WorkPeriod) -> Row:
        local = self._plan.timeline.local
        hours = 0 if shift.options and person is None else in_units(period.paid, HOUR)
        row = {
            "shift": shift.id,
            "person": person and person.id,
            "start": local(period.start),
            "end": local(period.end),
        }
        further = {"type": shift.type, "breaks": [[local(start), local(end)] for start, end in period.breaks]}
        return row | {"hours": hours, "tags": list(shift.tags)} | {key: further[key] for key in self.further_columns}

    @cached_property
    def _shifts(self) -> list[Json]:
        local = self._plan.timeline.local
        return [
            {"id": shift.id, "name": shift.name, "type": shift.type, "day": str(shift.day)}
            | {"start": local(shift.start), "end": local(shift.end), "flexible": bool(shift.options)}
            | {"hours": None if shift.options else in_units(shift.paid, HOUR)}
            | {"min": shift.min, "ideal": shift.ideal, "max": shift.max, "tags": shift.tags, "needs": shift.needs}
            for shift in self._plan.shifts
        ]


def _shown(number: float) -> float:
    rounded = round(number, 2)
    return int(rounded) if rounded % 1 == 0 else rounded
