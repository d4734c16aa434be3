"""`global_cardinality`: each of some values is taken a bounded number of times."""

from solver.model.globals.base import Builder, DecomposedGlobal, Item


class GlobalCardinality(DecomposedGlobal):
    name = "global_cardinality"
    fields = ("value", "present")
    arguments = (("values", list), ("least", list), ("most", list))
    symbols = ("value", "values")

    def holds(self, items: list[Item], values: list[int], least: list[int], most: list[int]) -> bool:
        taken = [value for value, present in items if present]
        return all(low <= taken.count(value) <= high for value, low, high in zip(values, least, most, strict=True))

    def decompose(self, build: Builder, items: list[Item], values: list[int], least: list[int], most: list[int]) -> int:
        within = []
        for wanted, low, high in zip(values, least, most, strict=True):
            count = build.sum(build.all_of([present, build.equal(value, wanted)]) for value, present in items)
            within += (
                [build.equal(count, low)] if low == high else [build.at_most(low, count), build.at_most(count, high)]
            )
        return build.all_of(within)
