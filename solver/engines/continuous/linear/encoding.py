"""States a model as a mixed-integer linear program, or says why it cannot."""

from math import inf

from solver.engines.continuous.linear.program import LinearProgram, NotLinearError, combine
from solver.engines.continuous.linear.terms import AT_LEAST, AT_MOST, EQUAL, LinearTerms, trends
from solver.engines.continuous.polarity import BOTH, DOWN, UP, child_polarity
from solver.errors import Fault, ProblemError
from solver.model.conjuncts import conjuncts
from solver.model.model import Model
from solver.model.operators import REAL_COMPARISONS, Op
from solver.native.budget import Budget
from solver.transform.decompose import decompose

_WORK_PER_NODE = 16


def without_globals(model: Model, budget: Budget) -> Model:
    return decompose(model, budget, (Op.ALL_DIFFERENT, Op.NO_OVERLAP, Op.CUMULATIVE))


def encode(model: Model, budget: Budget) -> LinearProgram:
    return _Encoding(model, budget).program


class _Encoding:
    def __init__(self, model: Model, budget: Budget) -> None:
        self._model, self._graph, self._budget = model, model.graph, budget
        self._polarities = [0] * model.graph.size
        self._owners = [0] * model.graph.size  # an instance that reads the node
        self._rules: dict[int, None] = {}  # Booleans that must hold
        self.program = LinearProgram()
        self._terms = LinearTerms(model, self.program)
        self._read_instances()
        self._spread_polarity()
        self._add_terms()
        for rule in self._rules:
            budget.spend(_WORK_PER_NODE)
            self._add_rule(rule)
        self._add_costs()
        if not self.program.lower:
            self.program.add_column(0, 0)  # HiGHS gives no verdict on a program without columns

    def _push(self, node: int, polarity: int, instance: int) -> None:
        self._polarities[node] |= polarity
        self._owners[node] = instance

    def _read_instances(self) -> None:
        instances = self._model.instances
        amounts = instances.amount.to_list()
        for instance, condition in enumerate(instances.condition.to_list()):
            self._budget.spend(_WORK_PER_NODE)
            if not instances.is_hard(instance):
                self._push(amounts[instance], DOWN, instance)
            for rule in conjuncts(self._graph, [condition]):
                self._rules[rule] = None
                op = self._graph.op_of(rule)
                if op in (*AT_MOST, *AT_LEAST, *EQUAL, Op.OR):
                    for child in self._graph.children_of(rule):
                        self._push(child, BOTH if op in EQUAL else DOWN if op in AT_MOST else UP, instance)
                else:
                    self._push(rule, UP, instance)

    def _spread_polarity(self) -> None:
        for node in reversed(range(len(self._model.domains), self._graph.size)):
            if polarity := self._polarities[node]:
                self._budget.spend(_WORK_PER_NODE + self._graph.arity(node))
                for child, trend in zip(self._graph.children_of(node), trends(self._graph, node), strict=True):
                    self._push(child, child_polarity(polarity, trend), self._owners[node])

    def _add_terms(self) -> None:
        for node, polarity in enumerate(self._polarities):
            if polarity:
                self._budget.spend(_WORK_PER_NODE + self._graph.arity(node))
                try:
                    self._terms.add(node, polarity)
                except NotLinearError as error:
                    raise self._refusal(self._owners[node], str(error)) from None

    def _add_rule(self, rule: int) -> None:
        op, terms = self._graph.op_of(rule), self._terms
        if op in AT_MOST + AT_LEAST + EQUAL:
            lower, upper = -inf if op in AT_MOST else 0, inf if op in AT_LEAST else 0
            row = self.program.add_row(terms.difference(rule)[0], lower, upper)
            if op in REAL_COMPARISONS:
                self.program.comparison_rows[rule] = row
        else:
            binaries = self._graph.children_of(rule) if op is Op.OR else [rule]
            self.program.add_row(combine((terms.of[binary], 1) for binary in binaries), lower=1)

    def _add_costs(self) -> None:
        instances = self._model.instances
        amounts, weights, levels = instances.amount.to_list(), instances.weight.to_list(), instances.level.to_list()
        for level in range(len(self._model.priorities)):
            charged = (i for i in range(instances.size) if levels[i] == level and not instances.is_hard(i))
            weight_of = instances.real_weight if self._model.has_reals else weights.__getitem__
            self.program.costs.append(combine((self._terms.of[amounts[i]], weight_of(i)) for i in charged))

    def _refusal(self, instance: int, what: str) -> ProblemError:
        domains = self._model.domains
        if not self._model.has_reals:
            advice = 'Use "backtracking" or "auto".'
        elif all(domain.is_real or domain.size == 1 for domain in domains):
            advice = 'Use "penalty".'
        else:
            advice = (
                "No solver takes real and discrete variables together in a model that is not linear. "
                'Make every variable real (for "penalty") or every one discrete, or pin the discrete ones.'
            )
        place = self._model.instances.describe(instance)
        return ProblemError(
            Fault("/solver", f'"linear" takes only linear models, and {place["pointer"]} has {what}. {advice}'),
            Fault(place["pointer"], f"This is not linear: it has {what}.", at=place["at"] or None),
        )
