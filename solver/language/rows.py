"""A plain model's `rows`: one for each binding of a loop, with columns that are read off a solution."""

from typing import Any

from solver.language.context import Context
from solver.language.definitions import OutputReader, materialised
from solver.language.faults import past_limit
from solver.language.formulas import PlacedAt
from solver.language.parsed_problem import ParsedEntry
from solver.language.syntax.loops import Visitor
from solver.language.terms import boolean


class RowTable(Visitor):
    def __init__(self, context: Context, entry: ParsedEntry) -> None:
        self._columns = entry.parts
        self._rows: list[tuple[Any, dict[str, Any]]] = []  # whether each is there, and its cells
        assert entry.iteration is not None
        entry.iteration.run(context, self)

    def visit(self, context: Context, present: int) -> None:
        if (len(self._rows) + 1) * len(self._columns) > context.nodes.most_nodes:
            raise past_limit("the number of cells", context.nodes.most_nodes, "max_nodes")
        cells = {}
        for name, formula in self._columns.items():
            with PlacedAt(formula.pointer):
                cells[name] = materialised(context, formula.evaluate(context))
        self._rows.append((boolean(present), cells))

    def read(self, reader: OutputReader) -> list[dict[str, Any]]:
        return [reader.read(cells) for is_there, cells in self._rows if reader.read(is_there)]
