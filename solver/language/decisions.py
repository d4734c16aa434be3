"""What alternatives must differ in: a model's discrete variables, or the rows that the request names."""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from math import ceil
from typing import Any

from solver.language.context import Context
from solver.language.data import from_json
from solver.language.definitions import OutputReader
from solver.language.model_builder import ModelBuilder
from solver.language.operations.comparison import equal
from solver.language.operations.conversion import truth
from solver.language.rows import RowTable
from solver.language.selection import extremum
from solver.language.terms import TRUE, node_number
from solver.model.evaluator import Evaluator
from solver.model.instances import Source
from solver.model.operators import Op

Plan = dict[int, Any]  # the value of each decision that it makes, by the decision's number

TOO_NEAR = "distance between alternatives"  # the name of the constraint
_MARGIN = 1.1
_FINEST = 1_000_000


@dataclass(frozen=True)
class Distance:
    """How far a solution must be from some plans."""

    plans: list[Plan]
    share: float
    price: float | None = None  # of each decision too many that it shares with one; None forbids that

    @property
    def kept(self) -> Fraction:
        return 1 - max(Fraction(self.share).limit_denominator(_FINEST), Fraction(1, _FINEST))

    def holds_for(self, solution: Plan) -> bool:
        """Whether it and each plan lack that share of one another's decisions."""
        for plan in self.plans:
            shared = sum(number in solution and solution[number] == value for number, value in plan.items())
            if plan == solution or shared > self.kept * min(len(plan), len(solution)):
                return False
        return True


class Decisions:
    def __init__(self, context: Context, rows: RowTable | None) -> None:
        self._context, self._rows = context, rows

    def read(self, evaluator: Evaluator) -> Plan:
        nodes = self._context.nodes
        if self._rows is not None:
            return self._rows.read(OutputReader(nodes, evaluator))
        return {each: evaluator.value_of(each) for each, domain in enumerate(nodes.domains) if not domain.is_real}

    def keep_away(self, builder: ModelBuilder, distance: Distance) -> None:
        nodes = self._context.nodes
        builder.begin_source(Source("constraint", TOO_NEAR, "/alternatives", is_soft=distance.price is not None))
        for plan in distance.plans:
            shared = Counter(self._has(number, value) for number, value in plan.items())
            if distance.price is None:
                builder.add_hard((), self._is_far(shared, distance.kept))
            else:  # a little further, so that a solution with fewer rows is far enough too
                excess = nodes.linear(dict(shared), -int((1 - _MARGIN * distance.share) * len(plan)))
                amount = node_number(extremum(nodes, Op.MAX, [excess, nodes.constant(0)]))
                builder.add_cost((), amount, ceil(distance.price), 0)

    def _is_far(self, shared: Counter[int], kept: Fraction) -> int:
        """`Distance.holds_for`, as a node."""
        nodes, size = self._context.nodes, shared.total()
        made = Counter(present for present, _ in self._rows.rows) if self._rows else Counter({TRUE: size})
        if not size:
            return nodes.at_least(nodes.linear(dict(made), 0), 1)
        surplus = {node: kept.denominator * shared[node] - kept.numerator * made[node] for node in made | shared}
        of_solution = TRUE if made.keys() == {TRUE} else nodes.at_most(nodes.linear(surplus, 0), 0)
        return nodes.both(nodes.at_most(nodes.linear(dict(shared), 0), int(kept * size)), of_solution)

    def _has(self, number: int, value: Any) -> int:
        """The condition that the solution makes this decision too."""
        context = self._context
        if self._rows is None:
            return context.nodes.equal(number, value)
        present, cells = self._rows.rows[number]
        same = (truth(context, equal(context, cells[name], from_json(cell))) for name, cell in value.items())
        return context.nodes.all_of([present, *same])
