"""Collects constraint instances with their exact weights, and scales each priority level's weights to integers."""

import math
import struct
from typing import Any

from solver.errors import Fault, ProblemError
from solver.language.context import Context
from solver.language.data import reduced, to_float
from solver.language.faults import TooLargeError
from solver.language.figures import Figures
from solver.language.operations.forms import factored, real_node_of, undivided
from solver.language.terms import FALSE, Number
from solver.model.conjuncts import conjuncts
from solver.model.family import label_of_variable
from solver.model.instances import Instances, Source
from solver.model.operators import LARGEST, NO_NODE


class ModelBuilder:
    def __init__(self, context: Context, priorities: list[int]) -> None:
        self.priorities = priorities
        self.has_false_instance = False
        self.figures: Figures = {}
        self._context = context
        self._sources: list[Source] = []
        self._rows: list[tuple[int, tuple[Any, ...], int, int, Any, int]] = []
        self._has_warned_of_null = False

    def begin_source(self, source: Source) -> None:
        """The instances that follow come from this source."""
        self._sources.append(source)
        self._has_warned_of_null = False

    def add_figure(self, actual: Number, limit: Number) -> None:
        """Of the instance that is added next."""
        self.figures[len(self._rows)] = actual, limit

    def add_hard(self, binding: tuple[Any, ...], condition: int) -> None:
        self.has_false_instance |= condition == FALSE
        self._context.reserve(1 if len(self._rows) < self._context.nodes.most_nodes else len(self._rows) + 1)
        self._rows.append((len(self._sources) - 1, binding, self._context.nodes.concrete(condition), NO_NODE, 0, 0))

    def add_cost(self, binding: tuple[Any, ...], amount: Number, weight: Any, priority: int) -> None:
        nodes = self._context.nodes
        if amount.is_real or (self._context.has_reals and amount.divisor != NO_NODE):
            node = real_node_of(nodes, amount)
        else:
            factor, node = factored(nodes, undivided(nodes, amount))
            node, weight = nodes.affine(node, -1 if factor < 0 else 1, 0), reduced(weight * abs(factor))
        self._warn_if_null_is_ruled_out(amount.defined)
        self.add_hard(binding, amount.defined)
        self._rows[-1] = (*self._rows[-1][:3], nodes.concrete(node), weight, self.priorities.index(priority))

    def finish(self) -> tuple[Instances, list[int]]:
        """The instances, and the scale of each level."""
        scales = [1] * len(self.priorities)
        if not self._context.has_reals:
            for source, _, _, _, weight, level in self._rows:
                if type(weight) is not int:
                    scales[level] = self._within_64_bits(math.lcm(scales[level], weight.denominator), source)
        nodes = self._context.nodes
        instances = Instances(self._sources)
        magnitudes = [0] * len(scales)
        for source, binding, condition, amount, weight, level in self._rows:
            nodes.budget.spend(4)
            if self._context.has_reals:
                [weight] = struct.unpack("q", struct.pack("d", to_float(weight)))
            elif weight:
                weight = self._within_64_bits(int(weight * scales[level]), source)
                magnitudes[level] += weight * max(-nodes.low(amount), nodes.high(amount))
                self._within_64_bits(magnitudes[level], source)
            instances.add(source, binding, condition, amount, weight, level)
        return instances, scales

    def _within_64_bits(self, number: int, source: int) -> int:
        if number > LARGEST:
            raise ProblemError(TooLargeError().as_fault(self._sources[source].pointer))
        return number

    def _warn_if_null_is_ruled_out(self, defined: int) -> None:
        context = self._context
        if defined < 0 or not context.null_guards or self._has_warned_of_null:
            return
        for node in (defined, *conjuncts(context.nodes.graph, [defined])):
            if node in context.null_guards:
                label = label_of_variable(context.families, context.null_guards[node])
                detail = f"this is undefined when {label} is null, so no solution leaves it null."
                context.warn(Fault(self._sources[-1].pointer, f"{detail} To allow that, filter null out."))
                self._has_warned_of_null = True
                return
