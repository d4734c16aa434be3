"""`no_overlap_2d`: no two rectangles share a point."""

from itertools import combinations

from solver.model.globals.base import Builder, DecomposedGlobal, Item


class NoOverlap2D(DecomposedGlobal):
    """A rectangle whose width or height is not positive occupies nothing."""

    name = "no_overlap_2d"
    fields = ("x", "y", "width", "height", "present")
    quantities = ("x", "y", "width", "height")
    may_drop_items = True

    def holds(self, items: list[Item]) -> bool:
        solid = [item for item in items if min(item[2:]) > 0]
        return not any(
            all(a[axis] < b[axis] + b[axis + 2] and b[axis] < a[axis] + a[axis + 2] for axis in range(2))
            for a, b in combinations(solid, 2)
        )

    def decompose(self, build: Builder, items: list[Item]) -> int:
        zero, apart = build.constant(0), []
        for a, b in combinations(items, 2):
            reasons = [build.at_most(part, zero) for part in (*a[2:], *b[2:])]
            for one, other in ((a, b), (b, a)):
                reasons += [build.at_most(build.sum([one[axis], one[axis + 2]]), other[axis]) for axis in range(2)]
            apart.append(build.any_of(reasons))
        return build.all_of(apart)
