"""Setups that need open hours or resources. Each is a task of its own, which the order on its machine chooses."""

from schemas.templates.builder import Json, ProblemBuilder
from schemas.templates.schedule.changeovers import Changeovers
from schemas.templates.schedule.records import Machine, Setup
from schemas.templates.schedule.shop import Shop

_EACH = "task in tasks if task.setups"
_NO_SETUPS = {"": {"": 0}}


def write_attended_setups(builder: ProblemBuilder, shop: Shop, changeovers: Changeovers) -> None:
    builder.data["attended_setups"] = [_lengths(setup) for setup in (None, *shop.setups)]
    builder.data["setup_labels"] = [labels or _NO_SETUPS for labels in changeovers.labels] + [_NO_SETUPS]
    builder.variables |= {
        "setup": {"for": _EACH, "values": "task.setups", "default": 0},
        "setup_start": {"for": _EACH, "type": "integer", "min": 0, "max": "horizon"},
    }
    pause = "pause(calendars[setup_calendar_of[task]], setup_start[task], attended_setups[setup[task]].pausable)"
    span = f"attended_setups[setup[task]].time + ({pause} if task.setup_hours else 0)"
    builder.definitions["setup_span"] = {"for": _EACH, "expr": span}
    builder.definitions["setup_end"] = {"for": _EACH, "expr": "setup_start[task] + setup_span[task]"}
    machines = [_machine(shop, changeovers, machine) for machine in shop.machines]
    item = "start[task], span[task], task.kind, setup[task], (setup_start if task.attended else start)[task]"
    builder.require(
        "changeover",
        "/data/setups",
        f"changeovers((({item}) for task in machine.tasks if runs_on[task, machine]), setup_labels[machine.labels])",
        for_=f"machine in {builder.store('attended', [each for each in machines if each['tasks']])}",
        message="{machine} must have the setup that each task needs, after the task before it",
    )
    builder.require(
        "changeover",
        "/data/setups",
        "setup_end[task] <= start[task]",
        for_=_EACH,
        message="{task} must wait for its setup",
    )


def _lengths(setup: Setup | None) -> Json:
    """Its time, how much of that may pause, and for how long from its start it must be open."""
    if setup is None:
        return {"time": 0, "pausable": 0, "unbroken": 0}
    return {
        "time": setup.time,
        "pausable": setup.time * setup.pausable,
        "unbroken": 1 if setup.pausable else setup.time,
    }


def _machine(shop: Shop, changeovers: Changeovers, machine: Machine) -> Json:
    """One without attended setups still says that a task has none there."""
    table = changeovers.table_of.get(machine)
    has_any = table is not None and changeovers.labels[table] is not None
    tasks = [
        {"id": task.id, "kind": changeovers.kind_of(task) if has_any else "", "attended": is_attended}
        for task in shop.tasks_of[machine]
        if (is_attended := task in changeovers.attended_before) or has_any
    ]
    return {"id": shop.value_of(machine), "labels": len(changeovers.labels) if table is None else table, "tasks": tasks}
