"""Comparisons, connectives and tables."""

from math import prod

from solver.engines.cp_sat.translation.dependencies import MOST_CHOICES
from solver.engines.cp_sat.translation.program import FALSE
from solver.engines.cp_sat.translation.terms import CpTerms, LiteralRules
from solver.model.operators import COMPARISONS, Op


def limits_of(terms: CpTerms, node: int) -> tuple[int | None, int | None]:
    """The range that a comparison tests for; NOT_EQUAL holds outside it."""
    op, [value] = terms.graph.op_of(node), terms.graph.parameters_of(node)
    return None if op == Op.AT_MOST else value, None if op == Op.AT_LEAST else value


def sides_of(terms: CpTerms, node: int) -> tuple[int, int, int] | None:
    """(a, b, shift), if an EQUAL or NOT_EQUAL compares `a` with `b + shift`, and each has few values."""
    graph = terms.graph
    [difference], [value] = graph.children_of(node), graph.parameters_of(node)
    if graph.op_of(difference) != Op.LINEAR or graph.arity(difference) != 2:
        return None
    (a, b), (offset, of_a, of_b) = graph.children_of(difference), graph.parameters_of(difference)
    if {of_a, of_b} != {1, -1} or terms.analysis.base(a) is None or terms.analysis.base(b) is None:
        return None
    return a, b, (value - offset) * of_a


def _comparison(terms: CpTerms, node: int) -> int:
    op, [child] = terms.graph.op_of(node), terms.graph.children_of(node)
    sides = sides_of(terms, node) if op in (Op.EQUAL, Op.NOT_EQUAL) else None
    if sides and terms.is_categorical(sides[0]) and terms.is_categorical(sides[1]):
        inside = _same_choice(terms, *sides)
    else:
        inside = terms.program.within(terms.sum(child), *limits_of(terms, node))
    return ~inside if op == Op.NOT_EQUAL else inside


def _same_choice(terms: CpTerms, a: int, b: int, shift: int) -> int:
    left, right = terms.choices(a), {value + shift: literal for value, literal in terms.choices(b).items()}
    same = terms.program.boolean(terms.analysis.value(a) == terms.analysis.value(b) + shift)
    for value in left | right:
        x, y = left.get(value, FALSE), right.get(value, FALSE)
        for clause in ([~x, ~y, same], [~same, ~x, y], [~same, ~y, x]):
            terms.program.require_any(clause)
    return same


def _negation(terms: CpTerms, node: int) -> int:
    return ~terms.literal(terms.graph.children_of(node)[0])


def _conjunction(terms: CpTerms, node: int) -> int:
    return terms.program.all_of([terms.literal(child) for child in terms.graph.children_of(node)])


def _disjunction(terms: CpTerms, node: int) -> int:
    return terms.program.any_of([terms.literal(child) for child in terms.graph.children_of(node)])


def _rows_of(terms: CpTerms, node: int) -> list[list[int]]:
    width = terms.graph.arity(node)
    entries = terms.entries(node, width * terms.graph.parameters_of(node)[1])
    return [entries[first : first + width] for first in range(0, len(entries), width)]


def _equals(terms: CpTerms, node: int, value: int) -> int:
    if terms.choice_count(node) <= MOST_CHOICES:
        return terms.choices(node).get(value, FALSE)
    return terms.program.within(terms.affine(node), value, value)


def _table(terms: CpTerms, node: int) -> int:
    columns = terms.graph.children_of(node)
    rows = [[_equals(terms, *cell) for cell in zip(columns, row, strict=True)] for row in _rows_of(terms, node)]
    return terms.program.one_of([literal for row in rows if (literal := terms.program.all_of(row)) != FALSE])


def require_table(terms: CpTerms, node: int, is_allowed: bool) -> None:
    columns, rows = terms.graph.children_of(node), _rows_of(terms, node)
    if len(columns) == 2 and all(terms.analysis.base(column) is not None for column in columns):
        if is_allowed:
            _require_supports(terms, columns, rows)
            _require_supports(terms, columns[::-1], [row[::-1] for row in rows])
        else:
            _forbid_pairs(terms, columns, rows)
    elif is_allowed and (result := _result_among(terms, columns)) is not None:
        _require_indexes(terms, result, [dict(zip(columns, row, strict=True)) for row in rows])
    elif is_allowed:
        scope = " ".join(f"exprs{terms.affine(column).text()}" for column in columns)
        terms.program.post("table", f"{scope} values:{[value for row in rows for value in row]}")
    else:
        for row in rows:
            terms.program.require_any([~_equals(terms, *cell) for cell in zip(columns, row, strict=True)])


def _result_among(terms: CpTerms, columns: list[int]) -> int | None:
    """The column that is looked up by the others, as an automaton's next state is, if the index tells them apart."""
    if len(set(columns)) < len(columns):
        return None
    varying = [column for column in columns if not terms.analysis.is_fixed(column)]
    for result in filter(terms.look_up, varying):
        [index] = terms.graph.children_of(result)
        inputs = [child for child, _ in terms.columns(index)]
        if terms.analysis.base(index) is None and inputs and {result, *inputs} == set(varying):
            return result if len(terms.choices(index)) == prod(len(terms.choices(each)) for each in inputs) else None
    return None


def _require_indexes(terms: CpTerms, result: int, rows: list[dict[int, int]]) -> None:
    """The index has a literal for each row already. Along an automaton these form a flow."""
    [index], entries, value = terms.graph.children_of(result), terms.look_up(result) or {}, terms.analysis.value
    allowed = set()
    for row in rows:
        if all(cell in terms.choices(column) for column, cell in row.items()):
            position = value(index) + sum(weight * (row[each] - value(each)) for each, weight in terms.columns(index))
            if entries.get(position) == row[result]:
                allowed.add(position)
    for position, literal in terms.choices(index).items():
        if position not in allowed:
            terms.program.require_any([~literal])


def _partners(rows: list[list[int]]) -> dict[int, set[int]]:
    partners: dict[int, set[int]] = {}
    for first, second in rows:
        partners.setdefault(first, set()).add(second)
    return partners


def _require_supports(terms: CpTerms, columns: list[int], rows: list[list[int]]) -> None:
    left, right, partners = terms.choices(columns[0]), terms.choices(columns[1]), _partners(rows)
    for value, literal in left.items():
        terms.program.require_any([~literal, *(right.get(partner, FALSE) for partner in partners.get(value, ()))])


def _forbid_pairs(terms: CpTerms, columns: list[int], rows: list[list[int]]) -> None:
    """Some values of one side and the values that all of them exclude form a clique."""
    left, right, partners = terms.choices(columns[0]), terms.choices(columns[1]), _partners(rows)
    for excluded in dict.fromkeys(map(frozenset, partners.values())):
        excluding = [left.get(value, FALSE) for value, others in partners.items() if excluded <= others]
        terms.program.require_at_most_one([*excluding, *(right.get(value, FALSE) for value in excluded)])


LITERAL_RULES: LiteralRules = {
    **dict.fromkeys(COMPARISONS, _comparison),
    Op.NOT: _negation,
    Op.AND: _conjunction,
    Op.OR: _disjunction,
    Op.TABLE: _table,
}
