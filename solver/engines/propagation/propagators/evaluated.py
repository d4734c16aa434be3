"""Any operator, by its definition."""

from typing import Final

import cython

from solver.engines.propagation.domains import FIXED
from solver.engines.propagation.store import COSTLY, Propagator, Store
from solver.engines.propagation.variable import after, has, is_fixed, p_var
from solver.model.evaluator import Evaluator
from solver.native.c import int32, int64

_MOST_WORK: Final = 100_000


@cython.cclass
class Evaluated(Propagator):
    """result == the node's value. It waits for all its children but one, and then checks forward."""

    _evaluator: Evaluator
    _node: int32

    def __init__(self, store: Store, evaluator: Evaluator, node: int32, children: list[int], result: int) -> None:
        self.enlist(store, [*children, result], COSTLY)
        self._evaluator, self._node = evaluator, node
        self.watch_scope(store, FIXED)

    @cython.cfunc
    @cython.exceptval(check=False)
    def propagate(self, store: Store) -> cython.bint:
        result: p_var = self.scope[self.arity - 1]
        lone: p_var = cython.NULL
        for i in range(self.arity - 1):
            store.work += 1
            if not is_fixed(self.scope[i]) and self.scope[i] != lone:
                if lone:
                    return True
                lone = self.scope[i]
        if not lone:
            return store.assign(result, self._compute(store, lone, 0))
        value: int64 = lone.lower
        while value <= lone.upper and is_fixed(result) and lone.size < _MOST_WORK // self.arity:
            if not has(result, self._compute(store, lone, value)) and not store.remove(lone, value):
                return False
            value = after(lone, value)
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _compute(self, store: Store, lone: p_var, value: int64) -> int64:
        children = self._evaluator.graph.children(self._node)
        for i in range(self.arity - 1):
            self._evaluator.values[children[i]] = value if self.scope[i] == lone else self.scope[i].lower
        store.work += 8 * self.arity
        try:
            return self._evaluator.compute(self._node)
        except MemoryError:
            store.is_out_of_memory = True
            return 0
