"""Expands constraints and the objective into instances."""

from collections.abc import Callable
from typing import Any

from solver.language.context import Context
from solver.language.data import is_number, to_json
from solver.language.faults import quote
from solver.language.formulas import Formula, PlacedAt
from solver.language.functions.aggregates import or_else
from solver.language.model_builder import ModelBuilder
from solver.language.operations.arithmetic import scaled
from solver.language.operations.comparison import equal
from solver.language.operations.conversion import is_boolean, to_number, truth
from solver.language.operations.membership import contains
from solver.language.operations.sequences import items_of
from solver.language.parsed_problem import ParsedEntry
from solver.language.syntax.loops import Visitor
from solver.language.terms import TRUE, Number, Optional, describe, is_data, is_sequence, node_number, sequence
from solver.language.waivers import WaiverIndex
from solver.model.instances import Source
from solver.request import Constraint


def add_objective(context: Context, builder: ModelBuilder, formula: Formula, is_maximised: bool) -> None:
    builder.begin_source(Source("objective", "objective", formula.pointer))
    with PlacedAt(formula.pointer):
        amount = to_number(context, formula.evaluate(context))
        builder.add_cost((), scaled(amount, -1) if is_maximised else amount, 1, 0)


class ConstraintExpander(Visitor):
    def __init__(
        self, builder: ModelBuilder, constraint: Constraint, entry: ParsedEntry, waived: WaiverIndex | None
    ) -> None:
        self._builder = builder
        self._constraint = constraint
        self._entry = entry
        self._waived = waived
        self._place = PlacedAt(entry.parts.get("expr", entry.parts.get("cost", entry)).pointer)
        self._checked_rows: Any = None

    def expand(self, context: Context, names_in: Callable[[str], dict[str, str]]) -> None:
        constraint, entry = self._constraint, self._entry
        names = entry.iteration.loop.names() if entry.iteration else ()
        name = entry.pointer if constraint.name is None else constraint.name
        is_soft = constraint.weight is not None
        source = Source(
            "constraint",
            name,
            entry.pointer,
            names,
            constraint.message,
            is_soft,
            constraint.origin,
            figure_message=constraint.figure.message if constraint.figure else None,
            names={variable: names_in(records) for variable, records in constraint.names.items()},
        )
        self._builder.begin_source(source)
        if entry.iteration is None:
            self.visit(context, TRUE)
        else:
            entry.iteration.run(context, self)

    def visit(self, context: Context, present: int) -> None:
        nodes, entry = context.nodes, self._entry
        with self._place:
            binding = entry.iteration.loop.binding(context) if entry.iteration else ()
            if self._waived is not None and self._waived.covers(context, binding):
                return
            if entry.actual_slot is not None:
                context.slots[entry.actual_slot] = actual = entry.parts["actual"].evaluate(context)
                limit = entry.parts["limit"].evaluate(context)
                self._builder.add_figure(self._number(context, "actual", actual), self._number(context, "limit", limit))
            weight = self._weight(context)
            cost = entry.parts.get("cost")
            if weight is None:
                holds = self._condition(context) if cost is None else self._is_free(context, cost)
                self._builder.add_hard(binding, nodes.implication(present, holds))
                return
            if cost is None:
                amount = node_number(nodes.both(present, nodes.negation(self._condition(context))))
            else:
                value = cost.evaluate(context)
                amount = to_number(context, value if present == TRUE else or_else(context, Optional(value, present), 0))
            self._builder.add_cost(binding, amount, weight, self._constraint.priority)

    def _number(self, context: Context, part: str, value: Any) -> Number:
        with PlacedAt(self._entry.parts[part].pointer):
            return to_number(context, value)

    def _weight(self, context: Context) -> Any:
        formula = self._entry.parts.get("weight")
        weight = None if formula is None else formula.evaluate(context)
        if formula is not None and weight is not None and (not is_number(weight) or weight < 0):
            raise formula.error(f"a weight must be null or a number of at least 0, but this is {describe(weight)}")
        return weight and +weight

    def _is_free(self, context: Context, cost: Formula) -> int:
        return truth(context, equal(context, to_number(context, cost.evaluate(context)), 0))

    def _condition(self, context: Context) -> int:
        formula = self._entry.parts.get("expr")
        if formula is None:
            return self._table(context)
        value = formula.evaluate(context)
        if not is_boolean(value):
            advice = "For a rule on every item, write all(...)" if is_sequence(value) else "Compare it with something"
            raise formula.error(f"a constraint must be a Boolean, but this is {describe(value)}. {advice}")
        return truth(context, value)

    def _table(self, context: Context) -> int:
        is_forbidden = "forbidden" in self._entry.parts
        formula = self._entry.parts["forbidden" if is_forbidden else "allowed"]
        scope = sequence([each.evaluate(context) for each in self._entry.listed])
        rows = formula.evaluate(context)
        if not is_sequence(rows) or not is_data(rows := items_of(context, rows)):
            raise formula.error(f"a table must be a list of rows of data, but this is {describe(rows)}")
        for position, row in enumerate(rows if rows is not self._checked_rows else ()):
            if type(row) is not tuple or len(row) != len(scope):
                detail = f"each row must be a list of {len(scope)}, like the scope, but row {position} is"
                raise formula.error(f"{detail} {quote(to_json(row))}")
        self._checked_rows = rows
        return truth(context, contains(context, rows, scope, is_forbidden))
