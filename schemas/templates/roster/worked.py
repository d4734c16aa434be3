"""A solution as the times that each person works."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import compress
from typing import Any

from schemas.templates.roster.plan import Plan
from schemas.templates.roster.records import Person, Scope, Shift, WorkPeriod


class Worked:
    def __init__(self, plan: Plan, solution: dict[str, Any]) -> None:
        self.plan = plan
        self.by_person: dict[Person, dict[Shift, WorkPeriod]] = defaultdict(dict)
        self.by_shift: dict[Shift, dict[Person, WorkPeriod]] = defaultdict(dict)
        for person in plan.people:
            row = solution["works"][str(person.id)]
            for key in compress(row, row.values()):
                shift = plan.shifts[key]
                self.by_person[person][shift] = self.by_shift[shift][person] = shift.worked_as(row[key])

    def on(self, person: Person, shifts: Iterable[Shift]) -> list[WorkPeriod]:
        own = self.by_person[person]
        return [own[shift] for shift in shifts if shift in own]

    def with_history(self, person: Person, scope: Scope) -> list[WorkPeriod]:
        """In order of their starts."""
        past = (row for row in scope.history if row.person is person)
        return sorted([*self.on(person, scope.shifts), *past], key=lambda period: period.start)
