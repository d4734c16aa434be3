"""A JSON merge patch (RFC 7396) of `data`, in which an object laid over a list addresses its records by id."""

import re
from collections.abc import Callable
from typing import Any, NoReturn

from schemas.fields import quoted
from solver.errors import Fault, ProblemError, did_you_mean, pointer_to

Json = dict[str, Any]
Path = tuple[str | int, ...]


class Patch:
    """`spelling` is equal for ids that are one. A list named in `by_name` holds rules, which have no id."""

    def __init__(self, spelling: Callable[[str], str] = str, by_name: tuple[str, ...] = ()) -> None:
        self._spelling, self._by_name = spelling, by_name
        self._sources: dict[str, str] = {}  # a pointer into the patched request, and the same place in the patch
        self.removed: dict[Path, dict[int, Any]] = {}  # the records that each list has lost, by their old positions

    def apply(self, data: Json, patch: Json) -> Json:
        """Leaves `data` as it is. Raises ProblemError."""
        merged: Json = self._merged(data, patch, (), ())
        return merged

    def source_of(self, pointer: str) -> str:
        """Where the patch wrote what this points at. The pointer itself, if that is the parent's."""
        known = [place for place in self._sources if f"{pointer}/".startswith(f"{place}/")]
        if not known:
            return pointer
        place = max(known, key=len)
        return self._sources[place] + pointer[len(place) :]

    def _merged(self, target: Any, patch: Any, place: Path, source: Path) -> Any:
        if isinstance(patch, dict) and isinstance(target, list):
            return self._merged_list(target, patch, place, source)
        if not isinstance(patch, dict) or not isinstance(target, dict):
            self._sources[pointer_to("data", *place)] = pointer_to("patch", *source)
            if not isinstance(patch, dict):
                return patch
        merged = dict(target) if isinstance(target, dict) else {}
        for key, change in patch.items():
            if change is None:
                merged.pop(key, None)
            else:
                merged[key] = self._merged(merged.get(key), change, (*place, key), (*source, key))
        return merged

    def _merged_list(self, records: list[Any], patch: Json, place: Path, source: Path) -> list[Any]:
        key = "name" if len(source) == 1 and source[0] in self._by_name else "id"
        ids = [_id_of(record, key) for record in records]
        if None in ids:
            _refuse(source, "The items of this list have no ids. Give the whole list.")
        changes, added = self._matched(ids, patch, source)
        merged: list[Any] = []
        for position, record in enumerate(records):
            if position not in changes:
                merged.append(record)
            elif (change := patch[changes[position]]) is None:
                self.removed.setdefault(source, {})[position] = ids[position]
            else:
                whole = record if isinstance(record, dict) or not change else {key: record}
                merged.append(self._record(whole, change, (*place, len(merged)), (*source, changes[position])))
        has_numbers = bool(ids) and all(type(id_) is int for id_ in ids)
        has_bare_ids = bool(records) and not any(isinstance(record, dict) for record in records)
        for word in added:
            id_ = int(word) if has_numbers and re.fullmatch("0|-?[1-9][0-9]{0,14}", word) else word
            new = id_ if has_bare_ids and not patch[word] else {key: id_}
            self._sources[pointer_to("data", *place, len(merged))] = pointer_to("patch", *source, word)
            merged.append(self._record(new, patch[word], (*place, len(merged)), (*source, word)))
        return merged

    def _matched(self, ids: list[Any], patch: Json, source: Path) -> tuple[dict[int, str], list[str]]:
        """The patch's key for each position that it names, and the keys that are new."""
        positions: dict[str, list[int]] = {}
        for position, id_ in enumerate(ids):
            positions.setdefault(self._spelling(str(id_)), []).append(position)
        changes: dict[int, str] = {}
        added = []
        for word, change in patch.items():
            found = positions.get(self._spelling(word), [])
            found = [position for position in found if str(ids[position]) == word] or found
            if len(found) > 1:
                _refuse((*source, word), f"{len(found)} items are called {quoted(word)}. Give the whole list.")
            if found and changes.setdefault(found[0], word) != word:
                _refuse((*source, word), f"This is {quoted(changes[found[0]])}, typed another way. Give it once.")
            if not found and change is None:
                advice = did_you_mean(word, map(str, ids))
                _refuse((*source, word), f"There is no {quoted(word)} to remove.{advice}")
            if not found:
                added.append(word)
        return changes, added

    def _record(self, record: Any, change: Any, place: Path, source: Path) -> Any:
        if not isinstance(change, dict):
            _refuse(source, "Must be an object of the keys to change, or null to remove the record.")
        if not isinstance(record, dict):
            return record
        if "id" in record and self._spelling(str(change.get("id", record["id"]))) != self._spelling(str(record["id"])):
            _refuse((*source, "id"), "An id cannot change. Remove the record, and add another.")
        return self._merged(record, change, place, source)


def _id_of(record: Any, key: str) -> Any:
    """A rule's name is its kind by default."""
    if isinstance(record, dict):
        record = (record.get("name") or record.get("rule")) if key == "name" else record.get("id")
    return record if type(record) in (str, int) else None


def _refuse(source: Path, detail: str) -> NoReturn:
    raise ProblemError(Fault(pointer_to("patch", *source), detail))
