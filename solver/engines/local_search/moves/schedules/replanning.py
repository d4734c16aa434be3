"""Moves that change the order of a shop's tasks, or their machines, and start each task as early as it can."""

from typing import Final

import cython

from solver.engines.local_search.moves.layout import Layout
from solver.engines.local_search.moves.move import Move
from solver.engines.local_search.search import Search
from solver.engines.local_search.shops.plan import Plan
from solver.engines.local_search.shops.shop import Shop
from solver.native.c import float64, int64
from solver.native.memory import Int32Vector

_FEW_DRAFTS: Final = 20
_MANY_DRAFTS: Final = 600
_WORK_PER_ASSIGNMENT: Final = 30  # for the resources, whose work the state does not count in full


def replanning_moves(search: Search, layout: Layout) -> list[Move]:
    shop = search.shop
    if shop is None:
        return []
    plan = Plan(search, shop)
    return [Nudge(search, layout, shop, plan), *[Replan(search, layout, shop, plan, far) for far in (False, True)]]


@cython.cclass
class Nudge(Move):
    """One change, whatever it costs."""

    plan: Plan

    def __init__(self, search: Search, layout: Layout, shop: Shop, plan: Plan) -> None:
        super().__init__(search, layout, Int32Vector([*shop.numbers, *shop.readers]))
        self.plan = plan

    @cython.cfunc
    def propose(self, limit: float64) -> cython.bint:
        self.plan.load()
        if self.plan.stumble():
            self.follow_plan()
        return True

    @cython.cfunc
    def follow_plan(self) -> cython.void:
        for i in range(self.variables.size):
            self.state.assign(self.variables.data[i], self.plan.floor.values[self.variables.data[i]])
        self.state.work += _WORK_PER_ASSIGNMENT * self.state.change_count


@cython.cclass
class Replan(Nudge):
    """Changes that have passed the test of annealing on the plan's costs: one, or if it `goes_far` many."""

    goes_far: cython.bint

    def __init__(self, search: Search, layout: Layout, shop: Shop, plan: Plan, goes_far: bool) -> None:
        super().__init__(search, layout, shop, plan)
        self.goes_far = goes_far

    @cython.cfunc
    def is_plain(self) -> cython.bint:
        return False

    @cython.cfunc
    def propose(self, limit: float64) -> cython.bint:
        drafts: int64 = _MANY_DRAFTS if self.goes_far else _FEW_DRAFTS
        self.plan.load()
        self.plan.anneal(drafts, drafts if self.goes_far else 1, self.temperature)
        self.allowance = max(self.plan.rise, 0)
        self.follow_plan()
        return True
