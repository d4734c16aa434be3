"""RUNS and GAPS, as clauses over the flags."""

from itertools import accumulate

from solver.engines.cp_sat.translation.program import FALSE, Sum, as_sum, how_many, weighted
from solver.engines.cp_sat.translation.terms import SumRules, Terms
from solver.model.operators import Op

_LONGEST_FLAT_WINDOW = 8  # longer ones are built on the window that is one shorter


class _Sequence:
    def __init__(self, terms: Terms, node: int) -> None:
        self.program = terms.program
        self.flags = [terms.literal(child) for child in terms.graph.children_of(node)]
        self.size = len(self.flags)
        self.table = [0, *terms.entries(node, self.size + 1)[1:]]
        self.with_edges = bool(terms.graph.parameters_of(node)[1])
        self._windows: dict[int, list[int]] = {}

    def flag(self, position: int) -> int:
        return self.flags[position] if 0 <= position < self.size else FALSE

    def starts(self, length: int) -> range:
        """Where a run of this length counts."""
        return range(self.size - length + 1) if self.with_edges else range(1, self.size - length)

    def window(self, start: int, length: int) -> list[int]:
        """Literals that all hold exactly when these flags do."""
        if length <= _LONGEST_FLAT_WINDOW:
            return self.flags[start : start + length]
        prefixes = self._windows.setdefault(start, [self.flags[start]])
        while len(prefixes) < length:
            prefixes.append(self.program.all_of([prefixes[-1], self.flags[start + len(prefixes)]]))
        return [prefixes[length - 1]]

    def run(self, start: int, length: int) -> list[int]:
        return [~self.flag(start - 1), *self.window(start, length), ~self.flag(start + length)]


def is_pattern_rule(terms: Terms, node: int) -> bool:
    """Whether it is a RUNS that is 0 exactly when no run has a length that costs."""
    return terms.graph.op_of(node) == Op.RUNS and min(terms.entries(node, terms.graph.arity(node) + 1)) >= 0


def forbid_runs(terms: Terms, node: int) -> None:
    sequence = _Sequence(terms, node)
    program, table, size = terms.program, sequence.table, sequence.size
    for length in range(1, size + 1):
        if sequence.with_edges and all(table[length:]):
            for start in sequence.starts(length):
                program.require_any([~flag for flag in sequence.flags[start : start + length]])
            return
        for start in sequence.starts(length) if table[length] else ():
            if all(table[1:length]):  # no shorter run is allowed either, so one that starts here must go on
                program.require_any([sequence.flag(start - 1), ~sequence.flag(start), sequence.flag(start + length)])
            else:
                program.require_any([~literal for literal in sequence.run(start, length)])


def _runs(terms: Terms, node: int) -> Sum:
    """From some length on the table is a straight line. Those runs are priced by the windows that they fill."""
    sequence = _Sequence(terms, node)
    table, size = sequence.table, sequence.size
    slope, knee = table[size] - table[size - 1], size
    while knee > 1 and table[knee] - table[knee - 1] == slope:
        knee -= 1
    charges: list[tuple[list[int], int]] = []
    for length in range(1, knee):
        charges += [(sequence.run(start, length), table[length]) for start in sequence.starts(length) if table[length]]
    for start in range(size - knee + 1):
        if table[knee]:
            charges.append(([~sequence.flag(start - 1), *sequence.window(start, knee)], table[knee]))
        if slope and start + knee < size:
            charges.append((sequence.window(start, knee + 1), slope))
    for length in range(knee, size + 1) if not sequence.with_edges else ():
        charges += [(sequence.run(start, length), -table[length]) for start in {0, size - length} if table[length]]
    return weighted([(as_sum(terms.program.all_of(literals)), amount) for literals, amount in charges])


def _gaps(terms: Terms, node: int) -> Sum:
    program, flags = terms.program, [terms.literal(child) for child in terms.graph.children_of(node)]
    begun = list(accumulate(flags, lambda a, b: program.any_of([a, b])))
    pending = list(accumulate(reversed(flags), lambda a, b: program.any_of([a, b])))[::-1]
    return how_many([program.all_of([begun[i - 1], ~flags[i], pending[i + 1]]) for i in range(1, len(flags) - 1)])


SUM_RULES: SumRules = {Op.RUNS: _runs, Op.GAPS: _gaps}
