"""Rules on the use of machines: `setup`, `avoid` and `only`."""

from schemas.templates.builder import Figure
from schemas.templates.rules import Rule, Selector
from schemas.templates.schedule.base_model import sequence_of
from schemas.templates.schedule.builder import ScheduleBuilder, must
from schemas.templates.schedule.rules.kind import ScheduleRule


class SetupTime(ScheduleRule):
    """The total setup time."""

    kind, scopes = "setup", ("machines",)

    @classmethod
    def write(cls, schedule: ScheduleBuilder, rule: Rule) -> bool:
        shop = schedule.shop
        machines = [machine for machine in shop.machines.selected(rule) if machine in schedule.changeovers.table_of]
        if machines and rule.weight != 0:
            listed = schedule.builder.store("set_up", list(map(shop.value_of, machines)))
            unit = " minute(s)" if shop.clock else ""
            schedule.builder.measure(
                rule,
                amount="actual",
                for_=f"machine in machines if machine.id in {listed}",
                message=f"{{machine}} {must(rule)} spend no time on setups",
                figure=Figure(
                    actual=f"setup_time({sequence_of(shop)})",
                    limit=0,
                    message=f"{{machine}} spends {{actual}}{unit} on setups, where the limit is {{limit}}",
                ),
            )
        return bool(machines)


class Avoid(ScheduleRule):
    """The number of tasks on `machines`."""

    kind, scopes = "avoid", ("tasks", "jobs")

    machines = Selector(required=True)

    @classmethod
    def write(cls, schedule: ScheduleBuilder, rule: Rule) -> bool:
        """A task that needs no machine is neither on nor off any."""
        shop, is_avoid = schedule.shop, rule.kind == "avoid"
        named = set(shop.machines.matching(rule.settings["machines"], f"{rule.pointer}/machines"))
        tasks = [task for task in shop.tasks_for(rule) if None not in shop.durations[task]]
        unwanted = {
            task: where
            for task in tasks
            if (where := [machine for machine in shop.durations[task] if (machine in named) == is_avoid])
        }
        if unwanted and rule.weight != 0:
            schedule.builder.measure(
                rule,
                holds="machine[task] not in task.machines"
                + " or task.optional and skipped[task.job]" * shop.has_optional_jobs,
                for_=f"task in {schedule.store('unwanted', unwanted)}",
                message=f"{{task}} {must(rule)} run on another machine",
            )
        return bool(tasks)


class Only(Avoid):
    """The number of tasks on other machines than `machines`."""

    kind = "only"
