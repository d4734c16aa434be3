"""Generate and test: every complete assignment in turn, the last variable changing fastest."""

import cython

from solver.check.checker import Checker
from solver.engines.monitor import Monitor
from solver.engines.propagation.consistency.refusals import require_discrete
from solver.engines.solver import Ending, NoSettings
from solver.model.assignment import Assignment
from solver.model.domain import Domain
from solver.model.model import Model
from solver.native.c import int32, int64


def run(model: Model, settings: NoSettings, monitor: Monitor) -> Ending:
    require_discrete(model, "generate_and_test")
    checker: Checker = Checker(model)
    assignment: Assignment = Assignment(model.variable_count())
    variable: int32
    for variable in range(assignment.size):
        assignment.values[variable] = model.domain(variable).lower
    tried: int64 = 0
    between_looks: int64 = 1 + 4096 // (1 + model.graph.size)
    ending = None
    while ending is None:
        tried += 1
        is_solution: cython.bint = checker.run(assignment)
        if is_solution and (monitor.cutoff() is None or checker.cost() <= monitor.cutoff()):  # type: ignore[operator]
            monitor.offer_next(assignment)
        if not _advance(model, assignment):
            ending = Ending.EXHAUSTED
        elif (is_solution or tried % between_looks == 0) and monitor.should_stop():
            ending = Ending.STOPPED
    monitor.count("nodes", tried)
    return ending


@cython.cfunc
def _advance(model: Model, assignment: Assignment) -> cython.bint:
    variable: int32
    for variable in range(assignment.size - 1, -1, -1):
        domain: Domain = model.domain(variable)
        if assignment.values[variable] < domain.upper:
            assignment.values[variable] = domain.value_at(domain.index_of(assignment.values[variable]) + 1)
            return True
        assignment.values[variable] = domain.lower
    return False
