"""The kinds of rule that a schedule takes. Each class has its keys and writes its constraints."""

from schemas.templates.schedule.rules.due_dates import Early, Late
from schemas.templates.schedule.rules.kind import ScheduleRule
from schemas.templates.schedule.rules.machines import Avoid, Only, SetupTime
from schemas.templates.schedule.rules.makespan import Makespan
from schemas.templates.schedule.rules.skip import Skip

KINDS: dict[str, type[ScheduleRule]] = {
    each.kind: each for each in (Makespan, Late, Early, SetupTime, Avoid, Only, Skip)
}
