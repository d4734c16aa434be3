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
        self.rows: list[tuple[int, dict[str, Any]]] = []  # the condition that each is there, and its cells
        assert entry.iteration is not None
        entry.iteration.run(context, self)

    def visit(self, context: Context, present: int) -> None:
        if (len(self.rows) + 1) * len(self._columns) > context.nodes.most_nodes:
            raise past_limit("the number of cells", context.nodes.most_nodes, "max_nodes")
        cells = {}
        for name, formula in self._columns.items():
            with PlacedAt(formula.pointer):
                cells[name] = materialised(context, formula.evaluate(context))
        self.rows.append((present, cells))

    def read(self, reader: OutputReader) -> dict[int, dict[str, Any]]:
        """Those that are there, by their numbers."""
        rows = enumerate(self.rows)
        return {number: reader.read(cells) for number, (present, cells) in rows if reader.read(boolean(present))}
