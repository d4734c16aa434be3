"""The `makespan` rule, and the default that is a schedule's objective."""

from dataclasses import replace

from schemas.fields import about
from schemas.templates.builder import Figure
from schemas.templates.clock import Time, spoken_time
from schemas.templates.rules import Rule
from schemas.templates.schedule.builder import Placements, ScheduleBuilder, must
from schemas.templates.schedule.impossibilities import Deadline
from schemas.templates.schedule.records import Machine, Task
from schemas.templates.schedule.rules.kind import ScheduleRule
from schemas.templates.schedule.shop import Shop

_DEFAULT = Rule(kind="makespan", weight=1)


class Makespan(ScheduleRule):
    """The latest end, past `max`."""

    kind, scopes = "makespan", ("tasks", "jobs", "machines")

    max = Time(ends_day=True, **about("A deadline. A hard rule needs one; for a soft rule it is 0 by default."))

    @classmethod
    def write(cls, schedule: ScheduleBuilder, rule: Rule) -> bool:
        if rule.is_hard and "max" not in rule.settings:
            detail = 'Needs a "max", to be a deadline, or a "weight", to be a cost.'
            schedule.builder.diagnostics.fault(rule.pointer, detail)
        placements = _placements(schedule.shop, rule)
        _write(schedule, rule, placements)
        return bool(placements)

    @classmethod
    def write_all(cls, schedule: ScheduleBuilder, rules: list[Rule]) -> None:
        super().write_all(schedule, rules)
        everything = _placements(schedule.shop, _DEFAULT)
        taken = {each for rule in rules for each in _taken_from_default(schedule.shop, rule, everything)}
        left = {task: [each for each in where if (task, each) not in taken] for task, where in everything.items()}
        waived = {waiver["constraint"] for waiver in schedule.builder.request.get("waive", [])}
        default = _DEFAULT
        if default.name in waived and any(rule.name == default.name for rule in rules):  # that waiver is not for it
            default = replace(default, given_name="default makespan")
        _write(schedule, default, {task: where for task, where in left.items() if where})


def _taken_from_default(shop: Shop, rule: Rule, everything: Placements) -> list[tuple[Task, Machine | None]]:
    """A deadline, or a cost on a part of the shop, only adds to the default, since it would else free that part."""
    if rule.is_hard or rule.settings.get("max"):
        return []
    selected = _placements(shop, rule)
    if rule.weight == 0:  # a task that was free on just some of its machines would be drawn to them
        taken = {task: where for task, where in selected.items() if where == everything[task]}
    elif _placements(shop, replace(rule, excepted={})) == everything:
        taken = everything | selected  # so a task that is excepted wherever it runs is exempt
    else:
        taken = {}
    return [(task, machine) for task, where in taken.items() for machine in where]


def _placements(shop: Shop, rule: Rule) -> Placements:
    machines: set[Machine | None] = set(shop.machines.selected(rule))
    if rule.scope.get("machines", "all") == "all":
        machines.add(None)
    return {
        task: where
        for task in shop.tasks_for(rule)
        if (where := [machine for machine in shop.durations[task] if machine in machines])
    }


def _write(schedule: ScheduleBuilder, rule: Rule, placements: Placements) -> None:
    if not placements or rule.weight == 0:
        return
    shop, builder, most = schedule.shop, schedule.builder, rule.settings.get("max", 0)
    anywhere = [task for task, where in placements.items() if len(where) == len(shop.durations[task])]
    if any(map(shop.is_optional, placements)):
        listed = schedule.store("timed", placements)
        counts = "(task.anywhere or machine[task] in task.machines) and not (task.optional and skipped[task.job])"
        latest = f"max((end[task] for task in {listed} if {counts}), default=0)"
    elif len(anywhere) == len(shop.tasks):
        latest = "max(end)"
    elif len(anywhere) == len(placements):
        latest = f"max(end[task] for task in {builder.store('timed', [task.id for task in anywhere])})"
    else:
        listed = schedule.store("timed", placements)
        latest = f"max((end[task] for task in {listed} if machine[task] in task.machines), default=0)"
    if rule.is_hard:
        schedule.deadlines.append(Deadline(rule, anywhere, most))
    if most or rule.is_hard:
        builder.measure(
            rule,
            amount=f"max(0, actual - {most})",
            holds=f"actual <= {most}",
            message=f"the last task {must(rule)} end by {spoken_time(most, shop.clock)}",
            figure=Figure(actual=latest, limit=most, message="the last task ends at {actual}, {excess} after {limit}"),
        )
    else:
        builder.measure(rule, amount=latest, message="the last task should end soon")
