"""The plain problem's data and variables, and the constraints that the fields demand."""

from schemas.templates.builder import Figure, Json, ProblemBuilder
from schemas.templates.schedule.changeovers import Changeovers
from schemas.templates.schedule.openings import Openings
from schemas.templates.schedule.records import Machine, Resource, Task
from schemas.templates.schedule.shop import Shop

# Where a loop variable is called `machine`, it hides the family of that name, so these read `runs_on`.
_ON_MACHINE = "for task in machine.tasks if runs_on[task, machine]"

_AFTER = "end[after] + after.min <= start[task]"
_EITHER_IS_SKIPPED = "task.optional and skipped[task.job] or after.optional and skipped[after.job]"
# Skipped tasks take no time, so within a job it is enough to drop the lag. That keeps it a precedence.
_AFTER_UNLESS_SKIPPED = (
    "end[after] + (min(0, after.min) if task.optional and skipped[task.job] else after.min) <= start[task]"
    f" if after.job == task.job else {_EITHER_IS_SKIPPED} or {_AFTER}"
)


def sequence_of(shop: Shop) -> str:
    """The arguments of a `no_overlap` or a `setup_time` on a machine with setups."""
    return f"((start[task], {_length(shop)}, task.kind) {_ON_MACHINE}), setup=setup_times[machine.setups]"


def _length(shop: Shop) -> str:
    """Of a task on a machine. Its record there has the duration, unless it may pause or be skipped."""
    return f"({'span' if shop.has_hours else 'duration'}[task] if task.duration is None else task.duration)"


def write_data(builder: ProblemBuilder, shop: Shop, changeovers: Changeovers, openings: Openings | None) -> None:
    builder.data |= {
        "tasks": [
            _task(shop, changeovers, task) | (openings.fields_of(task) if openings else {}) for task in shop.tasks
        ],
        "jobs": [
            job.as_data()
            | {"release": job.release, "due": job.due, "importance": job.importance}
            | {"skip_cost": job.skip_cost, "tasks": [task.id for task in shop.tasks_of[job]]}
            for job in shop.jobs
        ],
        "machines": [_machine(shop, changeovers, machine) for machine in shop.machines],
        "resources": [_resource(shop, resource) for resource in shop.resources],
    }
    if changeovers.tables:
        builder.data["setup_times"] = changeovers.tables
    if len(shop.workers) or shop.workers_of:
        builder.data["workers"] = [
            worker.as_data() | {"id": shop.value_of(worker), "tasks": [task.id for task in shop.tasks_of[worker]]}
            for worker in shop.workers
        ]


def write_variables(builder: ProblemBuilder, shop: Shop) -> None:
    builder.variables |= {
        "start": {"for": "task in tasks", "type": "integer", "min": 0, "max": "horizon", "left_justified": True},
        "machine": {"for": "task in tasks", "values": "task.machines"},
    }
    duration = "task.durations[machine[task]] if task.duration is None else task.duration"
    if shop.has_optional_jobs:
        builder.variables["skipped"] = {
            "for": "job in jobs if job.skip_cost is not None",
            "type": "boolean",
            "default": False,
        }
        duration = f"0 if task.optional and skipped[task.job] else ({duration})"
    if shop.has_hours:
        pause = "pause(calendars[calendar_of[task]], start[task], duration[task])"
        span = f"duration[task] + ({pause} if task.pausable and task.hours else 0)"
        builder.definitions["span"] = {"for": "task in tasks", "expr": span}
    if shop.workers_of:
        builder.variables["worker"] = {
            "for": "task in tasks if task.workers",
            "values": "task.workers",
            "default": None,
        }
        builder.definitions["works_on"] = {
            "for": "task in tasks for w in task.workers if w is not None",
            "expr": "worker[task] == w",
        }
    builder.definitions |= {
        "duration": {"for": "task in tasks", "expr": duration},
        "end": {"for": "task in tasks", "expr": f"start[task] + {'span' if shop.has_hours else 'duration'}[task]"},
        "job_end": {"for": "job in jobs if job.tasks", "expr": "max(end[task] for task in job.tasks)"},
        "runs_on": {"for": "task in tasks for m in task.machines if m is not None", "expr": "machine[task] == m"},
    }


def write_constraints(builder: ProblemBuilder, shop: Shop, changeovers: Changeovers) -> None:
    _write_order(builder, shop)
    _write_machines(builder, shop, changeovers)
    _write_shortfalls(builder, shop)
    if not shop.has_hours:
        _write_resources(builder, shop)


def _write_order(builder: ProblemBuilder, shop: Shop) -> None:
    lags = [lag for waits in shop.waits.values() for _, lag in waits]
    if any(job.release for job in shop.jobs):
        builder.require(
            "release",
            "/data/jobs",
            "start[task] >= job.release",
            for_="job in jobs if job.release for task in job.tasks",
            message="{task} must not start before {job} is released",
        )
    if lags:
        builder.require(
            "after",
            "/data/tasks",
            _AFTER_UNLESS_SKIPPED if shop.has_optional_jobs else _AFTER,
            for_="task in tasks for after in task.after",
            message="{task} must wait for {after}",
        )
    if any(lag.max is not None for lag in lags):
        builder.require(
            "max lag",
            "/data/tasks",
            f"{_EITHER_IS_SKIPPED} or " * shop.has_optional_jobs + "start[task] <= end[after] + after.max",
            for_="task in tasks for after in task.after if after.max is not None",
            message="{task} must follow {after} soon enough",
            figure=Figure(
                actual="start[task] - end[after]",
                limit="after.max",
                message="{task} starts {actual} after the end of {after}, {excess} more than {limit}",
            ),
        )


