"""A plain impossibility is told at the top of the result, in the template's words and the user's ids."""

from tests.solving import solve_json
from tests.templates.schedule.shops import request, task


def lathe_overloaded(task_ids, deadline):
    document = request(*(task(id_, 10, "lathe") for id_ in task_ids), rules=[{"rule": "makespan", "max": deadline}])
    return solve_json(document)["conflict_message"]


def test_thirty_lessons_in_twenty_five_periods_are_told_with_their_group():
    lessons = [{"id": id_, "count": 15, "teachers": [f"{id_} teacher"], "groups": ["7A"]} for id_ in ("art", "maths")]
    data = {"days": ["Mon", "Tue", "Wed", "Thu", "Fri"], "periods": 5, "lessons": lessons}
    assert solve_json({"template": "timetable", "data": data})["conflict_message"] == (
        "There is no solution: 7A has 30 periods of lessons, but only 25 to put them in."
    )


def test_many_tasks_that_overload_a_machine_are_told_as_a_sum():
    assert lathe_overloaded(range(12), 100) == (
        "There is no solution: the work on lathe from 0 to 100 adds up to 120, but only 100 fits."
    )


def test_a_few_tasks_that_overload_a_machine_are_named_with_the_deadline():
    assert lathe_overloaded(["axle", "bolt", "cog"], 25) == (
        "There is no solution. Every attempt runs into one of these: "
        "lathe must run one task at a time (axle, bolt and cog); and the last task must end by 25."
    )
