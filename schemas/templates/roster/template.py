"""From a roster's records to its plain problem, and from a solution to rows and events."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from schemas.templates.builder import Json, ProblemBuilder
from schemas.templates.diagnostics import Diagnostics
from schemas.templates.record_index import RecordIndex
from schemas.templates.roster.base_model import write_constraints, write_records
from schemas.templates.roster.builder import RosterBuilder
from schemas.templates.roster.events import events_of
from schemas.templates.roster.grids import DutyGrid
from schemas.templates.roster.pairs import Pairs
from schemas.templates.roster.plan import Plan
from schemas.templates.roster.replanning import RosterReplanning
from schemas.templates.roster.reports import Reports
from schemas.templates.roster.rules import KINDS
from schemas.templates.roster.rules.staffing import with_defaults
from schemas.templates.roster.schema import RosterSchema
from schemas.templates.roster.shortages import Shortage, find_shortage, is_counted
from schemas.templates.roster.worked import Worked
from schemas.templates.template import Event, Row, Template


class Roster(Template):
    name = "roster"
    summary = "Gives shifts to people, under rules on cover, rest, hours, contracts, weekends, fairness and wages."
    schema = RosterSchema
    columns: tuple[str, ...] = ("shift", "person", "start", "end", "hours", "tags")
    row_key, row_place = ("shift", "person"), ("start", "end", "breaks")

    def __init__(self, data: dict[str, Any], diagnostics: Diagnostics) -> None:
        self._plan = plan = Plan(data, diagnostics)
        self._scopes = with_defaults(plan, [(rule, KINDS[rule.kind].select(plan, rule)) for rule in plan.rules])
        self._reports = Reports(plan, self._scopes)
        self.columns += self._reports.further_columns

    def write(self, builder: ProblemBuilder) -> None:
        self._roster = roster = RosterBuilder(self._plan, Pairs(self._plan, builder.request), builder)
        write_records(roster)
        write_constraints(roster)
        for rule, scope in self._scopes:
            if KINDS[rule.kind].has_effect(rule, scope):
                KINDS[rule.kind].write_all(roster, rule, scope)
            else:
                builder.selects_nothing(rule)
        if is_counted(builder.request) and self._shortage:
            self._shortage.write(builder)

    def writes_alike(self, request: Json, other: Json) -> bool:
        counts_alike = is_counted(request) == is_counted(other) or self._shortage is None
        return counts_alike and self._roster.pairs.suits(other)

    def narrowed(self, values: Json) -> Json:
        return values | {"works": self._roster.pairs.narrowed(values["works"])} if "works" in values else values

    def widened(self, solution: Json) -> Json:
        return solution | {"works": self._roster.pairs.widened(solution["works"])}

    @cached_property
    def _shortage(self) -> Shortage | None:
        return find_shortage(self._plan, self._scopes)

    def rows(self, solution: dict[str, Any]) -> list[Row]:
        return self._reports.rows(Worked(self._plan, solution))

    def details(self, solution: Json | None) -> Json:
        return self._reports.details(None if solution is None else Worked(self._plan, solution))

    def with_figures(self, violations: list[Json], solution: Json) -> list[Json]:
        return self._reports.with_figures(violations, Worked(self._plan, solution))

    def decisions(self) -> Json:
        roster = self._roster
        columns = {"times": "works[person, shift]"} if self._plan.is_flexible else {}
        return {"for": f"{roster.each_pair()} if {roster.works}[person, shift]", "columns": columns}

    def replanning(self) -> RosterReplanning:
        return RosterReplanning(self._plan, lambda: self._roster)

    def references(self) -> dict[str, RecordIndex[Any]]:
        plan = self._plan
        return {"person": plan.people, "shift": plan.shifts, "type": plan.types, "curve": plan.curves}

    def subjects(self) -> dict[str, RecordIndex[Any]]:
        return {"person": self._plan.people}

    def concerned(self, row: Row) -> Iterator[tuple[str, Any]]:
        if row["person"] is not None:
            yield "person", self._plan.people[row["person"]]

    def layout(self) -> DutyGrid:
        return DutyGrid(self._plan)

    def events(self, rows: list[Row]) -> Iterator[Event]:
        return events_of(self._plan, rows)
