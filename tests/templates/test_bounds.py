"""A plan that costs nothing is known to be optimal at once, so no rule's amount may look as if it could be negative."""

from random import Random

import pytest

from solver.check.checker import least_conceivable_cost
from tests.solving import build_json
from tests.templates.roster.random_records import random_records
from tests.templates.schedule.random_records import random_data
from tests.templates.timetable.random_records import random_school


@pytest.mark.parametrize(
    ("template", "draw"),
    [("timetable", random_school), ("roster", random_records), ("schedule", lambda random: random_data(random, 4))],
)
def test_no_cost_has_a_bound_below_zero(template, draw):
    for seed in range(40):
        assert min(least_conceivable_cost(build_json({"template": template, "data": draw(Random(seed))}))) >= 0, seed
