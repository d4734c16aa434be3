"""People by days, and the hand-overs that edits to it stand for."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date
from functools import cached_property
from typing import Any

from schemas.fields import quoted
from schemas.templates.layout import CellEdit, Entry, Grid, Heading, Labels, Layout, Pin, Row, RowEdit, refuse_edit
from schemas.templates.roster.plan import Plan
from schemas.templates.roster.records import Shift
from schemas.templates.spellings import spelling_key

_AWAY = "away"
_NO_SHIFT = frozenset({_AWAY, "off", "-"})


class DutyGrid(Layout):
    editable = ("person", "shift")

    def __init__(self, plan: Plan) -> None:
        self._plan = plan

    @cached_property
    def _titles(self) -> dict[date, dict[Shift, str]]:
        """For each day, the shortest words that tell its shifts apart."""
        by_day = defaultdict(list)
        for shift in self._plan.shifts:
            by_day[shift.day].append(shift)
        return {day: _told_apart(shifts) for day, shifts in by_day.items()}

    def views(self, rows: list[Row], only: dict[str, Any]) -> Iterator[Grid]:
        plan, days = self._plan, self._plan.days()
        people = {person: label for person, label in Labels(plan.people) if only.get("person", person) is person}
        lines = {person: line for line, person in enumerate(people)}
        cells: dict[tuple[int, int], list[Entry]] = defaultdict(list)
        hours = dict.fromkeys(lines.values(), 0.0)
        for row in rows:
            shift = plan.shifts[row["shift"]]
            line = len(lines) if row["person"] is None else lines[plan.people[row["person"]]]
            cells[line, (shift.day - plan.first).days].append(Entry(self._titles[shift.day][shift], row=row))
            hours[line] = hours.get(line, 0) + row["hours"]
        for person, line in lines.items():
            away = set(plan.away[person])
            for day in {shift.day for shift in away}:
                if away.issuperset(self._titles[day]):
                    cells.setdefault((line, (day - plan.first).days), [Entry(_AWAY)])
        cells |= {(line, len(days)): [Entry(f"{round(total, 2):g}")] for line, total in hours.items()}
        yield Grid(
            sheet="By person",
            title="Person",
            caption=f"{plan.first.day} {plan.first:%B %Y} to {plan.last.day} {plan.last:%B %Y}",
            lines=[Heading(label, {"person": person.id}) for person, label in people.items()]
            + [Heading("(open)", is_shaded=True)] * (len(lines) in hours),
            columns=[*map(_heading, days), Heading("Hours")],
            cells=cells,
        )

    def row_pins(self, edits: list[RowEdit], rows: list[Row]) -> Iterator[Pin]:
        for edit in edits:
            for row, works in ((edit.before, False), (edit.after, True)):
                if row and self._is_known(row):
                    yield Pin(edit.address, ("works", row["person"], row["shift"]), works)

    def cell_pins(self, edits: list[CellEdit], rows: list[Row]) -> Iterator[Pin]:
        for edit in edits:
            before = {spelling_key(entry.title): entry.row for entry in edit.before}
            typed = [word for entry in edit.after for word in self._words(entry.title, before)]
            wanted = [
                before.get(spelling_key(word)) or {"person": edit.place["person"], "shift": self._shift(word, edit).id}
                for word in typed
                if spelling_key(word) not in _NO_SHIFT or before.get(spelling_key(word))
            ]
            old = {str(row["shift"]): row for row in before.values() if row}
            new = {str(row["shift"]): row for row in wanted}
            changed = [RowEdit(edit.address, old.get(id_), new.get(id_)) for id_ in old.keys() ^ new.keys()]
            yield from self.row_pins(changed, rows)

    @staticmethod
    def _words(text: str, known: dict[str, Any]) -> list[str]:
        return [text] if spelling_key(text) in known else re.split(r"\s+\+\s+", text)

    def _is_known(self, row: Row) -> bool:
        return row["person"] is not None and row["person"] in self._plan.people and row["shift"] in self._plan.shifts

    def _shift(self, word: str, edit: CellEdit) -> Shift:
        titles, key = self._titles.get(date.fromisoformat(edit.place["day"]), {}), spelling_key(word)
        found = [shift for shift, title in titles.items() if key in (spelling_key(title), spelling_key(shift.id))]
        found = found or [shift for shift in titles if key in map(spelling_key, (shift.name, *shift.tags))]
        if len(found) != 1:
            choice = f"Its shifts are {', '.join(titles.values())}." if titles else "It has no shifts."
            refuse_edit(edit.address, f"{quoted(word)} is not one shift of {edit.place['day']}. {choice}")
        return found[0]


def _heading(day: date) -> Heading:
    return Heading(f"{day:%a}\n{day.day} {day:%b}", {"day": str(day)}, is_shaded=day.weekday() > 4)


def _told_apart(shifts: list[Shift]) -> dict[Shift, str]:
    """A shift's name, or else its first tag that no other has that day, or else its id."""
    words = {shift: [shift.name] * shift.has_name + shift.tags for shift in shifts}
    uses = Counter(key for shift in shifts for key in set(map(spelling_key, (*words[shift], shift.id))))
    return {
        shift: next((word for word in words[shift] if uses[spelling_key(word)] == 1), str(shift.id)) for shift in shifts
    }
