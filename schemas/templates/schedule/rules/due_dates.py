"""Rules on when each job ends: `late` and `early`."""

from functools import partial
from typing import ClassVar

from schemas.templates.builder import Figure
from schemas.templates.defaults import left_to, ranked_with
from schemas.templates.rules import Rule
from schemas.templates.schedule.builder import ScheduleBuilder, must
from schemas.templates.schedule.impossibilities import Deadline
from schemas.templates.schedule.records import Job
from schemas.templates.schedule.rules.kind import ScheduleRule
from schemas.templates.schedule.shop import Shop

_DEFAULT_LATE = Rule(kind="late", weight=1, priority=1)


class _DueDate(ScheduleRule):
    scopes = ("jobs",)
    order: ClassVar[tuple[str, str]]  # the first must not be after the second
    phrase: ClassVar[str]
    side: ClassVar[str]

    @classmethod
    def write(cls, schedule: ScheduleBuilder, rule: Rule) -> bool:
        jobs = _jobs_due(schedule.shop, rule)
        cls.write_for(schedule, rule, [job for job in jobs if job.importance or rule.is_hard])
        return bool(jobs)

    @classmethod
    def write_for(cls, schedule: ScheduleBuilder, rule: Rule, jobs: list[Job]) -> None:
        if not jobs or rule.weight == 0:
            return
        records = [{"id": job.id, "due": job.due, "importance": job.importance} for job in jobs]
        first, second = cls.order
        excess, holds = f"max(0, {first} - {second})", f"{first} <= {second}"
        if any(job.skip_cost is not None for job in jobs):
            excess, holds = f"(0 if skipped[job] else {excess})", f"skipped[job] or {holds}"
        schedule.builder.measure(
            rule,
            amount=f"{excess} * job.importance",
            holds=holds,
            for_=f"job in {schedule.builder.store(f'not_{rule.kind}', records)}",
            message=f"{{job}} {must(rule)} {cls.phrase} its due time",
            figure=Figure(
                actual="job_end[job]",
                limit="job.due",
                message=f"{{job}} ends at {{actual}}, {{excess}} {cls.side} its due time of {{limit}}",
            ),
        )


class Late(_DueDate):
    """Each job's time past `due`, times its importance. Hard, it is a deadline."""

    kind, order, phrase, side = "late", ("actual", "job.due"), "end by", "after"

    @classmethod
    def write_all(cls, schedule: ScheduleBuilder, rules: list[Rule]) -> None:
        others = [job for job in left_to(_DEFAULT_LATE, rules, partial(_jobs_due, schedule.shop)) if job.importance]
        super().write_all(schedule, [ranked_with(_DEFAULT_LATE, rule) for rule in rules] if others else rules)
        cls.write_for(schedule, _DEFAULT_LATE, others)

    @classmethod
    def write_for(cls, schedule: ScheduleBuilder, rule: Rule, jobs: list[Job]) -> None:
        super().write_for(schedule, rule, jobs)
        if rule.is_hard:
            schedule.deadlines.extend(Deadline(rule, schedule.shop.tasks_of[job], job.due or 0) for job in jobs)
        elif jobs and rule.weight:
            schedule.late_priorities.append(rule.priority)


class Early(_DueDate):
    """Each job's time before `due`, times its importance."""

    kind, order, phrase, side = "early", ("job.due", "actual"), "not end before", "before"


def _jobs_due(shop: Shop, rule: Rule) -> list[Job]:
    return [job for job in shop.jobs.selected(rule) if job.due is not None and shop.tasks_of[job]]
