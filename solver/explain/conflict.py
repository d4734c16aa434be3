"""Shrinks an infeasible model to a few instances, and their global constraints to a few items."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Generic, TypeVar

from solver.analysis.fleets import without_figures
from solver.engines.monitor import Monitor
from solver.explain.copies import Selection
from solver.explain.counting import smallest_shortage
from solver.explain.narrowing import narrowable
from solver.explain.prover import Prover, Verdict
from solver.model.cones import Cone
from solver.model.globals.catalog import item_count, parts_of_items
from solver.model.model import Model
from solver.model.operators import Op
from solver.native.budget import Budget, OutOfTimeError

_SHARE_FOR_COUNTING = 0.25
_SHARE_FOR_INSTANCES = 0.8  # and the rest for their items
_FEW = 12  # so few are searched at once, without first being shrunk by propagation

Member = TypeVar("Member", bound=Hashable)
_Item = tuple[int, int, int]  # an instance, a global constraint in it, and a position in that


@dataclass(frozen=True)
class Conflict:
    selection: Selection
    is_minimal: bool  # without any one instance, a solution was found for the rest
    is_shortage: bool = False  # its items have one value too few between them


def restricting(model: Model) -> dict[int, int]:
    """The condition of each instance that can rule something out."""
    conditions = model.instances.condition.to_list()
    bounds_of = model.graph.bounds_of
    return {instance: condition for instance, condition in enumerate(conditions) if not bounds_of(condition)[0]}


def unshrunk(conditions: dict[int, int]) -> Conflict:
    return Conflict({instance: {} for instance in conditions}, is_minimal=False)


def find_conflict(monitor: Monitor, conditions: dict[int, int], budget: Budget) -> Conflict:
    """The conditions are known not to hold together. Any smaller set is returned only with a proof of its own."""
    model = monitor.model
    if never := [instance for instance, condition in conditions.items() if not model.graph.bounds_of(condition)[1]]:
        # An empty domain makes whatever reads it false too, and is the real cause.
        return Conflict({min(never, key=lambda each: model.instances.source_of(each).kind != "domain"): {}}, True)
    if budget.is_spent():
        return unshrunk(conditions)
    with suppress(OutOfTimeError):
        if shortage := smallest_shortage(model, conditions, budget.portion(_SHARE_FOR_COUNTING * budget.remaining())):
            return Conflict({shortage.instance: {shortage.node: shortage.positions}}, True, is_shortage=True)
    prover = Prover(monitor, budget.portion(_SHARE_FOR_INSTANCES * budget.remaining()))
    if monitor.closest is not None:
        prover.witness(monitor.closest)
    core = _Core(conditions, lambda instances: {instance: {} for instance in instances})
    with suppress(OutOfTimeError):
        if model.graph.has(Op.FLEET):  # a large one cannot be decomposed, so first see whether it has any part
            plain = list(without_figures(model.graph, conditions))
            core.members = plain if prover.propagate(core.select(plain)) is Verdict.REFUTED else core.members
        _minimise(core, prover)
    selection = core.select(core.members)
    if core.is_confirmed:
        prover.budget = budget
        selection = _narrow_items(model, {instance: conditions[instance] for instance in selection}, prover)
    if prover.is_contradicted:
        return unshrunk(conditions)
    return Conflict(selection, core.is_confirmed and core.needed == set(selection))


class _Core(Generic[Member]):
    """Members that cannot hold together. That stays true whenever shrinking is cut short."""

    def __init__(self, members: Iterable[Member], select: Callable[[list[Member]], Selection]) -> None:
        self.members = list(members)
        self.select = select
        self.needed: set[Member] = set()
        self.is_confirmed = False

    def shrink_by_propagation(self, prover: Prover) -> None:
        if len(self.members) > _FEW and prover.propagate(self.select(self.members)) is Verdict.REFUTED:
            self.is_confirmed = True
            self.shrink(prover.propagate)

    def shrink(self, judge: Callable[[Selection], Verdict]) -> None:
        """Tries to drop halves, then halves of those that must stay: k of n are found in about 2k log(n/k) tries."""
        pending = _halves([member for member in self.members if member not in self.needed])
        while pending:
            chunk = pending.pop()
            dropped = set(chunk)
            rest = [member for member in self.members if member not in dropped]
            verdict = judge(self.select(rest))
            if verdict is Verdict.REFUTED:
                self.members = rest
            elif len(chunk) > 1:
                pending += _halves(chunk)
            elif verdict is Verdict.SATISFIABLE:
                self.needed |= dropped


def _halves(members: list[Member]) -> list[list[Member]]:
    middle = len(members) // 2
    return [half for half in (members[:middle], members[middle:]) if half]


def _minimise(core: _Core[int], prover: Prover) -> None:
    core.shrink_by_propagation(prover)
    while not core.is_confirmed:
        core.is_confirmed = prover.search(core.select(core.members)) is Verdict.REFUTED
        if not core.is_confirmed and not prover.try_harder():
            return
    core.shrink(prover.search)
    while len(core.needed) < len(core.members) and prover.try_harder():
        core.shrink(prover.search)


def _narrow_items(model: Model, conditions: dict[int, int], prover: Prover) -> Selection:
    graph = model.graph
    nodes = {instance: list(dict.fromkeys(narrowable(graph, condition))) for instance, condition in conditions.items()}

    def select(items: list[_Item]) -> Selection:
        selection: Selection = {instance: {node: [] for node in nodes[instance]} for instance in nodes}
        for instance, node, position in items:
            selection[instance][node].append(position)
        return selection

    every = [
        (instance, node, i) for instance in nodes for node in nodes[instance] for i in range(item_count(graph, node))
    ]
    core = _Core(every, select)
    with suppress(OutOfTimeError):
        others = [conditions[instance] for instance in nodes if not nodes[instance]]
        likely = list(_items_that_meet(model, nodes, others, prover.budget))
        if 0 < len(likely) < len(every) and prover.propagate(select(likely)) is Verdict.REFUTED:
            core.members = likely
        core.shrink_by_propagation(prover)
        core.shrink(prover.search)
    return select(core.members)


def _items_that_meet(model: Model, nodes: dict[int, list[int]], others: list[int], budget: Budget) -> Iterator[_Item]:
    """Those that share a variable with one of the other conditions: of a million queens, the two that are pinned."""
    graph, read, cone = model.graph, Cone(model.graph), Cone(model.graph)
    for condition in others:
        read.add(condition)
    for instance, node in [(owner, each) for owner in nodes for each in nodes[owner]]:
        for position, parts in enumerate(parts_of_items(graph, node, list(range(item_count(graph, node))))):
            cone.clear()
            for part in parts:
                cone.add(part)
            budget.spend(16 + cone.nodes.size)
            if any(map(read.contains, cone.variables.to_list())):
                yield instance, node, position
