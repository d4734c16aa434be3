"""The items of global constraints and the figures of limits, in the user's terms."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from solver.check.collisions import Collisions
from solver.language.expansion import Expansion
from solver.model.cones import Cone
from solver.model.evaluator import Evaluator
from solver.model.globals.catalog import parts_of_items

MOST_ITEMS = 1_000


class Items:
    """Speaks of whatever assignment `collisions` is looking at."""

    def __init__(
        self, expansion: Expansion, collisions: Collisions, is_known: Callable[[int], bool] = lambda _: True
    ) -> None:
        self._is_known = is_known
        self._expansion = expansion
        self._model = expansion.model
        self._collisions = collisions
        self.excused = expansion.excused

    def figure(self, instance: int, evaluator: Evaluator) -> dict[str, Any]:
        return self._expansion.figure_of(instance, evaluator, self._is_known)

    def colliding(self, instance: int, *, is_cost: bool) -> list[dict[str, Any]]:
        """Those that make the instance's condition false, or else its amount 1."""
        root = (self._amounts if is_cost else self._conditions)[instance]
        found: list[dict[str, Any]] = []
        for node in self._collisions.globals_behind(root, not is_cost):
            if len(found) < MOST_ITEMS:
                found += self.named(instance, node, self._collisions.of(node)[: MOST_ITEMS - len(found)])
        return found

    def named(self, instance: int, node: int, positions: list[int]) -> list[dict[str, Any]]:
        """Each by the binding that made it. Without one, by its place in the list and the variable that it reads."""
        origins = self._expansion.origins_of(node, instance)
        return [
            self._expansion.binding_of(origin)
            if origins and (origin := origins[position])
            else self._placed(position, parts)
            for position, parts in zip(positions, parts_of_items(self._model.graph, node, positions), strict=True)
        ]

    def _placed(self, position: int, parts: list[int]) -> dict[str, Any]:
        self._cone.clear()
        for part in parts:
            self._cone.add(part)
        variables = self._cone.variables.to_list()
        return {"index": position} | ({"variable": self._model.path_of(variables[0])} if len(variables) == 1 else {})

    @cached_property
    def _cone(self) -> Cone:
        return Cone(self._model.graph)

    @cached_property
    def _conditions(self) -> list[int]:
        return self._model.instances.condition.to_list()

    @cached_property
    def _amounts(self) -> list[int]:
        return self._model.instances.amount.to_list()
