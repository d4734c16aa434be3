"""The problem that is being written, with what the rules share."""

from dataclasses import dataclass, field

from schemas.templates.builder import ProblemBuilder
from schemas.templates.rules import Rule
from schemas.templates.schedule.changeovers import Changeovers
from schemas.templates.schedule.impossibilities import Deadline
from schemas.templates.schedule.records import Machine, Task
from schemas.templates.schedule.shop import Shop

Placements = dict[Task, list[Machine | None]]  # tasks, while they are on one of these


@dataclass(frozen=True)
class ScheduleBuilder:
    builder: ProblemBuilder
    shop: Shop
    changeovers: Changeovers
    deadlines: list[Deadline] = field(default_factory=list)  # of the hard rules, for the overload check
    late_priorities: list[int] = field(default_factory=list)  # at which lateness costs something

    def store(self, stem: str, placements: Placements) -> str:
        shop = self.shop
        records = [
            {"id": task.id, "job": shop.job_id(task), "optional": shop.is_optional(task)}
            | {"machines": list(map(shop.value_of, where)), "anywhere": len(where) == len(shop.durations[task])}
            for task, where in placements.items()
        ]
        return self.builder.store(stem, records)


def must(rule: Rule) -> str:
    return "must" if rule.is_hard else "should"
