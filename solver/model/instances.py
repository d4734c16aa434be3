"""Constraint instances: what must hold, what costs, and where each came from."""

from dataclasses import dataclass, field
from typing import Any, Literal

import cython

from solver.model.operators import NO_NODE
from solver.native.c import float64, int32, int64, p_float64
from solver.native.memory import Int32Vector, Int64Vector


@dataclass(frozen=True)
class Source:
    """The part of the request that a group of instances comes from."""

    kind: Literal["constraint", "objective", "pin", "domain", "change"]
    name: str  # the user's name for it, or else its pointer
    pointer: str
    loop_names: tuple[str, ...] = ()
    message: str | None = None
    is_soft: bool = False
    origin: str | None = None  # given in results in place of the pointer
    figure_message: str | None = None  # in place of `message`, where the figure is known
    names: dict[str, dict[str, str]] = field(default_factory=dict, compare=False)  # by loop variable, then by id


@cython.final
@cython.cclass
class Instances:
    """Parallel arrays. A solution makes every `condition` true, and costs `amount` times `weight` at `level`.

    A hard instance has no amount. A soft one, and the objective, has one; its condition is usually the constant 1,
    and otherwise says where the amount is defined. The amount of a soft `expr` is the Boolean "does not hold".
    Weights are never negative, amounts may be, and each level's total stays within LARGEST. A maximised objective
    is negated. In a model with reals the weights are reals (`real_weight`), and an amount that is NaN is no solution.
    """

    size: int32
    condition: Int32Vector
    amount: Int32Vector
    weight: Int64Vector
    level: Int32Vector  # an index into the model's `priorities`: 0 is the most important
    source: Int32Vector
    sources: list[Source]
    bindings: list[tuple[Any, ...]]  # the JSON value of each loop variable

    def __init__(self, sources: list[Source]) -> None:
        self.condition = Int32Vector()
        self.amount = Int32Vector()
        self.weight = Int64Vector()
        self.level = Int32Vector()
        self.source = Int32Vector()
        self.sources = sources
        self.bindings = []

    @cython.ccall
    def add(
        self, source: int32, binding: tuple[Any, ...], condition: int32, amount: int32, weight: int64, level: int32
    ) -> cython.void:
        self.source.push(source)
        self.bindings.append(binding)
        self.condition.push(condition)
        self.amount.push(amount)
        self.weight.push(weight)
        self.level.push(level)
        self.size += 1

    @cython.ccall
    @cython.exceptval(check=False)
    def is_hard(self, instance: int32) -> cython.bint:
        return self.amount.data[instance] == NO_NODE

    @cython.ccall
    @cython.exceptval(check=False)
    def real_weight(self, instance: int32) -> float64:
        return cython.cast(p_float64, self.weight.data)[instance]

    def source_of(self, instance: int32) -> Source:
        return self.sources[self.source.data[instance]]

    def describe(self, instance: int32) -> dict[str, Any]:
        """The instance by the user's own names, as a result gives it."""
        source = self.source_of(instance)
        at = dict(zip(source.loop_names, self.bindings[instance], strict=True))
        return {"constraint": source.name, "pointer": source.origin or source.pointer, "at": at}
