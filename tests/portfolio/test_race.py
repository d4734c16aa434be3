"""The race against brute force. The opening is skipped, since it would settle every model that is small enough."""

import signal
from unittest.mock import Mock

import pytest

from solver.portfolio import auto, subsolvers
from solver.portfolio.engines import run_engine
from solver.portfolio.race import Race, Subsolver
from tests.oracle import assert_agrees, brute_force, random_changeovers, random_request, random_round
from tests.solving import solve_json

pytestmark = pytest.mark.usefixtures("straight_to_the_race")
MODELS = [random_request, random_request, random_request, random_round, random_changeovers]


@pytest.fixture
def races(monkeypatch):
    """Each race that is run. Neither splitting nor arc consistency gets to settle a model first."""
    held, run = [], Race.run

    def record(race, review):
        held.append(race)
        return run(race, review)

    monkeypatch.setattr(Race, "run", record)
    monkeypatch.setattr(auto, "presolve", lambda model, *_: model)
    monkeypatch.setattr(auto, "solve_by_components", lambda solver, *arguments: solver.run(*arguments))
    return held


def hold_back(monkeypatch, *names):
    def run_unless_held(name, *arguments, **settings):
        return signal.pause() if name in names else run_engine(name, *arguments, **settings)

    monkeypatch.setattr(subsolvers, "run_engine", run_unless_held)


def test_the_race_agrees_with_brute_force(races):
    raced = []
    for seed in range(30):
        request = MODELS[seed % 5](8000 + seed) | {"solutions": [1, 4, "all"][seed % 3], "threads": 1 + seed % 4}
        races.clear()
        assert_agrees(request, result := solve_json(request | {"time_limit": 600}))
        raced += [result["outcome"]] if races else []
    assert len(raced) >= 27
    assert set(raced) == {"optimal", "feasible", "infeasible"}


def test_it_agrees_when_the_proof_is_left_to_cp_sat(races, monkeypatch):
    hold_back(monkeypatch, "backtracking", "tree_decomposition")
    for seed in range(10):
        request = MODELS[seed % 5](8100 + seed) | {"solutions": [1, 3][seed % 2], "threads": 4}
        assert_agrees(request, solve_json(request | {"time_limit": 600}))
    assert len(races) >= 9


def test_cp_sat_without_the_costs_proves_infeasibility_but_never_an_optimum(races, monkeypatch):
    def only_seek(model, monitor):
        race = Race(monitor)
        subsolvers.Subsolvers(model, race).cp_sat_without_costs(1, 1)
        return race.run(lambda: None)

    monkeypatch.setattr(auto, "_race", only_seek)
    outcomes = set()
    for seed in range(12):
        request = random_request(8200 + seed, optimise=True)
        outcomes.add((result := solve_json(request))["outcome"])
        solutions = brute_force(request)
        assert (result["outcome"] == "infeasible") == (not solutions)
        if result["outcome"] == "optimal":  # its solution happened to be at the bound
            assert_agrees(request, result)
    assert {"feasible", "infeasible"} <= outcomes


def test_threads_that_took_more_than_their_cores_sit_out_until_that_is_made_up():
    worker, race = Mock(), Race(Mock(**{"model.variable_count.return_value": 1}))
    subsolver = Subsolver(name="cp_sat", work=Mock(), weight=1, cores=2, worker=worker)
    is_paused = []
    for cpu_seconds in (0.2, 0.75, 0.75, 0.75, 0.8):
        worker.reset_mock()
        worker.cpu_seconds.return_value = cpu_seconds
        subsolver.charge(0.1)
        race._set_running(subsolver, True)
        is_paused.append(worker.pause.called)
    assert is_paused == [False, True, True, False, False]


def test_a_subsolver_holds_one_core_until_it_uses_more():
    subsolver = Subsolver(name="cp_sat", work=Mock(), weight=1, cores=2, is_preparing=True, worker=Mock())
    held = []
    for cpu_seconds in (0.11, 0.2, 0.36, 0.4):
        subsolver.worker.cpu_seconds.return_value = cpu_seconds
        subsolver.charge(0.1)
        held.append(subsolver.busy_cores)
    assert held == [1, 1, 2, 2]
