"""The `skip` rule, and the default that charges each optional job's `skip_cost`."""

from dataclasses import replace
from functools import partial

from schemas.templates.defaults import left_to
from schemas.templates.rules import Rule
from schemas.templates.schedule.builder import ScheduleBuilder, must
from schemas.templates.schedule.records import Job
from schemas.templates.schedule.rules.kind import ScheduleRule
from schemas.templates.schedule.shop import Shop

_DEFAULT = Rule(kind="skip", weight=1)


class Skip(ScheduleRule):
    """The `skip_cost` of each job that is left out. Hard, it keeps them in the plan."""

    kind, scopes = "skip", ("jobs",)

    @classmethod
    def write(cls, schedule: ScheduleBuilder, rule: Rule) -> bool:
        jobs = _optional_jobs(schedule.shop, rule)
        _write(schedule, rule, jobs)
        return bool(jobs)

    @classmethod
    def write_all(cls, schedule: ScheduleBuilder, rules: list[Rule]) -> None:
        super().write_all(schedule, rules)
        _write(schedule, _DEFAULT, left_to(_DEFAULT, rules, partial(_optional_jobs, schedule.shop)))


def _optional_jobs(shop: Shop, rule: Rule) -> list[Job]:
    return [job for job in shop.jobs.selected(rule) if job.skip_cost is not None]


def _write(schedule: ScheduleBuilder, rule: Rule, jobs: list[Job]) -> None:
    """It ranks with lateness. Below that, any job would be dropped to save a minute."""
    if not jobs or rule.weight == 0:
        return
    if not rule.is_hard and not rule.has_priority:
        rule = replace(rule, priority=max(schedule.late_priorities, default=0))
    records = [{"id": job.id, "skip_cost": job.skip_cost} for job in jobs]
    schedule.builder.measure(
        rule,
        amount="skipped[job] * job.skip_cost",
        holds="not skipped[job]",
        for_=f"job in {schedule.builder.store('optional', records)}",
        message=f"{{job}} {must(rule)} not be skipped",
    )
