"""A missing bound of an integer is assumed, so a proof holds only once it is confirmed without that bound.

The problem is built again with the bounds as wide as 64-bit arithmetic allows. Usually propagation then shows that any
solution of use lies within the assumed bounds. Otherwise `auto` has to reach the same answer there, and the model's
numbers must be too small for a solution to lie beyond even those bounds.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from math import log2
from typing import Any

from solver.engines.monitor import Monitor
from solver.engines.propagation.fixpoint import narrow
from solver.engines.solver import Ending
from solver.errors import Fault, ProblemError, pointer_to
from solver.language.data import LARGEST_INTEGER
from solver.language.decisions import Distance
from solver.language.expansion import Expansion
from solver.model.assignment import Assignment
from solver.model.domain import Domain
from solver.model.family import family_of, label_of_variable
from solver.model.model import Model
from solver.native.budget import Budget, OutOfTimeError
from solver.registry import run_solver
from solver.request import Limits, Request, Variable, Waiver
from solver.solving.expanding import expand
from solver.solving.growth import bits_needed
from solver.transform.pins import with_pins_fixed

_TOTAL_WIDTH = 2**58  # of all domains; CP-SAT needs their sum to fit in 64 bits
_NARROWEST = 2**33
_NARROWING = 32  # after a width at which the arithmetic could overflow
_LEAST_SECONDS, _TIMES_THE_PROOF = 10, 3
_GRACE_SECONDS = 0.3  # past the time limit, so that a search that used it all can still report its bound
_SHARE_FOR_PROPAGATION = 0.3


class AssumedBounds:
    def __init__(
        self,
        request: Request,
        limits: Limits,
        monitor: Monitor,
        distance: Distance | None,
        declared: dict[str, Variable],
    ) -> None:
        self._distance, self._declared = distance, declared
        self._request, self._limits, self._monitor, self._model = request, limits, monitor, monitor.model
        names = [family.name for family in self._model.families if family.size and family.name in declared]
        self._ends = {name: ends for name in names if (ends := _assumed_ends(declared[name]))}
        self.are_harmless = not self._ends  # the search's proofs and bounds hold without them
        self.warnings: list[Fault] = []

    def is_in_doubt(self) -> bool:
        """Neither confirmed nor warned of."""
        return not self.are_harmless and not self.warnings

    def confirm(self, ending: Ending) -> None:
        monitor, budget = self._monitor, self._monitor.budget
        is_proof = ending is Ending.EXHAUSTED or (monitor.best() is not None and monitor.best_cost() == monitor.bound)
        has_enough = monitor.pool.wanted is not None and monitor.pool.count >= monitor.pool.wanted
        has_claim = self._model.is_optimisation if has_enough else ending is Ending.EXHAUSTED
        if not self._ends or not has_claim or budget.was_cancelled:
            return
        seconds = min(max(_LEAST_SECONDS, _TIMES_THE_PROOF * budget.elapsed()), budget.remaining())
        own = Budget(max(seconds, _GRACE_SECONDS), lambda: budget.is_spent() and budget.was_cancelled)
        self.are_harmless, self.warnings = False, []
        with suppress(OutOfTimeError, ProblemError, MemoryError):
            if (widened := self._widened(own)) is None:  # as for products, so it has to leave the bounds far behind
                self.are_harmless = self._propagates_within(self._model, 0.25, own)
            else:
                self.are_harmless = self._propagates_within(widened[0], 1, own) or (
                    is_proof and self._agrees(*widened, own)
                )
        if is_proof and self.is_in_doubt():
            variable, end = next(self._assumed())
            self._warn(variable, end, "Nothing is proved about values beyond that")

    def _widened(self, budget: Budget) -> tuple[Model, int] | None:
        """With its width."""
        width = min(LARGEST_INTEGER, _TOTAL_WIDTH // self._model.variable_count())
        reach = max(abs(_end_of(self._model.domains[variable], end)) for variable, end in self._assumed())
        while width >= max(_NARROWEST, 2 * reach):
            with suppress(ProblemError):
                expansion = self._expand(self._request, width, budget)
                return with_pins_fixed(expansion.model, expansion), width
            width //= _NARROWING
        return None

    def _expand(self, request: Request, width: int, budget: Budget) -> Expansion:
        variables = dict(self._declared)
        for name, ends in self._ends.items():
            bounds: dict[str, Any] = {end: width if end == "max" else -width for end in ends}
            variables[name] = replace(variables[name], **bounds)
        widened = replace(request, problem=replace(request.problem, variables=variables))
        return expand(widened, self._limits, budget, self._distance)

    def _propagates_within(self, model: Model, share: float, budget: Budget) -> bool:
        """Whether every solution as good as those found lies within that share of the assumed bounds."""
        cutoff = self._monitor.pool.costs[-1] if model.is_optimisation and self._monitor.cutoff() else None
        domains = None
        with suppress(OutOfTimeError):
            if not model.has_reals:
                domains = narrow(model, budget.portion(_SHARE_FOR_PROPAGATION * budget.remaining()), cutoff=cutoff)
        return domains is not None and not any(
            _is_beyond(_end_of(domains[variable], end), end, share * _end_of(self._model.domains[variable], end))
            for variable, end in self._assumed()
        )

    def _agrees(self, wide: Model, width: int, budget: Budget) -> bool:
        """Whether the wide model has no solution of use that the given one lacks."""
        pool = self._monitor.pool

        def differs() -> bool:
            return bool(monitor.pool.costs != pool.costs or monitor.pool.count > pool.count)

        wanted = pool.wanted if pool.count else 1
        monitor = self._monitor.nested(wide, Budget(budget.remaining(), lambda: budget.is_spent() or differs()), wanted)
        monitor.pool.keep = len(pool.kept) + 1
        for solution in pool.kept[: None if wanted else 1]:
            monitor.offer_attempt(solution)
        ending = run_solver("auto", monitor)
        if not differs():
            if monitor.stop_reason == "finished" and monitor.bound_by is None:  # no cost can be any less
                return True
            is_proved = ending is Ending.EXHAUSTED or monitor.stop_reason == "finished"
            return is_proved and self._is_wide_enough(wide, width, budget)
        for solution in monitor.pool.kept:
            self._warn_if_beyond(solution)
        return False

    def _is_wide_enough(self, wide: Model, width: int, budget: Budget) -> bool:
        conditions = enumerate(wide.instances.condition.to_list())
        false = {
            wide.instances.source_of(each).pointer for each, node in conditions if not wide.graph.bounds_of(node)[1]
        }
        if not false:
            return bits_needed(wide, {variable for variable, _ in self._assumed()}) <= log2(width)
        # The bounds alone may have made them false, so they are built by themselves, at the full width.
        pointers = (pointer_to("constraints", each) for each in range(len(self._request.problem.constraints)))
        waive = [*self._request.waive, *(Waiver(constraint=each) for each in pointers if each not in false)]
        alone = replace(self._request, problem=replace(self._request.problem, objective=None), waive=waive)
        return self._expand(alone, LARGEST_INTEGER, budget).has_false_instance

    def _warn_if_beyond(self, solution: Assignment) -> None:
        for variable, end in self._assumed():
            if _is_beyond(solution.get(variable), end, _end_of(self._model.domains[variable], end)):
                best = self._monitor.best_cost()
                kind = "a" if best is None else "a better" if self._request.solutions == 1 else "another"
                self._warn(variable, end, f"There is {kind} solution beyond that")
                return

    def _warn(self, variable: int, end: str, finding: str) -> None:
        families, bound = self._model.families, _end_of(self._model.domains[variable], end)
        label, pointer = (
            label_of_variable(families, variable),
            pointer_to("variables", family_of(families, variable).name),
        )
        detail = f'{label} was searched only as far as {bound:,}, the bound assumed for a missing "{end}". {finding}.'
        self.warnings = [Fault(pointer, detail)]

    def _assumed(self) -> Iterator[tuple[int, str]]:
        """Each variable with an assumed bound, and its end."""
        for family in self._model.families:
            for end in self._ends.get(family.name, ()):
                yield from ((variable, end) for variable in range(family.first, family.first + family.size))


def _assumed_ends(variable: Variable) -> list[str]:
    if variable.values is not None or variable.type in ("boolean", "real"):
        return []
    return ["max"] * (variable.max is None or variable.max_is_assumed) + ["min"] * (variable.min is None)


def _end_of(domain: Domain, end: str) -> int:
    return domain.upper if end == "max" else domain.lower


def _is_beyond(value: int, end: str, bound: float) -> bool:
    return value > bound if end == "max" else value < bound
