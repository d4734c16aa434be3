"""The race for a model with search annotations."""

from random import Random
from unittest.mock import Mock

import pytest

from solver.engines.cp_sat import diverse
from solver.engines.monitor import Monitor
from solver.engines.solver import Ending
from solver.model.assignment import assignment_of
from solver.native.budget import Budget
from solver.portfolio import opening
from solver.portfolio.lns.destroy import DestroyOperators
from solver.portfolio.lns.search import NeighbourhoodSearch
from solver.portfolio.prescribed import CompleteFirst
from solver.portfolio.race import Race
from tests.flatzinc.random_models import DISCRETE, RandomModel
from tests.flatzinc.solving import model_of, solve_text

# `above` and `top` are bounded by the decisions, but not defined by them.
TOWER = """var 0..9: a; var 0..9: b; var 0..20: above; var 0..30: top;
constraint int_lin_le([-1, -2], [a, b], -9);
constraint int_lin_le([1, 1, -1], [a, b, above], 0);
constraint int_lt(above, top);
solve :: int_search([a, b, top], input_order, indomain_max, complete) minimize top;"""


def test_the_race_proves_the_optimum(monkeypatch):
    monkeypatch.setattr(opening, "backtrack", lambda *_: False)
    result = solve_text(TOWER, threads=2)
    assert (result["outcome"], result["objective"]) == ("optimal", 6)
    assert "cp_sat" in result["stats"]["raced"]


@pytest.mark.parametrize("step", [25, pytest.param(1, marks=pytest.mark.slow)])
def test_cp_sats_diverse_search_agrees_with_brute_force(step):
    for builtin in DISCRETE[::step]:
        given = RandomModel(builtin, 2)
        model = model_of(given.text(":: int_search([z, p, y], first_fail, indomain_max, complete) minimize x"))
        monitor, least = Monitor(model, Budget()), min((each["x"] for each in given.solutions()), default=None)
        assert diverse.DiverseSearch(model, monitor, 60, 0, 2).run(1) is Ending.EXHAUSTED
        assert monitor.best_cost() == (None if least is None else (least,))


def test_cp_sat_leads_and_annealing_gains_while_it_holds_the_best():
    monitor = Monitor(model_of(TOWER), Budget(60))
    race = Race(monitor)
    plan = CompleteFirst(monitor.model, race)

    def leader():
        plan.review()
        return max(race.subsolvers, key=lambda each: each.weight).name

    assert leader() == "cp_sat"
    next(each for each in race.subsolvers if each.name == "annealing").worker = Mock(best_cost=(20,))
    monitor.offer(assignment_of({0: 9, 1: 9, 2: 19, 3: 20}, monitor.model.domains))
    assert leader() == "annealing"
    monitor.offer(assignment_of({0: 9, 1: 0, 2: 9, 3: 10}, monitor.model.domains))
    assert leader() == "cp_sat"


def test_lns_always_frees_what_follows_from_the_decisions():
    model = model_of(TOWER)
    assert DestroyOperators(model, Random(0)).dependent == {2, 3}
    search = NeighbourhoodSearch(model, seed=0)
    search.consider(assignment_of({0: 9, 1: 9, 2: 20, 3: 30}, model.domains))
    assert search.step().get(3) <= 19
