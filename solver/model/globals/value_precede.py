"""`value_precede`: one value is not taken until another has been."""

from solver.model.globals.base import Builder, DecomposedGlobal, Item


class ValuePrecede(DecomposedGlobal):
    name = "value_precede"
    fields = ("value",)
    arguments = (("first", int), ("second", int))
    symbols = ("value", "first", "second")

    def holds(self, items: list[Item], first: int, second: int) -> bool:
        return [second] not in items or [first] in items[: items.index([second])]

    def decompose(self, build: Builder, items: list[Item], first: int, second: int) -> int:
        is_seen, allowed = build.constant(0), []
        for (value,) in items:
            allowed.append(build.any_of([is_seen, build.negation(build.equal(value, second))]))
            is_seen = build.any_of([is_seen, build.equal(value, first)])
        return build.all_of(allowed)
