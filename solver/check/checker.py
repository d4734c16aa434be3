"""Which instances an assignment breaks, and what it costs."""

import cython

from solver.model.assignment import Assignment
from solver.model.domain import Domain
from solver.model.evaluator import Evaluator
from solver.model.instances import Instances
from solver.model.model import Cost, Model
from solver.model.operators import NO_NODE
from solver.native.c import float64, int32, int64, isfinite, p_float64, p_int64
from solver.native.memory import Arena, Int32Vector


@cython.final
@cython.cclass
class Checker:
    """After `run`, it describes that assignment."""

    model: Model
    evaluator: Evaluator
    broken: Int32Vector  # instances that rule the assignment out
    costly: Int32Vector  # other instances, whose amount is not 0
    _arena: Arena
    _totals: p_int64
    _real_totals: p_float64

    def __init__(self, model: Model) -> None:
        self.model = model
        self.evaluator = Evaluator(model.graph, model.has_reals, model.tolerance)
        self.broken = Int32Vector()
        self.costly = Int32Vector()
        self._arena = Arena()
        self._totals = self._arena.int64s(len(model.priorities))
        self._real_totals = self._arena.float64s(len(model.priorities))

    @cython.ccall
    def run(self, assignment: Assignment) -> cython.bint:
        """Whether it is a solution."""
        self._require_domains(assignment)
        self.evaluator.evaluate_all(assignment)
        self.broken.size = self.costly.size = 0
        level: int32
        for level in range(len(self.model.priorities)):
            self._totals[level] = 0
            self._real_totals[level] = 0
        instances: Instances = self.model.instances
        instance: int32
        for instance in range(instances.size):
            if not self.evaluator.values[instances.condition.data[instance]]:
                self.broken.push(instance)
            elif instances.amount.data[instance] != NO_NODE:
                self._charge(instances, instance)
        return self.broken.size == 0

    @cython.ccall
    def cost(self) -> Cost:
        if self.model.has_reals:
            return tuple([self._real_totals[level] for level in range(len(self.model.priorities))])
        return tuple([self._totals[level] for level in range(len(self.model.priorities))])

    def cost_of(self, instance: int32) -> int | float:
        instances: Instances = self.model.instances
        amount: int32 = instances.amount.data[instance]
        if self.model.has_reals:
            return self.evaluator.reals[amount] * instances.real_weight(instance)
        return self.evaluator.values[amount] * instances.weight.data[instance]

    def level_of(self, instance: int32) -> int:
        return self.model.instances.level.data[instance]

    @cython.cfunc
    def _charge(self, instances: Instances, instance: int32) -> cython.void:
        amount: int32 = instances.amount.data[instance]
        level: int32 = instances.level.data[instance]
        if self.model.has_reals:
            cost: float64 = self.evaluator.reals[amount] * instances.real_weight(instance)
            if not isfinite(self._real_totals[level] + cost):
                self.broken.push(instance)
            elif self.evaluator.reals[amount]:
                self._real_totals[level] += cost
                self.costly.push(instance)
        elif self.evaluator.values[amount]:
            self._totals[level] += self.evaluator.values[amount] * instances.weight.data[instance]
            self.costly.push(instance)

    @cython.cfunc
    def _require_domains(self, assignment: Assignment) -> cython.void:
        if assignment.size != self.model.variable_count():
            raise AssertionError("an assignment has the wrong number of variables")
        variable: int32
        for variable in range(assignment.size):
            domain: Domain = self.model.domain(variable)
            if domain.is_real:
                value: float64 = assignment.reals[variable]
                inside = isfinite(value) and domain.real_lower <= value <= domain.real_upper
            else:
                inside = domain.contains(assignment.values[variable])
            if not inside:
                raise AssertionError(f"variable {variable} was given a value outside its domain")


def least_conceivable_cost(model: Model) -> Cost | None:
    """What the graph's bounds alone prove: no solution costs less on any level."""
    if model.has_reals:
        return None
    instances: Instances = model.instances
    totals = [0] * len(model.priorities)
    instance: int32
    for instance in range(instances.size):
        if not instances.is_hard(instance):
            least: int64 = model.graph.lower[instances.amount.data[instance]]
            totals[instances.level.data[instance]] += least * instances.weight.data[instance]
    return tuple(totals)
