"""`inverse`: two lists of positions undo each other."""

from solver.model.globals.base import Builder, DecomposedGlobal, Item


class Inverse(DecomposedGlobal):
    name = "inverse"
    fields = ("position",)
    arguments = (("back", list),)

    def holds(self, items: list[Item], back: list[int]) -> bool:
        return len(items) == len(back) and all(0 <= j < len(back) and back[j] == i for i, (j,) in enumerate(items))

    def decompose(self, build: Builder, items: list[Item], back: list[int]) -> int:
        return are_inverse(build, dict(enumerate(position for (position,) in items)), dict(enumerate(back)))


def are_inverse(build: Builder, forth: dict[int, int], back: dict[int, int]) -> int:
    """`forth[i] == j` exactly when `back[j] == i`. The keys of each are consecutive."""
    if len(forth) != len(back):
        return build.constant(0)
    conditions = []
    for one, other in ((forth, back), (back, forth)):
        conditions.append(build.all_different(list(one.values())))  # implied, but it propagates more
        for i, node in one.items():
            conditions.append(build.at_most(build.constant(min(other)), node))
            conditions.append(build.at_most(node, build.constant(max(other))))
            for j, partner in other.items():
                is_elsewhere = build.negation(build.equal(node, build.constant(j)))
                conditions.append(build.any_of([is_elsewhere, build.equal(partner, build.constant(i))]))
    return build.all_of(conditions)
