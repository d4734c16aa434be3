"""What CP-SAT is asked: each priority in turn, then as many solutions as are wanted."""

from math import inf
from time import monotonic
from typing import Any

from solver.check.checker import least_conceivable_cost
from solver.engines.cp_sat.translation.dependencies import Dependencies
from solver.engines.cp_sat.translation.program import Sum
from solver.engines.cp_sat.translation.translator import Translator
from solver.engines.solver import Ending
from solver.engines.workers import Sink
from solver.model.model import Model
from solver.native.budget import OutOfTimeError

_MOST_RELAXED_VARIABLES = 30_000  # beyond this, a full linear relaxation takes longer than it saves
_LONGEST_SECONDS = 1e9


def relaxation_for(translator: Translator, is_optimisation: bool) -> int:
    """CP-SAT's linearization level: none for schedules and pure logic, all for circuits and costs over Booleans."""
    program = translator.program
    if program.has_circuits and is_optimisation:
        return 2
    if program.interval_count or not (is_optimisation or program.has_long_sums):
        return 0
    is_tight = 5 * program.conditional_count < program.variable_count() <= _MOST_RELAXED_VARIABLES
    return 2 if is_optimisation and is_tight else 1


class CpSatSearch:
    """It blocks while it translates and while CP-SAT works, so it belongs in a process that can be killed."""

    def __init__(self, model: Model, sink: Sink, seconds: float, seed: int, workers: int, **parameters: Any) -> None:
        """`parameters` are CP-SAT's own, for a search on one worker."""
        self.has_solution = False
        self._given_parameters = parameters
        self._model, self._sink = model, sink
        self._deadline = monotonic() + min(seconds, _LONGEST_SECONDS)
        self._seed, self._workers = seed, workers
        self._least = least_conceivable_cost(model) or ()

    def run(self, wanted: int | None) -> Ending:
        """Finds the best `wanted` solutions, or with None all the optimal ones."""
        from solver.engines.cp_sat.library import CpSolver

        self._translator = self._translate(wanted == 1)
        self._program, self._costs = self._translator.program, self._translator.costs
        self._solver = CpSolver(self._program)
        if not self._model.is_optimisation and wanted != 1:
            self._enumerate([], wanted)
            return Ending.EXHAUSTED
        is_first = True
        while (best := self._optimise(is_first)) is not None and wanted != 1:
            count = self._enumerate(best, wanted)
            if wanted is None or count >= wanted:
                break
            wanted, is_first = wanted - count, False
            costlier = [
                self._program.within(total, cost + 1, None) for total, cost in zip(self._costs, best, strict=True)
            ]
            self._program.require_any(costlier)
        return Ending.EXHAUSTED

    def _translate(self, is_one_enough: bool) -> Translator:
        return Translator(Dependencies(self._model), is_one_enough=is_one_enough)

    def _optimise(self, is_first: bool) -> list[int] | None:
        """The least cost of what is left, or None if nothing is.

        A level that is not settled in its share of the time keeps its best, so that the lower ones get their turn.
        """
        settled: list[int] = []
        takes_all_time = False
        while len(settled) < len(self._costs):
            caps = list(settled)
            for level in range(len(settled), len(self._costs)):
                is_exact = level == len(settled)
                share = 1 if takes_all_time else 1 / (len(self._costs) - level)
                cost, is_complete = self._minimise(caps, share, gives_bounds=is_exact and is_first)
                if cost is None and is_complete and not caps:
                    return None
                takes_all_time = cost is None
                if cost is None:
                    break
                caps.append(cost)
                if is_exact and is_complete:
                    settled.append(cost)
        return settled

    def _minimise(self, caps: list[int], share: float, gives_bounds: bool) -> tuple[int | None, bool]:
        """Works on the first level that has no cap."""
        objective = self._costs[len(caps)]

        def on_bound(bound: int) -> None:
            if gives_bounds and self._model.is_optimisation:
                self._sink.offer_bound((*caps, bound, *self._least[len(caps) + 1 :]))

        def on_solution(values: list[int]) -> bool:
            self._sink.offer(self._translator.decode(values))
            return True

        parameters = self._search_parameters(share)
        outcome = self._solver.solve(parameters, objective, self._capped(caps), on_solution, on_bound)
        self._sink.count("backtracks", outcome.conflicts)
        self._sink.count("nodes", outcome.branches)
        if outcome.values is None:
            return None, outcome.is_complete
        self.has_solution = on_solution(outcome.values)
        self._program.adopt_hints(outcome.values)
        cost = objective.value(outcome.values)
        if outcome.is_complete or outcome.bound is not None:
            on_bound(cost if outcome.is_complete or outcome.bound is None else outcome.bound)
        return cost, outcome.is_complete

    def _enumerate(self, caps: list[int], wanted: int | None) -> int:
        """Offers the solutions within the caps, and says how many."""
        count, most = 0, inf if wanted is None else wanted
        offer = self._sink.offer_next if wanted is None else self._sink.offer

        def on_solution(values: list[int]) -> bool:
            nonlocal count
            count += 1
            offer(self._translator.decode(values))
            return count < most

        parameters = self._parameters(1, 1) | {"enumerate_all_solutions": True}
        outcome = self._solver.solve(parameters, None, self._capped(caps), on_solution)
        if not outcome.is_complete and count < most:
            raise OutOfTimeError
        return count

    def _capped(self, caps: list[int]) -> list[tuple[Sum, int]]:
        return list(zip(self._costs, caps, strict=False))

    def _search_parameters(self, share: float) -> dict[str, Any]:
        return self._parameters(share, self._workers)

    def _parameters(self, share: float, workers: int) -> dict[str, Any]:
        seconds = self._deadline - monotonic()
        if seconds <= 0:
            raise OutOfTimeError
        parameters = {"max_time_in_seconds": share * seconds, "num_workers": workers, "random_seed": self._seed % 2**31}
        relaxation = relaxation_for(self._translator, self._model.is_optimisation)
        if workers == 1:
            return parameters | {"linearization_level": relaxation} | self._given_parameters
        # With few workers CP-SAT runs only the head of its portfolio, and this puts a search there.
        return parameters | {"extra_subsolvers": ("no_lp", "default_lp", "max_lp")[relaxation]}
