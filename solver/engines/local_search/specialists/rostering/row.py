"""One row's own rules: a decision diagram, and beside it the long sums that would multiply its nodes."""

from bisect import bisect_left

import cython

from solver.engines.local_search.invariants.kinds import UNBOUNDED
from solver.engines.local_search.specialists.rostering.diagram import DEAD, Diagram, Layer
from solver.engines.local_search.specialists.rostering.matrix import Matrix
from solver.engines.local_search.specialists.rostering.terms import Limit
from solver.native.c import int32, int64, p_float64, p_int32, p_int64
from solver.native.memory import Arena


@cython.final
@cython.cclass
class Stage:
    """One position of a row: its layer, and a slot for each resource that is under way."""

    variable: int32
    first_option: int32
    layer: Layer
    next_count: int32  # of the next layer's nodes
    width: int32
    resource: p_int32  # by slot
    source: p_int32  # by slot: its slot in the stage before, or -1 if it begins here
    amounts: p_int64  # by rank * width + slot. A resource's first amounts include its constant
    least: p_int64  # by next node * width + slot: what the later positions can add
    most: p_int64
    _arena: Arena

    def __init__(self, variable: int32, first_option: int32, layer: Layer, width: int32, next_count: int32) -> None:
        arena: Arena = Arena()
        self.variable, self.first_option, self.layer, self.width = variable, first_option, layer, width
        self._arena, self.resource, self.source = arena, arena.int32s(width), arena.int32s(width)
        self.amounts, self.next_count = arena.int64s(layer.value_count * width), next_count
        self.least, self.most = arena.int64s(next_count * width), arena.int64s(next_count * width)


@cython.final
@cython.cclass
class Row:
    """A resource's total should end at or below 0."""

    length: int32
    stages: list[Stage]
    node_count: int64
    resource_count: int32
    weight: p_float64  # by resource: the cost of each unit above 0
    multiplier: p_float64  # by resource: its Lagrange multiplier, which the path search adjusts
    unit: p_float64  # by resource: 1 over its largest amount
    was_rejected: cython.bint  # its last schedule cost the side terms more than it saved
    _arena: Arena

    def __init__(self, matrix: Matrix, variables: list[int], diagram: Diagram, resources: list[Limit]) -> None:
        self.length, self.resource_count, self.stages, self._arena = len(variables), len(resources), [], Arena()
        self.weight, self.unit = self._arena.float64s(len(resources)), self._arena.float64s(len(resources))
        self.multiplier = self._arena.float64s(len(resources))
        active: list[list[int]] = [[] for _ in variables]
        limit: Limit
        for number, limit in enumerate(resources):
            self.weight[number], self.unit[number] = limit.weight, 1 / limit.total.largest
            for position in range(matrix.first[limit.total.invariant], matrix.last[limit.total.invariant] + 1):
                active[position].append(number)
        next_counts = [*[layer.node_count for layer in diagram.layers[1:]], 1]
        self.node_count = 1 + sum(next_counts)
        slots: dict[int, int] = {}
        for variable, layer, numbers, next_count in zip(variables, diagram.layers, active, next_counts, strict=True):
            stage: Stage = Stage(variable, matrix.first_option[variable], layer, len(numbers), next_count)
            for slot, number in enumerate(numbers):
                stage.resource[slot], stage.source[slot], limit = number, slots.get(number, -1), resources[number]
                slots[number] = slot
                constant: int64 = limit.total.constant - limit.bound if stage.source[slot] < 0 else 0
                for rank in range(stage.layer.value_count):
                    stage.amounts[rank * stage.width + slot] = limit.sign * constant
            self.stages.append(stage)
        for number, limit in enumerate(resources):
            for i in range(limit.total.options.size):
                option: int32 = limit.total.options.data[i]
                position = matrix.first[matrix.variable.data[option]]
                stage = self.stages[position]
                place: int64 = (option - stage.first_option) * stage.width + bisect_left(active[position], number)
                stage.amounts[place] += limit.sign * limit.total.amounts.data[i]
        for position in range(self.length - 1, 0, -1):
            _find_reach(self.stages[position - 1], self.stages[position])


@cython.cfunc
def _find_reach(stage: Stage, following: Stage) -> cython.void:
    """The least and the most that the paths on from each node add to each resource."""
    layer: Layer = following.layer
    for slot in range(following.width):
        if following.source[slot] < 0:
            continue
        for node in range(layer.node_count):
            least: int64 = UNBOUNDED
            most: int64 = -UNBOUNDED
            for rank in range(layer.value_count):
                target: int32 = layer.targets[layer.kind_of[rank] * layer.node_count + node]
                if target != DEAD:
                    amount: int64 = following.amounts[rank * following.width + slot]
                    least = min(least, amount + following.least[target * following.width + slot])
                    most = max(most, amount + following.most[target * following.width + slot])
            place: int64 = node * stage.width + following.source[slot]
            stage.least[place], stage.most[place] = least, most
