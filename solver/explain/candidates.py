"""Ranks edits that a caller proposes, by what each would break and cost."""

from typing import Any

from solver.check.checker import Checker
from solver.check.collisions import Collisions
from solver.explain.incremental import IncrementalCheck, Move
from solver.explain.suggestions import Effects
from solver.model.cones import Cone
from solver.model.globals.catalog import parts_of_items

_MOST_LISTED = 1_000


class Candidates:
    """An edit answers for what it breaks, and for what was broken already if one of its variables takes part."""

    def __init__(self, checker: Checker, collisions: Collisions, plan: IncrementalCheck, effects: Effects) -> None:
        self._graph, self._conditions = checker.model.graph, checker.model.instances.condition.to_list()
        self._collisions, self._plan, self._effects = collisions, plan, effects
        self._cone = Cone(self._graph)
        self._standing = {instance: self._variables_of([self._conditions[instance]]) for instance in plan.broken}

    def ranked(self, groups: list[list[Move | None]]) -> list[dict[str, Any]]:
        """The best move of each group, best first. Its `position` is that of the group, and its own there."""
        best = []
        for group, moves in enumerate(groups):
            ranks = [(self._rank(move), place, move) for place, move in enumerate(moves) if move is not None]
            if ranks:
                rank, place, move = min(ranks)
                best.append((rank, group, place, move))
        listed = sorted(best)[:_MOST_LISTED]
        return [{"position": (group, place), **self._describe(move)} for _, group, place, move in listed]

    def _rank(self, move: Move) -> tuple[Any, ...]:
        with self._effects.trying(move) as moved:
            return len(self._caused(move)), len(self._plan.broken), self._effects.totals(), len(moved)

    def _describe(self, move: Move) -> dict[str, Any]:
        with self._effects.trying(move):
            return self._effects.describe(sorted(self._caused(move)))

    def _caused(self, move: Move) -> list[int]:
        return [each for each in self._plan.broken if each not in self._standing or self._takes_part(each, move)]

    def _takes_part(self, instance: int, move: Move) -> bool:
        if self._standing[instance].isdisjoint(move):
            return False
        nodes = self._collisions.globals_behind(self._conditions[instance], True)
        items = [item for node in nodes for item in parts_of_items(self._graph, node, self._collisions.of(node))]
        return not items or not self._variables_of([part for item in items for part in item]).isdisjoint(move)

    def _variables_of(self, roots: list[int]) -> set[int]:
        self._cone.clear()
        for root in roots:
            self._cone.add(root)
        return set(self._cone.variables.to_list())
