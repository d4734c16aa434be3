"""What a request shows about its own values: which it lists side by side, and so means to be distinct."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import count
from typing import Any

from solver.errors import pointer_to
from solver.language.data import from_json, plain


class Declarations:
    """Values are declared together as the keys of one object, or as the items or ids of one list without repeats."""

    def __init__(self, document: dict[str, Any], literals: list[set[str]]) -> None:
        """`literals` has the strings of each expression."""
        self.places: dict[str, str] = {}  # the pointer of each string's first occurrence
        self.ids: set[Any] = set()
        self._groups: dict[Any, set[int]] = defaultdict(set)
        self._numbering = count()
        self._columns: dict[tuple[str, ...], set[Any]] = defaultdict(set)  # the values at a path, without positions
        self._read(document, (), ())

        self.mixed: set[Any] = set()  # values whose list or field holds both numbers and strings
        written = set[str]().union(*literals)
        letters = {text for text in self.places if len(text) == 1 and (text in written or text not in self._groups)}
        for values in self._columns.values():
            self.declare(values & letters)  # as in chess or genetics, where the case of one letter is the meaning
            if len({type(value) is str for value in values}) == 2:
                self.mixed |= values
        for texts in literals:
            self.declare(texts & self.places.keys())

    def declare(self, values: Iterable[Any]) -> None:
        group = next(self._numbering)
        for value in values:
            self._groups[value].add(group)

    def are_distinct(self, a: Any, b: Any) -> bool:
        return not self._groups.get(a, set()).isdisjoint(self._groups.get(b, ()))

    def _read(self, value: Any, path: tuple[str | int, ...], column: tuple[str, ...]) -> None:
        if isinstance(value, dict):
            self.declare(value)
            for key, member in value.items():
                self._note(key, (*path, key))
                self._read(member, (*path, key), (*column, key))
        elif isinstance(value, list | tuple) and set(map(type, value)) == {int}:  # a matrix's row, at C speed
            self._columns[column].update(value)
        elif isinstance(value, list | tuple):
            self._declare_items(value)
            for position, item in enumerate(value):
                if type(item) is int or (type(item) is str and item in self.places):  # most items, so kept quick
                    self._columns[column].add(item)
                else:
                    self._read(item, (*path, position), column)
        elif value is not None:
            self._note(value, path)
            self._columns[column].add(plain(from_json(value)))

    def _note(self, value: Any, path: tuple[str | int, ...]) -> None:
        if type(value) is str and value not in self.places:
            self.places[value] = pointer_to(*path)

    def _declare_items(self, items: Any) -> None:
        """A bare list may be a column of a table, so it vouches neither for stray spaces nor for 1 beside "1"."""
        ids = [item["id"] for item in items if isinstance(item, dict) and type(item.get("id")) in (str, int)]
        texts = [item for item in items if type(item) is str and item == item.strip() and item.isprintable()]
        self.ids.update(ids)
        self.declare([*ids, *texts] if len(set(texts)) == len(texts) else ids)
