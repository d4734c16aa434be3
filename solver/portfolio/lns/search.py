"""Adaptive LNS: a bandit picks a destroy operator by its recent gains, and resizes it by how hard the repair was."""

from dataclasses import dataclass
from random import Random
from time import process_time

from solver.check.checker import Checker
from solver.engines.cp_sat.search import relaxation_for
from solver.engines.cp_sat.translation.dependencies import Dependencies
from solver.engines.cp_sat.translation.program import Sum
from solver.engines.cp_sat.translation.translator import Translator
from solver.engines.solver import Ending
from solver.engines.workers import Sink
from solver.model.assignment import Assignment
from solver.model.model import Cost, Model
from solver.portfolio.incumbent import SharedIncumbent
from solver.portfolio.lns.destroy import DestroyOperator, DestroyOperators

_FIRST_SIZE = 100
_FIRST_EFFORT, _MOST_EFFORT = 0.1, 3.0  # in CP-SAT's deterministic seconds, which a pause does not use up
_EFFORT_GROWTH = 1.02  # after each step that gains nothing
_TRIVIAL = 0.1
_DECAY = 0.8
_EXPLORATION = 0.15  # the least chance of an operator, beside the best one's

# By default CP-SAT would spend a short step's whole effort before it began to search.
LIGHT_PREPARATION = {
    "symmetry_level": 0,
    "cp_model_probing_level": 0,
    "max_presolve_iterations": 1,
    "transitive_precedences_work_limit": 0,
    "auto_detect_greater_than_at_least_one_of": False,
    "use_sat_inprocessing": False,
    "find_big_linear_overlap": False,
}


@dataclass
class _Arm:
    choose: DestroyOperator
    size: float
    keeps_order: bool  # the tasks that it does not choose may move, as long as they stay in order
    steps: int = 0
    gains: float = 1
    seconds: float = 0.2

    def learn(self, has_gained: bool, effort_share: float, seconds: float, largest: int) -> None:
        """`effort_share` is of the effort that the step was allowed."""
        self.steps += 1
        factor = 1 + max(0.08, 0.6 / self.steps**0.5)
        self.size *= 1 / factor if effort_share >= 1 else factor if effort_share > _TRIVIAL else factor**2
        self.size = min(max(self.size, 2), largest)
        self.gains = _DECAY * self.gains + has_gained
        self.seconds = _DECAY * self.seconds + seconds


def improve(model: Model, incumbent: SharedIncumbent, seed: int, sink: Sink) -> Ending:
    """Works on the shared incumbent until it is killed."""
    search = NeighbourhoodSearch(model, seed)
    while search.can_move():
        if (best := incumbent.read_if_new()) is not None:
            search.consider(best)
        if (better := search.step()) is not None:
            sink.offer(better)
        sink.count("neighbourhoods", 1)
    return Ending.FINISHED


class NeighbourhoodSearch:
    def __init__(self, model: Model, seed: int) -> None:
        self._random = Random(seed)
        self._dependencies, self._checker = Dependencies(model.replace(start={})), Checker(model)
        self._operators = DestroyOperators(model, self._random)
        size = min(_FIRST_SIZE, 1 + len(self._operators.movable) // 4)
        is_schedule = bool(self._operators.start_variables)
        self._arms = [_Arm(choose, size, is_schedule) for choose in self._operators.all().values()]
        self._arms += [_Arm(choose, size, False) for choose in self._operators.without_order()]
        self._effort = _FIRST_EFFORT
        self._solution: Assignment | None = None
        self._cost: Cost = ()

    def can_move(self) -> bool:
        return bool(self._operators.movable)

    def consider(self, solution: Assignment) -> bool:
        """Moves to a solution that is no worse, and says whether it is better."""
        if not self._checker.run(solution):
            raise AssertionError("large-neighbourhood search was given an assignment that is no solution")
        cost = self._checker.cost()
        is_better = self._solution is None or cost < self._cost
        if is_better or cost == self._cost:
            self._solution, self._cost = solution, cost
        return is_better

    def step(self) -> Assignment | None:
        """A better solution, if this step finds one."""
        if self._solution is None:
            return None
        rates = [arm.gains / arm.seconds for arm in self._arms]
        [arm] = self._random.choices(self._arms, [rate + _EXPLORATION * max(rates) + 1e-9 for rate in rates])
        began = process_time()
        found, effort_share = self._solve(self._translate(self._solution, arm))
        has_gained = found is not None and self.consider(found)
        arm.learn(has_gained, effort_share, process_time() - began, len(self._operators.movable))
        self._effort = self._effort / _EFFORT_GROWTH if has_gained else self._effort * _EFFORT_GROWTH
        self._effort = min(max(self._effort, _FIRST_EFFORT), _MOST_EFFORT)
        return found if has_gained else None

    def _translate(self, solution: Assignment, arm: _Arm) -> Translator:
        """In a schedule the other tasks keep only their order, so that they can close the gaps that open."""
        chosen = arm.choose(solution, round(arm.size))
        starts = self._operators.start_variables if arm.keeps_order else {}
        self._dependencies.focus(solution, self._operators.variables if starts else chosen | self._operators.dependent)
        in_order = {node for node, variables in starts.items() if chosen.isdisjoint(variables)}
        translator = Translator(self._dependencies, is_one_enough=False, in_order=in_order)
        translator.program.hinted = None
        return translator

    def _solve(self, translator: Translator) -> tuple[Assignment | None, float]:
        """The best that it found, and the share of the effort allowed that this took."""
        from solver.engines.cp_sat.library import CpSolver

        session, values, effort_share = CpSolver(translator.program), None, 0.0
        parameters = {
            "max_deterministic_time": self._effort,
            "num_workers": 1,
            "random_seed": self._random.getrandbits(30),
            "linearization_level": relaxation_for(translator, True),
            **LIGHT_PREPARATION,
        }
        caps: list[tuple[Sum, int]] = []
        for total in translator.costs:
            if total.terms:
                outcome = session.solve(parameters, total, [*caps, (total, total.value(translator.program.hints))])
                used = min(outcome.deterministic_time / self._effort, 0.99) if outcome.is_complete else 1
                effort_share = max(effort_share, used)
                if outcome.values is not None:
                    translator.program.adopt_hints(values := outcome.values)
            caps.append((total, total.value(translator.program.hints)))
        return None if values is None else translator.decode(values), effort_share
