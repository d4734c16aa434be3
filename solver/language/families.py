"""Expands the `for` of a family of variables or definitions."""

from collections.abc import Callable
from typing import Any

import cython

from solver.language.context import Context
from solver.language.data import Object, plain, to_json
from solver.language.faults import ExpressionError, quote
from solver.language.formulas import Formula, Iteration, PlacedAt
from solver.language.operations.matching import in_one_spelling
from solver.language.syntax.loops import Visitor
from solver.language.terms import Keyed, is_data
from solver.model.family import Key, spell
from solver.native.c import int32

MOST_AXES = 32  # each is a level of nesting in a solution


@cython.cclass
class FamilyBuilder(Visitor):
    """`make_member` is called for each binding, with its keys."""

    _pointer: str
    _keys: list[Formula]
    _make_member: Any
    _root: Keyed
    _loop_slots: set[int]
    _width: Any

    def __init__(
        self, name: str, pointer: str, keys: list[Formula], default: Any, make_member: Callable[[tuple[Key, ...]], Any]
    ) -> None:
        self._pointer = pointer
        self._keys = keys
        self._make_member = make_member
        self._root = Keyed(name, len(keys), default)
        self._loop_slots = set()
        self._width = None

    def build(self, context: Context, iteration: Iteration) -> Keyed:
        self._loop_slots = {slot for _, slot in iteration.loop.variables}
        iteration.run(context, self)
        with PlacedAt(self._keys[0].pointer):
            self._check_spellings(context, self._root)
        return self._root

    @cython.ccall
    def begin_clause(self, context: Context, level: int32) -> cython.void:
        """A row exists once its keys are bound, even if the clauses after that yield nothing."""
        if not level:
            return
        bound = 0
        while bound < len(self._keys) and all(
            [context.slots[slot] is not ... for slot in self._keys[bound].uses & self._loop_slots]
        ):
            bound += 1
        if 0 < bound < len(self._keys):
            self._row(self._evaluate(context, self._keys[:bound]))

    @cython.ccall
    def visit(self, context: Context, present: int32) -> cython.void:
        with PlacedAt(self._pointer):
            keys = self._evaluate(context, self._keys)
            if self._width is None:
                self._width = len(keys)
                _set_depth(self._root, self._width)
            if len(keys) != self._width or not keys:
                raise self._keys[0].error(f"every key must have the same number of parts, but {_show(keys)} differs")
            members = self._row(keys[:-1]).members
            if keys[-1] in members:
                raise self._keys[0].error(f"the key {_show(keys)} is repeated")
            members[keys[-1]] = self._make_member(tuple([to_json(key) for key in keys]))

    @cython.cfunc
    def _row(self, keys: tuple[Any, ...]) -> Keyed:
        row = self._root
        for key in keys:
            if key not in row.members:
                row.members[key] = Keyed(f"{row.label}[{to_json(key)!r}]", max(1, row.depth - 1), row.default)
            row = row.members[key]
            if type(row) is not Keyed:
                raise self._keys[0].error(f"every key must have the same number of parts, but {_show(keys)} differs")
        return row

    @cython.cfunc
    def _evaluate(self, context: Context, formulas: list[Formula]) -> tuple[Any, ...]:
        """A key that is a list stands for its items."""
        keys: list[Any] = []
        for formula in formulas:
            value = formula.evaluate(context)
            for part in value if type(value) is tuple else (value,):
                key = plain(part)
                if not is_data(key) or type(key) is Object or type(key) is tuple:
                    raise formula.error('a key must be a string, a number or a record. Give it an "id", or set "key"')
                keys.append(key)
            if len(keys) > MOST_AXES:
                raise formula.error(f"a key can have at most {MOST_AXES} parts")
        return tuple(keys)

    def _check_spellings(self, context: Context, row: Keyed) -> None:
        """Refuses look-alike keys, which would split one row in two. 1 and "1" would even be one key in a solution."""
        if len(set(map(type, row.members))) > 1:
            by_spelling: dict[str, Any] = {}
            for key in row.members:
                if (first := by_spelling.setdefault(spell(to_json(key)), key)) is not key:
                    raise ExpressionError(f"the keys {_show((first,))} and {_show((key,))} are spelt alike")
        suspects = [key for key in row.members if context.lookalikes.variants(key)]
        if len(suspects) > 1 and not context.lookalikes.declarations().ids.issuperset(suspects):
            in_one_spelling(context, suspects)
        if row.depth > 1:
            for inner in row.members.values():
                self._check_spellings(context, inner)


def _set_depth(row: Keyed, depth: int) -> None:
    row.depth = depth
    for inner in row.members.values():
        _set_depth(inner, max(1, depth - 1))


def _show(keys: tuple[Any, ...]) -> str:
    return quote(to_json(keys[0] if len(keys) == 1 else keys))
