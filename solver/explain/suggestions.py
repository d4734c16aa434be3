"""Where one variable of a plan could go, and what that would break or cost."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product
from math import prod
from typing import Any

from solver.check import scores
from solver.check.checker import Checker
from solver.check.items import Items
from solver.errors import Fault, ProblemError
from solver.explain.incremental import IncrementalCheck, Move
from solver.language.expansion import Expansion
from solver.language.given_values import variable_at
from solver.language.start import change
from solver.model.family import family_of, label_of_variable
from solver.model.model import Model
from solver.request import Suggest

_MOST_COMBINATIONS = 100_000
_MOST_SUGGESTIONS = 1_000
_MOST_VIOLATIONS = 100


class Moves:
    """Every way to give the variable each of its values. `values` has the codes of the plan as it is."""

    def __init__(self, expansion: Expansion, values: dict[int, Any], suggest: Suggest) -> None:
        self._expansion, self._model, self._values, self._swaps = expansion, expansion.model, values, suggest.swaps
        self.variable = self._discrete(suggest.variable, "/suggest/variable")
        freed = (self._discrete(path, f"/suggest/free/{position}") for position, path in enumerate(suggest.free))
        self._free = [each for each in dict.fromkeys(freed) if each != self.variable]
        if prod(self._model.domains[each].size for each in [self.variable, *self._free]) > _MOST_COMBINATIONS:
            detail = f"there are more than {_MOST_COMBINATIONS:,} combinations of values to try."
            raise ProblemError(Fault("/suggest", f"{detail} Free fewer variables, or narrow their domains."))

    def __iter__(self) -> Iterator[Move]:
        moved = [self.variable, *self._free]
        for codes in product(*(self._model.domains[each].values() for each in moved)):
            yield dict(zip(moved, codes, strict=True))
        if self._swaps and self.variable in self._values:
            yield from self._exchanges()

    def _exchanges(self) -> Iterator[Move]:
        """With each member of the family: of the variable alone, then of the freed ones that have its keys too."""
        families = self._model.families
        family = family_of(families, self.variable)
        keys = family.keys_of(self.variable)
        companions = [each for each in self._free if family_of(families, each).keys_of(each) == keys]
        for other in range(family.first, family.first + family.size):
            move = self._exchange(self.variable, other)
            if not move:
                continue
            yield move
            along: Move = {}
            for companion in companions:
                along |= self._exchange(companion, family_of(families, companion).member(family.keys_of(other)))
            if along:
                yield move | along

    def _exchange(self, one: int, other: int | None) -> Move:
        """Nothing unless they differ, and each can take the other's value."""
        if other is None or one not in self._values or other not in self._values:
            return {}
        move = {one: self._code_from(other, one), other: self._code_from(one, other)}
        return {} if None in move.values() or move[one] == self._values[one] else move

    def _code_from(self, giver: int, taker: int) -> Any:
        domain, code = self._model.domains[giver], self._values[giver]
        if domain is self._model.domains[taker]:
            return code
        return None if self._model.domains[taker].is_real else self._expansion.code_of(taker, domain.decode(code))

    def _discrete(self, path: list[Any], pointer: str) -> int:
        variable = variable_at(self._model.families, path, pointer)
        if self._model.domains[variable].is_real:
            label = label_of_variable(self._model.families, variable)
            raise ProblemError(Fault(pointer, f"{label} is real, so its values cannot be tried one by one."))
        return variable


class Effects:
    """What a move does to a plan. `values` has the codes of the plan as it is."""

    def __init__(self, checker: Checker, items: Items, plan: IncrementalCheck, values: dict[int, Any]) -> None:
        self._checker, self._model, self._items = checker, checker.model, items
        self._plan, self._values = plan, values
        self._costs = dict(plan.costs)
        self._is_priced = self._has_every_cost()

    def undoing(self, move: Move) -> Move:
        return {variable: self._values.get(variable) for variable in move}

    @contextmanager
    def trying(self, whole: Move) -> Iterator[Move]:
        """Makes the move for a while, and gives the part of it that changes something."""
        move = {variable: code for variable, code in whole.items() if code != self._values.get(variable)}
        self._plan.make(move)
        yield move
        self._plan.make(self.undoing(move))

    def describe(self, broken: list[int]) -> dict[str, Any]:
        """Of the move that is being tried, which is held to break these instances."""
        plan, model = self._plan, self._model
        rises = {each: plan.costs.get(each, 0) - self._costs.get(each, 0) for each in sorted(plan.touched)}
        by_level = [0] * len(model.priorities)
        for instance, rise in rises.items():
            by_level[self._checker.level_of(instance)] += rise
        dearer = [each for each, rise in rises.items() if rise > 0 and each in plan.costs][:_MOST_VIOLATIONS]
        has_delta = self._is_priced and self._has_every_cost()
        effect = {
            "feasible": not broken,
            "delta": scores.objective_of(model, tuple(by_level)) if has_delta else None,
            "violations": scores.violations(
                self._checker, self._items, broken[:_MOST_VIOLATIONS], dearer, with_past=False
            ),
        }
        if has_delta and len(by_level) > 1:
            effect["level_deltas"] = scores.levels_of(model, tuple(by_level))
        return effect

    def totals(self) -> list[Any]:
        """Running totals of reals gather rounding error, which must not break ties."""
        return [round(total, 9) for total in self._plan.totals] if self._model.has_reals else list(self._plan.totals)

    def _has_every_cost(self) -> bool:
        """A soft instance is broken only where its cost is undefined."""
        return all(map(self._model.instances.is_hard, self._plan.broken))


class Suggestions:
    def __init__(self, model: Model, plan: IncrementalCheck, effects: Effects, values: dict[int, Any]) -> None:
        self._model, self._plan, self._effects, self._values = model, plan, effects, values

    def best_of(self, moves: Moves) -> list[dict[str, Any]]:
        """For each value, the move that breaks the fewest instances, then costs least, then moves least."""
        best: dict[int | None, tuple[Any, Move]] = {}
        move: Move = {}
        for whole in moves:
            undoing = self._effects.undoing(move)
            move = {variable: code for variable, code in whole.items() if code != self._values.get(variable)}
            self._plan.make(undoing | move)
            rank = len(self._plan.broken), self._effects.totals(), len(move)
            if (code := whole[moves.variable]) not in best or rank < best[code][0]:
                best[code] = rank, move
        self._plan.make(self._effects.undoing(move))
        ranked = sorted(best, key=lambda code: best[code][0])[:_MOST_SUGGESTIONS]
        return [self._describe(moves.variable, code, best[code][1]) for code in ranked]

    def _describe(self, variable: int, code: int | None, move: Move) -> dict[str, Any]:
        plan = self._plan
        also = [
            change(self._model, other, self._decode(other, self._values.get(other)), self._decode(other, move[other]))
            for other in move
            if other != variable
        ]
        with self._effects.trying(move):
            broken = sorted(plan.broken, key=lambda each: (each not in plan.touched, each))
            return {"value": self._decode(variable, code), "also": also, **self._effects.describe(broken)}

    def _decode(self, variable: int, code: int | None) -> Any:
        return None if code is None else self._model.domains[variable].decode(code)
