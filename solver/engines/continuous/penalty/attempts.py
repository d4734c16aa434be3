"""One attempt on a model: from a point, through a descent for each level of cost, to a scored point."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from solver.check.checker import Checker
from solver.engines.continuous.arrays import Box, Reals
from solver.engines.continuous.catalog import PenaltySettings
from solver.engines.continuous.penalty.descent import Descent, Fate, Round
from solver.engines.continuous.penalty.formulation import formulate
from solver.engines.continuous.penalty.merit import Merit
from solver.engines.continuous.penalty.newton import Newton
from solver.engines.continuous.penalty.penalties import Penalties
from solver.engines.continuous.penalty.program import Program
from solver.engines.continuous.penalty.region import Region
from solver.engines.continuous.penalty.scales import Scales
from solver.engines.continuous.penalty.systems import System, system_for
from solver.engines.continuous.prices import Prices
from solver.model.model import Cost, Model

_CLEAR_OF_BOUNDS = 1e-2
_ON_A_BOUND = 1e-7
_LEVEL_SLACK = 1e-9
_TIE = 1e-7


@dataclass(frozen=True)
class Attempt:
    point: Reals
    cost: Cost
    broken: int  # hard instances
    fate: Fate | None = None  # None if it is not the end of a descent
    miss: tuple[float, float] = (np.inf, np.inf)  # ranks those that are no solution
    prices: Prices | None = None
    rounds: list[Round] = field(default_factory=list)

    def beats(self, other: "Attempt", margin: float = 1e-9) -> bool:
        """Clearly. Rounding error on a higher level must not outweigh the levels below it."""
        if self.broken or other.broken:
            return not self.broken or (bool(other.broken) and self.miss < other.miss)
        for ours, theirs in zip(self.cost[:-1], other.cost[:-1], strict=True):
            if abs(ours - theirs) > _TIE * max(1.0, abs(theirs)):
                return bool(ours < theirs)
        return bool(self.cost[-1] < other.cost[-1] - margin * abs(other.cost[-1]))

    def ties(self, other: "Attempt") -> bool:
        return all(abs(a - b) <= _TIE * max(1.0, abs(b)) for a, b in zip(self.cost, other.cost, strict=True))


class Scorer:
    def __init__(self, model: Model, box: Box) -> None:
        self.box, self._checker = box, Checker(model)

    def __call__(self, point: Reals) -> Attempt:
        self._checker.run(self.box.assignment(point))
        return Attempt(point, self._checker.cost(), self._checker.broken.size)


class Attempter:
    def __init__(
        self,
        score: Scorer,
        settings: PenaltySettings,
        least_sizes: Reals,
        random: np.random.Generator,
        on_step: Callable[[Callable[[], Reals]], None],
    ) -> None:
        self._score, self._box, self._settings = score, score.box, settings
        self._least_sizes, self._random, self._on_step = least_sizes, random, on_step
        self._last: tuple[tuple[Region, tuple[float, ...], bool], Program, System] | None = None

    def attempt(self, region: Region, point: Reals, with_objective: bool = True, firmness: float = 1.0) -> Attempt:
        """`firmness` multiplies the first k, unless that was given."""
        ceilings: list[float] = []
        rounds: list[Round] = []
        best = None
        for level, costs in enumerate(region.costs):
            if not (costs or level + 1 == len(region.costs)):
                ceilings.append(0.0)
                continue
            found, objective = self._descend(region, point, tuple(ceilings), with_objective, firmness)
            rounds += found.rounds
            if best and found.broken:
                return replace(best, fate=Fate.GAVE_UP, prices=None)
            best, point = replace(found, rounds=rounds), found.point
            if found.broken or found.fate is Fate.RAN_AWAY or not with_objective:
                break
            ceilings.append(objective + _LEVEL_SLACK * max(1.0, abs(objective)))
        assert best is not None
        return best

    def _descend(
        self, region: Region, point: Reals, ceilings: tuple[float, ...], with_objective: bool, firmness: float
    ) -> tuple[Attempt, float]:
        key = region, ceilings, with_objective
        if self._last is None or self._last[0] != key:
            program = formulate(region, self._box, ceilings, with_objective)
            self._last = key, program, system_for(program)
        _, program, system = self._last
        if not program.variables.size:
            return replace(self._score(point), fate=Fate.CONVERGED, prices={}), 0.0
        least_sizes = np.concatenate((self._least_sizes[program.variables], np.ones(len(program.stand_ins))))
        scales = Scales(program, least_sizes, self._random)
        x = self._enter(program, scales, point)
        if x is None:
            return replace(self._score(point), fate=Fate.GAVE_UP), 0.0

        def point_of(x: Reals) -> Reals:
            whole = point.copy()
            whole[program.variables] = x[: len(program.variables)]
            return whole

        merit = Merit(program, Penalties(program, self._settings.method == "exact"), scales, x)
        newton: Newton = Newton(merit, system, self._random, lambda: self._on_step(lambda: point_of(newton.x)))
        descent = Descent(newton, self._settings, firmness)
        fate = descent.run()
        found = self._snapped(point_of(newton.x))
        return replace(
            found,
            fate=fate,
            miss=(0, descent.penalised_objective())
            if self._settings.is_one_round
            else (found.broken, descent.violation()),
            prices=descent.prices() if fate is Fate.CONVERGED and with_objective else None,
            rounds=[replace(entry, x=point_of(entry.x)) for entry in descent.rounds if self._settings.trace],
        ), descent.stages.objective

    def _enter(self, program: Program, scales: Scales, point: Reals) -> Reals | None:
        """Columns near the point that lie strictly within the bounds, and where everything is defined."""
        count = len(program.variables)
        program.round_tips(1e-4)
        values = point[program.variables]
        for _ in range(3):
            sizes = scales.sizes_at(np.concatenate((values, np.ones(len(program.stand_ins)))))
            lower, upper = program.lower + _CLEAR_OF_BOUNDS * sizes, program.upper - _CLEAR_OF_BOUNDS * sizes
            values = np.clip(values, lower[:count], upper[:count])
            if (x := program.defined_near(values, lower[:count], upper[:count])) is not None:
                return np.clip(x, lower, upper)
            values = values + 0.1 * sizes[:count] * self._random.standard_normal(count)  # off a pole, say
        return None

    def _snapped(self, point: Reals) -> Attempt:
        """The barrier stops a hair short of a bound. Goes the rest of the way, if that does no harm."""
        lower, upper, found = self._box.lower, self._box.upper, self._score(point)
        hair = _ON_A_BOUND * np.minimum(np.maximum(np.abs(point), self._least_sizes), upper - lower)
        snapped = self._score(np.where(point - lower < hair, lower, np.where(upper - point < hair, upper, point)))
        return found if snapped.broken > found.broken or found.beats(snapped) else snapped
