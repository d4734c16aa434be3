from itertools import pairwise, permutations
from random import Random

import pytest

from solver.engines.propagation.propagators.all_different import AllDifferent
from solver.engines.propagation.propagators.circuit import Connected, NoSubtour
from solver.engines.propagation.propagators.no_overlap import Disjunctions
from solver.engines.propagation.propagators.setup_gaps import SetupGaps
from solver.engines.propagation.propagators.setup_time import SetupTime
from solver.native.memory import Int64Vector
from tests.oracle.functions import circuit, no_overlap, setup_time
from tests.propagation.harness import FLAG, Case, check
from tests.solving import solve_json

TIMES = [[0, 4, 1], [2, 1, 0], [1, 0, 3]]  # from 0 to 1 is quicker by way of 2
KINDS = range(3)


def post_circuit(store, *successors):
    items, true = [(variable, -1) for variable in successors], store.add_range(1, 1)
    AllDifferent(store, items)
    NoSubtour(store, items, true)
    Connected(store, items, true)


def tasks_of(a, b, c, d, duration, kind, present):
    return [(a, 1, 0, 1), (b, 1, 1, 1), (c, duration, kind, 1), (d, 1, 2, present)]


def post_setups(store, variables, *, has_gaps, has_machine):
    *parts, result = variables
    marked = tasks_of(*([variable] for variable in parts))
    tasks = [tuple(x[0] if isinstance(x, list) else store.add_range(x, x) for x in task) for task in marked]
    machine = Disjunctions(store, [(s, d, p) for s, d, _, p in tasks]) if has_machine else None
    times = Int64Vector(time for row in TIMES for time in row)
    if has_gaps:
        SetupGaps(store, tasks, times, 3, machine)
    SetupTime(store, tasks, times, 3, machine, result)


def setups_case(*, has_gaps, has_machine):
    def holds(*values):
        tasks = [task[:3] for task in tasks_of(*values[:-1]) if task[3]]
        return (not has_gaps or no_overlap(tasks, TIMES)) and setup_time(tasks, TIMES) == values[-1]

    return Case(
        lambda store, *variables: post_setups(store, variables, has_gaps=has_gaps, has_machine=has_machine),
        holds,
        [range(9 if has_gaps else 2)] * 4 + [range(3), KINDS, FLAG, range(6)],
        has_result=True,
    )


CASES = {
    "circuit": Case(post_circuit, lambda *after: circuit([stop - 1 for stop in after]), [range(1, 6)] * 5),
    "setups on ordered tasks": setups_case(has_gaps=True, has_machine=True),
    "setups on bounds alone": setups_case(has_gaps=True, has_machine=False),
    "setup time of tasks that may overlap": setups_case(has_gaps=False, has_machine=False),
}


@pytest.mark.parametrize("name", CASES)
def test_propagator_loses_no_solution_and_accepts_nothing_else(name):
    solvable, breakable = check(CASES[name], trials=40)
    assert solvable >= 5
    assert breakable >= 5


def backtrack(request):
    return solve_json(request | {"solver": "backtracking", "time_limit": 600})


def machine(kinds, times, objective, *constraints):
    return {
        "data": {"kinds": kinds, "times": times},
        "variables": {"start": {"shape": [len(kinds)], "min": 0, "max": 10**9}},
        "define": {"tasks": "[(s, 3, kind) for s, kind in zip(start, kinds)]"},
        "constraints": ["no_overlap(tasks, setup=times)", *constraints],
        "objective": objective and {"minimize": objective},
    }


def test_a_round_of_100_stops_is_found_without_backtracking():
    variables = {"after": {"for": "i in range(100)", "values": "[j for j in range(100) if j != i]"}}
    result = backtrack({"variables": variables, "constraints": ["circuit(after)"]})
    assert circuit(result["solution"]["after"])
    assert result["stats"]["backtracks"] == 0


def test_two_towns_joined_by_a_one_way_road_are_refuted_without_search():
    values = "[j for j in range(40) if j != i and (i // 20 == j // 20 or (i, j) == (0, 20))]"
    result = backtrack(
        {"variables": {"after": {"for": "i in range(40)", "values": values}}, "constraints": ["circuit(after)"]}
    )
    assert (result["outcome"], result["stats"]["nodes"]) == ("infeasible", 0)


def test_each_colour_but_the_first_costs_a_change_however_many_tasks_there_are():
    times = [[5 * (a != b) for b in range(4)] for a in range(4)]
    result = backtrack(machine([0, 1, 2, 3] * 6, times, None, "setup_time(tasks, setup=times) < 15"))
    assert (result["outcome"], result["stats"]["nodes"]) == ("infeasible", 0)


def test_tasks_that_must_overlap_are_refuted_on_wide_domains():
    request = machine([0, 0, 0], [[0]], None, "start[0] <= start[1] <= start[0] + 1")
    assert backtrack(request)["outcome"] == "infeasible"


def test_a_lag_shorter_than_the_setup_is_refuted_on_wide_domains():
    far_off = "start[2] >= start[1] + 3"
    lag = "start[0] + 3 <= start[1] <= start[0] + 8"
    times = [[0, 9, 0], [9, 0, 0], [0, 0, 0]]
    assert backtrack(machine([0, 1, 2], times, None, lag))["outcome"] == "feasible"
    assert backtrack(machine([0, 1, 2], times, None, lag, far_off))["outcome"] == "infeasible"


@pytest.mark.parametrize("seed", range(4))
def test_six_tasks_on_wide_domains_get_the_best_of_all_orders(seed):
    rng = Random(seed)
    kinds = [rng.randrange(5) for _ in range(6)]
    times = [[rng.choice([0, 1, 2, 7, 500, 9000]) for _ in range(5)] for _ in range(5)]
    least = min(sum(times[a][b] for a, b in pairwise(order)) for order in permutations(kinds))
    for objective, best in (("setup_time(tasks, setup=times)", least), ("max(start)", least + 15)):
        result = backtrack(machine(kinds, times, objective))
        assert (result["outcome"], result["objective"]) == ("optimal", best)
