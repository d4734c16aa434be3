"""From a model to its invariant graph."""

import cython

from solver.analysis.analysis import Analysis
from solver.engines.local_search.invariants.building.equations import define_variables
from solver.engines.local_search.invariants.building.groups import NOBODY, Group, find_groups
from solver.engines.local_search.invariants.building.lowering import ALL_TERMS, Lowering
from solver.engines.local_search.invariants.building.violations import Violations
from solver.engines.local_search.invariants.building.wiring import wire
from solver.engines.local_search.invariants.domains import Domains
from solver.engines.local_search.invariants.graph import InvariantGraph
from solver.engines.local_search.invariants.kinds import UNBOUNDED, Kind, Role
from solver.model.instances import Instances
from solver.model.model import Model
from solver.native.budget import Budget
from solver.native.c import int32
from solver.native.memory import Int32Vector, Int64Vector


def build_invariants(model: Model, budget: Budget, given_count: int = 0) -> tuple[InvariantGraph, list[Group]]:
    """Group number g is the variable `model.variable_count() + g`.

    The caller may give the first `given_count` variables any value, so those are never grouped, defined or narrowed.
    """
    analysis = Analysis(model)
    conditions: Int32Vector = Int32Vector(analysis.conjuncts)
    groups = [group for group in find_groups(model, conditions, budget) if min(group.members) >= given_count]
    domains: Domains = Domains(model.domains)
    for group in groups:
        domains.append(Int64Vector(sorted([*group.codes, NOBODY] if group.is_optional else group.codes)))
    domains.append(Int64Vector([0]))
    invariants: InvariantGraph = InvariantGraph(analysis, domains, len(groups))
    _lower(invariants, groups, conditions, given_count, budget)
    wire(invariants, budget)
    for variable in range(invariants.variable_count):
        if invariants.is_searched(variable):
            invariants.searched.push(variable)
    return invariants, groups


def _lower(
    invariants: InvariantGraph, groups: list[Group], conditions: Int32Vector, given_count: int, budget: Budget
) -> None:
    model: Model = invariants.analysis.model
    lowering: Lowering = Lowering(model.graph, invariants)
    for number, group in enumerate(groups):
        _replace_members(lowering, group, invariants.model_size + number)
    define_variables(model.graph, lowering, conditions, given_count, budget)
    for node in range(model.graph.size):
        lowering.lower(node)
        budget.spend(1 + model.graph.arity(node))
    for level in range(len(model.priorities)):
        _total_level(lowering, model.instances, level, budget)
    violations: Violations = Violations(model.graph, lowering, given_count)
    violations.require(conditions.to_list(), budget)


@cython.cfunc
def _replace_members(lowering: Lowering, group: Group, variable: int32) -> cython.void:
    invariants: InvariantGraph = lowering.views.invariants
    for member, code in zip(group.members, group.codes, strict=True):
        lowering.nodes.remember(member, lowering.views.match(variable, code))
        invariants.domains.keep_between(member, 0, 0)
        invariants.derived.push(member)
        invariants.derived_from.push(variable)
        invariants.derived_key.push(code)


@cython.cfunc
def _total_level(lowering: Lowering, instances: Instances, level: int32, budget: Budget) -> cython.void:
    for i in range(instances.size):
        if not instances.is_hard(i) and instances.level.data[i] == level:
            lowering.sums.add_opened(lowering.nodes.view(instances.amount.data[i]), instances.weight.data[i], ALL_TERMS)
        budget.spend(1)
    invariant: int32 = lowering.sums.close_invariant(0, Kind.SUM, -UNBOUNDED, UNBOUNDED)
    lowering.views.invariants.use(invariant, Role.SOFT)
    lowering.views.invariants.costs.push(invariant)
