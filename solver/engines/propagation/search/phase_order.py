"""Branches as a model's phases say, by MiniZinc's choices of variable and of value."""

from enum import IntEnum

import cython

from solver.engines.propagation.search.tree import MOST_RANKED
from solver.engines.propagation.search.variable_order import FewestValues, VariableOrder
from solver.engines.propagation.store import Store
from solver.engines.propagation.variable import after, before, is_fixed, p_var
from solver.model.operators import LARGEST
from solver.model.phases import Phase
from solver.native.c import INFINITY, float64, int32, int64, p_float64, p_int64
from solver.native.memory import Int32Vector
from solver.native.random import Random


class VariableChoice(IntEnum):
    INPUT_ORDER = 0
    FIRST_FAIL = 1
    ANTI_FIRST_FAIL = 2
    SMALLEST = 3
    LARGEST = 4
    OCCURRENCE = 5
    MOST_CONSTRAINED = 6
    MAX_REGRET = 7
    DOM_W_DEG = 8
    RANDOM_ORDER = 9


class ValueChoice(IntEnum):
    INDOMAIN_MIN = 0
    INDOMAIN_MAX = 1
    INDOMAIN_MIDDLE = 2
    INDOMAIN_MEDIAN = 3
    INDOMAIN_RANDOM = 4
    INDOMAIN_SPLIT = 5
    INDOMAIN_REVERSE_SPLIT = 6
    INDOMAIN_SPLIT_RANDOM = 7
    INDOMAIN_INTERVAL = 8
    OUTDOMAIN_MIN = 9
    OUTDOMAIN_MAX = 10


_VARYING = {"dom_w_deg", "random_order", "indomain_random", "indomain_split_random"}


@cython.final
@cython.cclass
class PhaseOrder:
    """The phases hold the store's variables. A choice that it does not know is taken as the first of its kind."""

    varies: cython.bint  # a restart would not repeat the same search
    chosen: p_var  # NULL once every phase is over
    low: int64  # the values to try first
    high: int64
    _store: Store
    _random: Random
    _weights: p_float64
    _variables: Int32Vector
    _phase_of: Int32Vector  # by position in `_variables`
    _variable_choices: Int32Vector  # by phase
    _value_choices: Int32Vector
    _first_open: p_int64  # trailed

    def __init__(self, store: Store, phases: list[Phase], order: VariableOrder, random: Random) -> None:
        self._store, self._random, self._first_open = store, random, store.arena.int64s(1)
        self._weights = cython.cast(FewestValues, order).weights if isinstance(order, FewestValues) else cython.NULL
        self._variables = Int32Vector([variable for phase in phases for variable in phase.nodes])
        self._phase_of = Int32Vector([number for number, phase in enumerate(phases) for _ in phase.nodes])
        variable_choices, value_choices = VariableChoice.__members__, ValueChoice.__members__
        self._variable_choices = Int32Vector([variable_choices.get(each.variable_choice.upper(), 0) for each in phases])
        self._value_choices = Int32Vector([value_choices.get(each.value_choice.upper(), 0) for each in phases])
        self.varies = not _VARYING.isdisjoint([name for each in phases for name in each[1:]])

    @cython.cfunc
    def select(self) -> cython.bint:
        """Sets `chosen`, and says whether there is one."""
        first: int64 = self._first_open[0]
        while first < self._variables.size and is_fixed(self._store.variables[self._variables.data[first]]):
            first += 1
        self._store.write(self._first_open, first)
        self.chosen = cython.NULL
        least: float64 = INFINITY
        for i in range(first, self._variables.size):
            choice: int32 = self._variable_choices.data[self._phase_of.data[first]]
            if self._phase_of.data[i] != self._phase_of.data[first] or (
                i > first and choice == VariableChoice.INPUT_ORDER
            ):
                break
            self._store.work += 1
            x: p_var = self._store.variables[self._variables.data[i]]
            score: float64 = INFINITY if is_fixed(x) else self._score(x, choice)
            if score < least:
                self.chosen, least = x, score
        return least < INFINITY

    @cython.cfunc
    def _score(self, x: p_var, choice: int32) -> float64:
        """The least is chosen."""
        if choice == VariableChoice.FIRST_FAIL:
            return x.size
        elif choice == VariableChoice.ANTI_FIRST_FAIL:
            return -x.size
        elif choice == VariableChoice.SMALLEST:
            return x.lower
        elif choice == VariableChoice.LARGEST:
            return -x.upper
        elif choice == VariableChoice.OCCURRENCE:
            return -x.watcher_count
        elif choice == VariableChoice.MOST_CONSTRAINED:
            return x.size + 1.0 / (2 + x.watcher_count)
        elif choice == VariableChoice.MAX_REGRET:
            return x.lower - after(x, x.lower)
        elif choice == VariableChoice.DOM_W_DEG:
            return x.size / self._weights[x.number] if self._weights else x.size
        elif choice == VariableChoice.RANDOM_ORDER:
            return self._random.below(LARGEST)
        return 0

    @cython.cfunc
    def choose_values(self) -> cython.void:
        """Sets `low` and `high`, for `chosen`."""
        x: p_var = self.chosen
        choice: int32 = self._value_choices.data[self._phase_of.data[self._first_open[0]]]
        middle: int64 = x.lower + ((x.upper - x.lower) >> 1)
        if choice == ValueChoice.INDOMAIN_SPLIT_RANDOM:
            choice = ValueChoice.INDOMAIN_SPLIT if self._random.below(2) else ValueChoice.INDOMAIN_REVERSE_SPLIT
        if choice == ValueChoice.INDOMAIN_SPLIT or choice == ValueChoice.INDOMAIN_INTERVAL:
            self.low, self.high = -LARGEST, middle
        elif choice == ValueChoice.INDOMAIN_REVERSE_SPLIT:
            self.low, self.high = middle + 1, LARGEST
        elif choice == ValueChoice.OUTDOMAIN_MIN:
            self.low, self.high = x.lower + 1, LARGEST
        elif choice == ValueChoice.OUTDOMAIN_MAX:
            self.low, self.high = -LARGEST, x.upper - 1
        else:
            self.low = self.high = self._value(x, choice, middle)

    @cython.cfunc
    def _value(self, x: p_var, choice: int32, middle: int64) -> int64:
        if choice == ValueChoice.INDOMAIN_MIN:
            return x.lower
        if choice == ValueChoice.INDOMAIN_MAX:
            return x.upper
        if choice == ValueChoice.INDOMAIN_RANDOM and x.size > MOST_RANKED:
            return after(x, x.lower + self._random.below(x.upper - x.lower + 1) - 1)
        if choice == ValueChoice.INDOMAIN_MIDDLE or x.size > MOST_RANKED:
            below: int64 = before(x, middle + 1)
            above: int64 = after(x, middle)
            return below if (below - x.lower) + (above - x.upper) >= 0 else above
        rank: int64 = self._random.below(x.size) if choice == ValueChoice.INDOMAIN_RANDOM else (x.size - 1) >> 1
        value: int64 = x.lower
        for _ in range(rank):
            value = after(x, value)
        return value
