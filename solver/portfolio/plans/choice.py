"""Picks the plan that suits a model, and runs its race."""

from solver.engines.monitor import Monitor
from solver.engines.solver import Ending
from solver.model.model import Model
from solver.portfolio import traits
from solver.portfolio.plans import satisfaction
from solver.portfolio.plans.general import General
from solver.portfolio.plans.scheduling import Scheduling
from solver.portfolio.race import Race


def race(model: Model, monitor: Monitor) -> Ending:
    contest = Race(monitor)
    if not model.is_optimisation:
        satisfaction.enter(model, contest)
        return contest.run(lambda: None)
    plan = Scheduling if traits.task_starts(model, monitor.budget) else General
    return contest.run(plan(model, contest).review)
