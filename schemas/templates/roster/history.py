"""The shifts already worked, each once, and how rules select them."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from schemas.fields import quoted
from schemas.templates.diagnostics import Diagnostics
from schemas.templates.record_index import RecordIndex
from schemas.templates.records import Id
from schemas.templates.roster.records import PastShift, Person, Shift
from schemas.templates.roster.shift_types import ShiftType
from schemas.templates.roster.timeline import Timeline
from schemas.templates.rules import Rule, Selection
from schemas.templates.spellings import spelling_key


class History:
    def __init__(
        self,
        people: RecordIndex[Person],
        shifts: RecordIndex[Shift],
        types: RecordIndex[ShiftType],
        diagnostics: Diagnostics,
    ) -> None:
        self.rows: list[PastShift] = []
        self.first_day: dict[Person, date] = {}  # nothing is known of a person's days before it
        self._people, self._shifts, self._types, self._diagnostics = people, shifts, types, diagnostics

    def read(self, entries: list[dict[str, Any]], timeline: Timeline, last_day: date) -> None:
        distinct: dict[Any, PastShift] = {}
        for place, entry in enumerate(entries):
            pointer = f"/data/history/{place}"
            period = timeline.period(entry["start"], entry["end"], entry.get("hours"), pointer)
            breaks = enumerate(entry.get("breaks", ()))
            period["breaks"] = tuple(timeline.interval(ends, f"{pointer}/breaks/{n}") for n, ends in breaks)
            words = [*entry.get("tags", ()), *self._tags_of_type(entry.get("type"))]
            tags = frozenset(map(self._shifts.tags.add, words)) if words or "tags" in entry else None
            if entry["person"] is None:  # a place that stayed open
                continue
            if period["day"] > last_day:
                detail = f"History must not start after the plan's last day, {last_day}."
                self._diagnostics.fault(f"{pointer}/start", detail)
            if person := self._people.find(entry["person"], f"{pointer}/person"):
                row = PastShift(person=person, shift=entry.get("shift"), tags=tags, pointer=pointer, **period)
                self._check(row, distinct.setdefault((person, row.start, row.end), row))
                self.first_day[person] = min(row.day, self.first_day.get(person, row.day))
        self.rows = list(distinct.values())

    def matching(self, rows: Iterable[PastShift], selection: Selection) -> list[PastShift]:
        if selection == "all":
            return list(rows)
        tags = set(map(self._shifts.tags.first, selection))
        ids = {spelling_key(word) for word in selection if word in self._shifts}
        return [
            row
            for row in rows
            if not tags.isdisjoint(row.tags or ()) or (ids and row.shift is not None and spelling_key(row.shift) in ids)
        ]

    def require_tags(self, rows: Iterable[PastShift], rule: Rule, selections: Iterable[Selection]) -> None:
        """A row without `tags` would slip past a rule that selects by them."""
        words = (word for selection in selections if selection != "all" for word in selection)
        tag = next((str(word) for word in words if word in self._shifts.tags), None)
        if tag is not None and (untagged := [row for row in rows if row.tags is None]):
            rows_lack = "This row has" if len(untagged) == 1 else f"This row and {len(untagged) - 1:,} more have"
            cause = f'{rows_lack} no "tags", but the rule at {rule.pointer} selects history by the tag {quoted(tag)}.'
            advice = 'Give each row the tags of its shift, or "tags": [] for none.'
            self._diagnostics.ambiguity(untagged[0].pointer, f"{cause} {advice}")

    def _tags_of_type(self, id_: Id | None) -> list[Id]:
        """A type that this plan no longer has is still a tag."""
        if id_ is None:
            return []
        return [id_, *self._types[id_].tags] if id_ in self._types else [id_]

    def _check(self, row: PastShift, first: PastShift) -> None:
        """`first` is the first row with the same person and times."""
        if (row.tags, row.paid) != (first.tags, first.paid):
            detail = f'This repeats the row at {first.pointer}, with other "tags" or "hours". Keep one of the two.'
            self._diagnostics.ambiguity(row.pointer, detail)
        shift = self._shifts[row.shift] if row.shift is not None and row.shift in self._shifts else None
        if shift and any(shift.start + option.start == row.start for option in shift.ways()):
            cause = f"This shift is also at {self._shifts.pointer_of(shift)}, and would be staffed a second time."
            self._diagnostics.ambiguity(row.pointer, f"{cause} Take it out of the plan, or pin it instead.")
