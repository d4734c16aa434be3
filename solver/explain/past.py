"""Takes the constraints marked `past` as facts, and excuses each hard instance that they alone break.

Only the part that is broken is excused: a conjunct, or of a global constraint the collisions between items that are
fixed. Where the plan can still move a comparison's figure, the excess is a cost above all others.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from solver.check.checker import Checker
from solver.check.items import Items
from solver.check.partial import PartialCheck
from solver.engines.monitor import Monitor
from solver.engines.propagation import backtracking
from solver.engines.propagation.catalog import BacktrackingSettings
from solver.engines.propagation.fixpoint import narrow
from solver.engines.solver import Ending
from solver.errors import Fault, ProblemError, pointer_to
from solver.explain.copies import REAL_ONE, Copier
from solver.explain.past_items import without_past_collisions
from solver.language.decisions import Distance
from solver.language.expansion import Expansion
from solver.language.terms import FALSE, TRUE
from solver.model.assignment import assignment_of
from solver.model.cones import Cone
from solver.model.conjuncts import conjuncts
from solver.model.domain import Domain
from solver.model.globals.catalog import GLOBAL_OPS
from solver.model.instances import Instances, Source
from solver.model.model import Model
from solver.model.operators import NO_NODE, Op
from solver.native.budget import Budget
from solver.request import Limits, Request
from solver.transform.decompose import decompose

_PROOF_WORK = 200_000  # a limit on work, not time, so that a job and its checks excuse the same instances
_MEASURABLE = (Op.AT_MOST, Op.AT_LEAST, Op.EQUAL)


def expand(request: Request, limits: Limits, budget: Budget, distance: Distance | None = None) -> Expansion:
    expansion = Expansion(request, limits, budget, distance)
    constraints = enumerate(request.problem.constraints)
    if pointers := {pointer_to("constraints", position) for position, each in constraints if each.past}:
        instances = expansion.model.instances
        facts = [each for each in range(instances.size) if instances.source_of(each).pointer in pointers]
        if (domains := _domains_under(expansion.model, facts, budget)) is not None:
            _Excuses(expansion, facts, domains, budget).apply()
    return expansion


def _domains_under(model: Model, facts: list[int], budget: Budget) -> list[Domain] | None:
    """None if the facts contradict one another, so that there is no solution."""
    part, variables = Copier(model, budget).alone({fact: {} for fact in facts})
    if any(domain.is_real for domain in part.domains):
        raise ProblemError(Fault("/constraints", 'a constraint with "past" cannot read a real variable. Pin it.'))
    if (narrowed := narrow(part, budget)) is None:
        return None
    domains = list(model.domains)
    for variable, domain in zip(variables, narrowed, strict=True):
        domains[variable] = domain
    return domains


class _Excuses:
    def __init__(self, expansion: Expansion, facts: list[int], domains: list[Domain], budget: Budget) -> None:
        self._expansion, self._facts, self._domains, self._budget = expansion, facts, domains, budget
        self._model = model = expansion.model
        self._graph, self._nodes = model.graph, expansion.nodes
        self._conditions = model.instances.condition.to_list()
        self._fixed = {v: each.lower for v, each in enumerate(domains) if each.size == 1 and not each.is_real}
        self._checker = Checker(model)  # what the past alone breaks, any plan that agrees with it breaks
        self._checker.run(assignment_of(model.narrowed(domains).start, domains))
        self._known = PartialCheck(self._checker, self._fixed)
        self._items = Items(expansion, self._known.collisions)
        self._cone = Cone(model.graph)
        self._excesses: list[int] = []

    def apply(self) -> None:
        instances, facts, value_of = self._model.instances, set(self._facts), self._checker.evaluator.value_of
        parts = {
            instance: conjuncts(self._graph, [self._conditions[instance]])
            for instance in self._checker.broken.to_list()
            if instances.source_of(instance).kind == "constraint" and instance not in facts
        }
        broken = {part for each in parts.values() for part in each if not value_of(part)}
        ended = list(self._ended_bindings())
        for instance, each in parts.items():
            at, items = instances.describe(instance)["at"], list[Any]()
            is_about_past = any(binding.items() <= at.items() for binding in ended)
            kept = [self._kept(instance, part, items, is_about_past) if part in broken else part for part in each]
            if kept != each:
                self._conditions[instance] = self._nodes.concrete(self._nodes.all_of(kept))
                self._expansion.excused[instance] = items
        self._expansion.past_domains, self._expansion.facts = self._domains, self._facts
        self._expansion.has_false_instance = self._nodes.concrete(FALSE) in self._conditions
        if self._expansion.excused:
            self._replace_instances()

    def _ended_bindings(self) -> Iterator[dict[str, Any]]:
        """Of the facts that fix all that they read, such as `{"shift": "s1"}`."""
        for fact in self._facts:
            at = self._model.instances.describe(fact)["at"]
            if at and all(variable in self._fixed for variable in self._variables_of(self._conditions[fact])):
                yield at

    def _kept(self, instance: int, part: int, items: list[Any], is_about_past: bool) -> int:
        """What is still required of a conjunct. Adds the items that collide in the past to `items`."""
        variables = self._variables_of(part)
        if all(self._domains[variable] is self._model.domains[variable] for variable in variables):
            return TRUE if is_about_past and self._known.is_known(part) else part
        if any(self._graph.op_of(node) == Op.FLEET for node in self._cone.nodes.to_list()):
            return part  # a proof would take its decomposition, so the routes template says what its past has broken
        if self._graph.op_of(part) in GLOBAL_OPS:
            trimmed = without_past_collisions(self._nodes, part, self._known.collisions.bounds)
            if trimmed is not None:
                items += self._items.named(instance, part, trimmed.colliding)
                self._expansion.share_origins(instance, part, trimmed.node, trimmed.positions)
                return trimmed.node
        if self._known.is_known(part) and all(variable in self._fixed for variable in variables):
            return TRUE
        if not self._is_refuted(part, self._domains) or (
            not is_about_past and self._is_refuted(part, self._model.domains)
        ):
            return part
        if self._graph.op_of(part) in _MEASURABLE:
            self._charge_excess(part)
        return TRUE

    def _charge_excess(self, comparison: int) -> None:
        """Beyond what the bounds show to be unavoidable."""
        nodes, bounds = self._nodes, self._known.collisions.bounds
        [figure], [limit] = self._graph.children_of(comparison), self._graph.parameters_of(comparison)
        value = self._checker.evaluator.value_of(figure)
        if self._is_refuted(nodes.concrete(nodes.negation(nodes.equal(figure, value))), self._domains):
            return
        if value > limit:
            excess = nodes.affine(figure, 1, -max(limit, bounds.low(figure)))
        else:
            excess = nodes.affine(figure, -1, min(limit, bounds.high(figure)))
        self._excesses.append(nodes.make(Op.MAX, [excess, FALSE], (), 0, max(0, nodes.high(excess))))

    def _is_refuted(self, condition: int, domains: list[Domain]) -> bool:
        alone = Instances(self._model.instances.sources)
        alone.add(0, (), condition, NO_NODE, 0, 0)
        part, _ = Copier(Model(self._graph, domains, alone), self._budget).alone({0: {}})
        if any(domain.is_real for domain in part.domains):
            return False
        monitor = Monitor(part, self._budget)
        with suppress(ProblemError):
            ending = backtracking.run(decompose(part, self._budget), BacktrackingSettings(), monitor, _PROOF_WORK)
            return ending is Ending.EXHAUSTED and monitor.best() is None
        return False

    def _variables_of(self, node: int) -> list[int]:
        self._cone.clear()
        self._cone.add(node)
        return self._cone.variables.to_list()

    def _replace_instances(self) -> None:
        """Each keeps its number, by which its figure is found."""
        model, old, raised = self._model, self._model.instances, int(bool(self._excesses))
        new = Instances([*old.sources, Source("objective", "now", "/now")])
        columns = (old.source, old.amount, old.weight, old.level)
        for instance, (source, amount, weight, level) in enumerate(zip(*(c.to_list() for c in columns), strict=True)):
            level += raised if amount != NO_NODE else 0
            new.add(source, old.bindings[instance], self._conditions[instance], amount, weight, level)
        for excess in self._excesses:
            weight = REAL_ONE if model.has_reals else 1
            new.add(len(old.sources), (), self._nodes.concrete(TRUE), self._nodes.concrete(excess), weight, 0)
        model.instances = new
        if raised:
            model.priorities, model.scales = [model.priorities[0] + 1, *model.priorities], [1, *model.scales]
            model.is_optimisation = True
