"""Chooses a solver from the model's structure."""

from solver.engines.components import solve_by_components
from solver.engines.monitor import Monitor
from solver.engines.solver import Ending, NoSettings
from solver.model.model import Model


def run(model: Model, settings: NoSettings, monitor: Monitor) -> Ending:
    if model.has_reals:
        from solver.engines.continuous.catalog import SOLVERS

        return SOLVERS[0].run(model, SOLVERS[0].settings(), monitor)
    from solver.engines.propagation.catalog import SOLVERS

    return solve_by_components(SOLVERS[0], model, SOLVERS[0].settings(), monitor)
