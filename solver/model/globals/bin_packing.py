"""`bin_packing`: every item is in a bin, and no bin holds more than its capacity."""

from solver.model.globals.base import Builder, DecomposedGlobal, Item
from solver.model.graph import Graph


class BinPacking(DecomposedGlobal):
    """A bin is a position in `capacities`."""

    name = "bin_packing"
    fields = ("bin", "size", "present")
    arguments = (("capacities", list),)
    quantities = ("size", "capacities")

    def holds(self, items: list[Item], capacities: list[int]) -> bool:
        loads = [0] * len(capacities)
        for place, size, present in items:
            if present:
                if not 0 <= place < len(loads):
                    return False
                loads[place] += size
        return all(load <= capacity for load, capacity in zip(loads, capacities, strict=True))

    def decompose(self, build: Builder, items: list[Item], capacities: list[int]) -> int:
        zero, conditions = build.constant(0), []
        for place, _, present in items:
            is_bin = build.all_of([build.at_most(zero, place), build.less(place, build.constant(len(capacities)))])
            conditions.append(build.any_of([build.negation(present), is_bin]))
        for position, capacity in enumerate(capacities):
            here = build.constant(position)
            sizes = (
                build.product(build.all_of([present, build.equal(place, here)]), size) for place, size, present in items
            )
            conditions.append(build.at_most(build.sum(sizes), capacity))
        return build.all_of(conditions)

    def is_monotone(self, graph: Graph, node: int) -> bool:
        return all(graph.bounds_of(size)[0] >= 0 for _, size, _ in self.items(graph, node))
