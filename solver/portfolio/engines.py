"""The solvers that `auto` draws on, by name."""

from typing import Any

from solver.engines.continuous import catalog as continuous
from solver.engines.cp_sat import catalog as cp_sat
from solver.engines.local_search import catalog as local_search
from solver.engines.monitor import Monitor
from solver.engines.propagation import catalog as propagation
from solver.engines.solver import Ending, Solver
from solver.engines.structure import catalog as structure
from solver.model.model import Model

_ENGINES: dict[str, Solver] = {
    solver.name: solver
    for catalog in (continuous, cp_sat, local_search, propagation, structure)
    for solver in catalog.SOLVERS
}


def run_engine(name: str, model: Model, monitor: Monitor, **settings: Any) -> Ending:
    engine = _ENGINES[name]
    return engine.run(model, engine.settings(**settings), monitor)
