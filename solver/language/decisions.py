"""What alternatives must differ in: a model's discrete variables, or the rows that the request names."""

from collections import Counter
from fractions import Fraction
from typing import Any

from solver.language.context import Context
from solver.language.data import from_json
from solver.language.definitions import OutputReader
from solver.language.operations.comparison import equal
from solver.language.operations.conversion import truth
from solver.language.rows import RowTable
from solver.model.evaluator import Evaluator

Plan = dict[int, Any]  # the value of each decision that it makes, by the decision's number


class Decisions:
    def __init__(self, context: Context, rows: RowTable | None) -> None:
        self._context, self._rows = context, rows

    def read(self, evaluator: Evaluator) -> Plan:
        nodes = self._context.nodes
        if self._rows is not None:
            return self._rows.read(OutputReader(nodes, evaluator))
        return {each: evaluator.value_of(each) for each, domain in enumerate(nodes.domains) if not domain.is_real}

    def unlike(self, plan: Plan, share: float) -> int:
        """The condition that this plan and the solution each lack that share of the other's decisions."""
        nodes, kept = self._context.nodes, 1 - Fraction(share).limit_denominator(10_000)
        most = min(int(kept * len(plan)), len(plan) - 1)
        if self._rows is None:
            shared = [nodes.equal(variable, code) for variable, code in plan.items()]
            return nodes.at_most(self._total(shared), most)
        total = self._total([self._has_row(self._rows, number, cells) for number, cells in plan.items()])
        made = self._total([present for present, _ in self._rows.rows])
        most_shared = nodes.at_most(total, most) if plan else nodes.at_least(made, 1)
        surplus = {total: kept.denominator}
        surplus[made] = surplus.get(made, 0) - kept.numerator
        return nodes.both(most_shared, nodes.at_most(nodes.linear(surplus, 0), 0))

    def _has_row(self, rows: RowTable, number: int, values: dict[str, Any]) -> int:
        context, (present, cells) = self._context, rows.rows[number]
        same = (truth(context, equal(context, cells[name], from_json(value))) for name, value in values.items())
        return context.nodes.all_of([present, *same])

    def _total(self, conditions: list[int]) -> int:
        return self._context.nodes.linear(dict(Counter(conditions)), 0)
