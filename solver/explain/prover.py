"""Decides whether some instances can hold together."""

from contextlib import suppress
from enum import Enum, auto

from solver.engines.components import solve_by_components
from solver.engines.monitor import Monitor
from solver.engines.propagation.fixpoint import narrow
from solver.engines.solver import Ending
from solver.errors import ProblemError
from solver.explain.copies import Copier, Selection
from solver.model.model import Model
from solver.native.budget import Budget, OutOfTimeError
from solver.registry import SOLVERS

_GLANCE_SECONDS = 0.02
_FIRST_SECONDS = 0.25
_SECONDS_PER_NODE = 20e-6  # for setting up
_GROWTH = 4


class Verdict(Enum):
    REFUTED = auto()
    SATISFIABLE = auto()
    UNDECIDED = auto()


class Prover:
    """Each question gets a short time, until `try_harder`. Raises OutOfTimeError once the budget is spent."""

    def __init__(self, model: Model, budget: Budget, proved_by: str) -> None:
        self.budget = budget
        self._copier = Copier(model, budget)
        self._seconds = _FIRST_SECONDS
        self._ran_out = False
        self._solver = "backtracking"
        # What proved the whole may be the only one that can prove a part.
        self._strong_solver = proved_by if proved_by in ("cp_sat", "linear") else "auto"

    def try_harder(self) -> bool:
        """Returns whether that can help, which it cannot if no question since the last time ran out of time."""
        self._seconds *= _GROWTH
        self._solver = self._strong_solver
        can_help, self._ran_out = self._ran_out, False
        return can_help

    def propagate(self, selection: Selection) -> Verdict:
        part = self._alone(selection)
        with suppress(OutOfTimeError):
            if not part.has_reals and narrow(part, self._time_for(part, self._seconds)) is None:
                return Verdict.REFUTED
        return Verdict.UNDECIDED

    def search(self, selection: Selection) -> Verdict:
        part = self._alone(selection)
        if not part.instances.size:
            return Verdict.SATISFIABLE
        if self._solver != "backtracking" and not part.has_reals:  # most parts are easy, and it starts soonest
            verdict = self._solve("backtracking", part, _GLANCE_SECONDS)
            if verdict is not Verdict.UNDECIDED:
                return verdict
        for name in ("linear", "auto") if part.has_reals else (self._solver, "auto"):
            with suppress(ProblemError):  # it cannot take this model
                return self._solve(name, part, self._seconds)
        return Verdict.UNDECIDED

    def _solve(self, name: str, part: Model, seconds: float) -> Verdict:
        solver, monitor = SOLVERS[name], Monitor(part, self._time_for(part, seconds))
        ending = Ending.STOPPED
        with suppress(OutOfTimeError):
            if name == "backtracking":
                ending = solve_by_components(solver, part, solver.settings(), monitor)
            else:
                ending = solver.run(part, solver.settings(), monitor)
        if monitor.best() is not None:
            return Verdict.SATISFIABLE
        self._ran_out |= ending is Ending.STOPPED
        return Verdict.REFUTED if ending is Ending.EXHAUSTED else Verdict.UNDECIDED

    def _alone(self, selection: Selection) -> Model:
        if self.budget.is_spent():
            raise OutOfTimeError
        return self._copier.alone(selection)

    def _time_for(self, part: Model, seconds: float) -> Budget:
        return self.budget.portion(seconds + _SECONDS_PER_NODE * part.graph.size)
