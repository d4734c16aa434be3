import pytest

from solver.engines.monitor import Monitor
from solver.model.assignment import assignment_of
from solver.native.budget import Budget
from tests.solving import build_json

MODEL = build_json(
    {"variables": {"x": {"min": 0, "max": 9}}, "constraints": ["x != 4"], "objective": {"minimize": "abs(x - 4)"}}
)


def offered(values, wanted, keep=10):
    monitor = Monitor(MODEL, Budget(), wanted, keep)
    for value in values:
        monitor.offer(assignment_of({0: value}, MODEL.domains))
    return monitor


def kept(monitor):
    return [solution.get(0) for solution in monitor.pool.kept]


@pytest.mark.parametrize(("value", "complaint"), [(4, "breaks"), (10, "outside its domain")])
def test_a_wrong_solution_is_never_accepted(value, complaint):
    with pytest.raises(AssertionError, match=complaint):
        offered([value], 1)


def test_the_three_best_are_kept_once_each_and_only_better_ones_are_wanted():
    monitor = offered([9, 0, 6, 6, 7, 5], 3)
    assert kept(monitor) == [5, 6, 7]
    assert monitor.cutoff() == (2,)


def test_all_optimal_solutions_are_counted_even_when_not_kept():
    monitor = offered([2, 6, 3, 7, 5, 3], None, keep=0)
    assert (monitor.pool.count, kept(monitor), monitor.cutoff()) == (2, [3], (1,))


def test_it_stops_once_the_best_meets_the_bound():
    monitor = offered([3], 1)
    assert not monitor.should_stop()
    monitor.offer_bound((1,))
    assert monitor.should_stop()
    assert monitor.stop_reason == "finished"