def _write_machines(builder: ProblemBuilder, shop: Shop, changeovers: Changeovers) -> None:
    """Downtime is a fixed task in `no_overlap`, but not in the setup sequence, since a setup runs on through it."""
    tasks = f"[(start[task], {_length(shop)}) {_ON_MACHINE}]"
    downtime = "[(unavailable[0], unavailable[1] - unavailable[0]) for unavailable in machine.unavailable]"
    if shop.has_hours or any(not machine.unavailable for machine in shop.machines):
        builder.require(
            "machine",
            "/data/machines",
            f"no_overlap({tasks})",
            for_="machine in machines" + ("" if shop.has_hours else " if not machine.unavailable"),
            message="{machine} must run one task at a time",
        )
    if not shop.has_hours and any(machine.unavailable for machine in shop.machines):
        builder.require(
            "machine",
            "/data/machines",
            f"no_overlap({tasks} + {downtime})",
            for_="machine in machines if machine.unavailable",
            message="{machine} must run one task at a time, and none while it is unavailable",
        )
    if changeovers.tables:
        builder.require(
            "changeover",
            "/data/setups",
            f"no_overlap({sequence_of(shop)})",
            for_="machine in machines if machine.setups is not None",
            message="{machine} must have time to be set up between tasks",
        )


def _write_shortfalls(builder: ProblemBuilder, shop: Shop) -> None:
    """A task that is too large on its own is named on its own, and otherwise takes the whole resource."""
    if not all(shop.workers_of.values()):
        builder.require(
            "needs",
            "/data/workers",
            "task.optional and skipped[task.job]" if shop.has_optional_jobs else "False",
            for_="task in tasks if task.workers == [None]",
            message="No worker has all the tags that {task} needs",
        )
    if any(amount > resource.most for task in shop.tasks for resource, amount in shop.uses[task].items()):
        builder.require(
            "capacity",
            "/data/resources",
            "duration[task] == 0",
            for_="resource in resources for task in resource.tasks if task.amount > resource.capacity",
            message="{task} must not use more of {resource} than there is",
            figure=Figure(
                actual="task.amount",
                limit="resource.capacity",
                message="{task} uses {actual} of {resource}, {excess} more than the {limit} that there can be",
            ),
        )


def _write_resources(builder: ProblemBuilder, shop: Shop) -> None:
    tasks = "[(start[task], duration[task], min(task.amount, resource.capacity)) for task in resource.tasks]"
    downtime = (
        "[(unavailable[0], unavailable[1] - unavailable[0], resource.capacity) for unavailable in resource.unavailable]"
    )
    if any(not resource.unavailable for resource in shop.resources):
        builder.require(
            "capacity",
            "/data/resources",
            f"cumulative({tasks}, resource.capacity)",
            for_="resource in resources if not resource.unavailable",
            message="{resource} must stay within its capacity",
        )
    if any(resource.unavailable for resource in shop.resources):
        builder.require(
            "capacity",
            "/data/resources",
            f"cumulative({tasks} + {downtime}, resource.capacity)",
            for_="resource in resources if resource.unavailable",
            message="{resource} must stay within its capacity, and unused while it is unavailable",
        )


def _task(shop: Shop, changeovers: Changeovers, task: Task) -> Json:
    durations = shop.durations[task]
    family = task.id if task.family is None else task.family
    is_fixed = len(set(durations.values())) == 1
    workers = shop.worker_options(task) if task in shop.workers_of else []
    return task.as_data() | {
        "job": shop.job_id(task),
        "optional": shop.is_optional(task),
        "pausable": task.pausable,
        "unattended": task.unattended,
        "workers": list(map(shop.value_of, workers)),
        "setups": [0, *changeovers.attended_before[task]] if task in changeovers.attended_before else [],
        "family": family if str(family) == changeovers.family_of[task] else changeovers.family_of[task],
        "machines": list(map(shop.value_of, durations)),
        "duration": shop.shortest(task) if is_fixed else None,
        **({} if is_fixed else {"durations": {str(shop.value_of(each)): time for each, time in durations.items()}}),
        "after": [
            {"id": earlier.id, "min": lag.min, "max": lag.max}
            | ({"job": shop.job_id(earlier), "optional": shop.is_optional(earlier)} if shop.has_optional_jobs else {})
            for earlier, lag in shop.waits[task]
        ],
    }


def _machine(shop: Shop, changeovers: Changeovers, machine: Machine) -> Json:
    table = changeovers.table_of.get(machine)
    return machine.as_data() | {
        "id": shop.value_of(machine),
        "unavailable": list(map(list, machine.unavailable)),
        "setups": table,
        "tasks": [
            {
                "id": task.id,
                "duration": None if task.pausable or shop.is_optional(task) else shop.durations[task][machine],
            }
            | ({} if table is None else {"kind": changeovers.kind_of(task)})
            for task in shop.tasks_of[machine]
        ],
    }


def _resource(shop: Shop, resource: Resource) -> Json:
    return resource.as_data() | {
        "capacity": resource.most,
        "unavailable": list(map(list, resource.unavailable)),
        "tasks": [{"id": task.id, "amount": shop.uses[task][resource]} for task in shop.tasks_of[resource]],
    }
