"""A week for each class, teacher and room, and the moves that edits to them stand for."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from datetime import timedelta
from typing import Any

from schemas.fields import quoted
from schemas.templates.layout import CellEdit, Entry, Grid, Heading, Labels, Layout, Pin, Row, RowEdit, refuse_edit
from schemas.templates.spellings import spelling_key
from schemas.templates.timetable.records import Given, Lesson
from schemas.templates.timetable.school import School

_SHEETS = {"group": "By class", "teacher": "By teacher", "room": "By room"}

Spot = tuple[str, str, int]  # a grid, a day and a period
Left = tuple[CellEdit, Entry]  # an entry, and the cell that it has left


class Weeks(Layout):
    editable = ("day", "period", "room")

    def __init__(self, school: School, given: Given) -> None:
        self._school, self._given = school, given
        self._lessons = Labels(school.lessons)
        self._labels = {
            "group": Labels(school.groups),
            "teacher": Labels(school.teachers),
            "room": Labels(school.rooms),
        }

    def views(self, rows: list[Row], only: dict[str, Any]) -> Iterator[Grid]:
        school, placed = self._school, [row for row in rows if row["day"] is not None]
        by_lesson = _grouped(placed, lambda row: [school.lessons[row["lesson"]]])
        by_room = _grouped(placed, lambda row: [school.rooms[room] for room in rooms_in(row)])
        classes = set(self._given.groups or school.groups)
        for subject, labels in self._labels.items():
            role = school.staff if subject == "teacher" else school.pupils
            for record, label in labels:
                if only.get(subject) is record if only else subject != "group" or record in classes:
                    lessons = () if subject == "room" else role.lessons_of([record])
                    own = by_room.get(record) or [row for lesson in lessons for row in by_lesson.get(lesson, ())]
                    if own or only:
                        yield self._week(subject, record, label, own)

    def _week(self, subject: str, record: Any, label: str, rows: list[Row]) -> Grid:
        week, cells = self._school.week, defaultdict(list)
        for row in sorted(rows, key=lambda row: (str(row["lesson"]), row["meeting"])):
            ids = {"teacher": row["teachers"], "group": row["groups"], "room": rooms_in(row)}
            if ids[subject] == [record.id]:
                del ids[subject]
            details = ", ".join(self._labels[key][id_] for key in ids for id_ in ids[key])
            for period in _periods(row, week.periods):
                cells[period - 1, week.days.index(row["day"])].append(Entry(self._title(row["lesson"]), details, row))
        return Grid(
            sheet=_SHEETS[subject],
            title=label,
            place={subject: record.id},
            lines=[Heading(self._period_label(period), {"period": period}) for period in range(1, week.periods + 1)],
            columns=[Heading(str(day), {"day": day}) for day in week.days],
            cells=cells,
        )

    def _title(self, id_: Any) -> str:
        lesson = self._school.lessons[id_]
        return lesson.name if lesson.has_name else (self._school.subject_of(lesson) or lesson).name

    def _period_label(self, period: int) -> str:
        if self._given.clock is None:
            return f"Period {period}"
        start, end = (divmod(each // timedelta(minutes=1), 60) for each in self._given.clock[period - 1])
        return "Period {}\n{:02}:{:02}\u2013{:02}:{:02}".format(period, *start, *end)

    def row_pins(self, edits: list[RowEdit], rows: list[Row]) -> Iterator[Pin]:
        for edit in edits:
            before, after = edit.before, edit.after
            if after is None:
                if before and self._exists(before):
                    refuse_edit(edit.address, f'{_meeting(before)} has lost its row. Lower "count" in Lessons instead.')
            elif not self._exists(after):
                refuse_edit(edit.address, f'There is no {_meeting(after)}. Lessons has each one\'s "count".')
            else:
                if before is None or (before["day"], before["period"]) != (after["day"], after["period"]):
                    yield Pin(edit.address, ("time", *_key(after)), self._time(after, edit.address))
                if after.get("room") != (before or {}).get("room"):
                    yield Pin(edit.address, ("room", *_key(after)), after["room"])

    def _exists(self, row: Row) -> bool:
        lessons = self._school.lessons
        return row["lesson"] in lessons and row["meeting"] in range(1, len(lessons[row["lesson"]].lengths) + 1)

    def _time(self, row: Row, address: str) -> str | None:
        if row.get("day") is None and row.get("period") is None:
            return None
        wanted, ids = f"{row.get('day') or ''}:{row.get('period') or ''}", self._school.week.ids
        if (time := next((id_ for id_ in ids if spelling_key(id_) == spelling_key(wanted)), None)) is None:
            refuse_edit(address, f"There is no time {quoted(wanted)}. The week runs from {ids[0]} to {ids[-1]}.")
        return time

    def cell_pins(self, edits: list[CellEdit], rows: list[Row]) -> Iterator[Pin]:
        """A lesson that leaves one cell and appears in another has moved. One that is written over goes elsewhere."""
        left: dict[Lesson, list[Left]] = defaultdict(list)
        typed: list[tuple[CellEdit, Entry]] = []
        for edit in edits:
            kept, new = _kept_and_new(edit)
            typed += [(edit, entry) for entry in new]
            for entry in edit.before:
                if entry not in kept and entry.row and self._exists(entry.row):
                    left[self._school.lessons[entry.row["lesson"]]].append((edit, entry))
        arrived: dict[Lesson, dict[Spot, CellEdit]] = defaultdict(dict)
        for edit, entry in sorted(typed, key=lambda each: _spot(each[0])):
            lessons = self._typed_lessons(edit, entry, left)
            lesson = next((each for each in lessons if len(arrived[each]) < len(left.get(each, ()))), lessons[0])
            arrived[lesson][_spot(edit)] = edit
        overwritten = {edit.address for edit, _ in typed}
        for lesson in dict.fromkeys([*left, *arrived]):
            unplaced = [row for row in rows if row["day"] is None and str(row["lesson"]) == str(lesson.id)]
            yield from self._moves(lesson, left[lesson], arrived[lesson], unplaced, overwritten)

    def _typed_lessons(self, edit: CellEdit, entry: Entry, left: dict[Lesson, list[Left]]) -> list[Lesson]:
        """Lessons often share a title, so those that have left a cell come first. The grid shows them all alike."""
        alike = [(lesson, *gone) for lesson in left for gone in left[lesson] if entry.is_written_for(gone[1])]
        alike = [each for each in alike if each[1].grid == edit.grid] or alike
        found = list(dict.fromkeys(lesson for lesson, _, _ in alike))
        if len(found) > 1 and len({old.details for _, _, old in alike}) > 1:
            ids = ", ".join(str(lesson.id) for lesson in found)
            refuse_edit(edit.address, f"{quoted(entry.title)} could be any of {ids}. Write its id.")
        if not found and (
            entry.details or (entry.title in self._school.subjects and not self._lessons.get(entry.title))
        ):
            cause = "To move a lesson, cut it from one cell and paste it into another. A room is changed in Rows."
            typed = f"{entry.title} ({entry.details})".removesuffix(" ()")
            refuse_edit(edit.address, f"{quoted(typed)} has left no other cell. {cause}")
        return found or [self._lessons.find(entry.title, edit.address)]

    def _moves(
        self,
        lesson: Lesson,
        left: list[Left],
        arrived: dict[Spot, CellEdit],
        unplaced: list[Row],
        overwritten: set[str],
    ) -> Iterator[Pin]:
        origins = {entry.row["meeting"]: (edit, entry.row) for edit, entry in left if entry.row}
        vacated = {(_spot(edit), entry.row["meeting"]) for edit, entry in left if entry.row}
        spots = set(arrived)
        for edit, row in origins.values():  # a double lesson that moves by one period keeps one of its cells
            held = ((edit.grid, str(row["day"]), period) for period in _periods(row, self._school.week.periods))
            spots |= {spot for spot in held if (spot, row["meeting"]) not in vacated}
        for origin, row in [
            *sorted(origins.values(), key=lambda each: -each[1]["length"]),
            *((None, r) for r in unplaced),
        ]:
            runs = ([(grid, day, first + part) for part in range(row["length"])] for grid, day, first in sorted(spots))
            run = next((run for run in runs if spots.issuperset(run) and arrived.keys() & run), None)
            if run:
                spots.difference_update(run)
                edit = next(arrived[spot] for spot in run if spot in arrived)
                yield Pin(edit.address, ("time", *_key(row)), f"{run[0][1]}:{run[0][2]}")
                if "room" in edit.place and (origin is None or origin.grid != edit.grid):
                    yield Pin(edit.address, ("room", *_key(row)), edit.place["room"])
            elif origin and origin.address not in overwritten:
                length = f" It takes {row['length']} periods in a row." * (row["length"] > 1)
                refuse_edit(origin.address, f"{lesson.name} has left this cell, but is in no other.{length}")
        for spot in sorted(spots & arrived.keys()):
            refuse_edit(arrived[spot].address, f"{lesson.name} has no meeting to spare. Clear the cell that it leaves.")


def rooms_in(row: Row) -> list[Any]:
    return [] if row["room"] is None else [row["room"], *row.get("extra_rooms", ())]


def _grouped(rows: list[Row], keys: Callable[[Row], Iterable[Any]]) -> dict[Any, list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        for key in keys(row):
            groups[key].append(row)
    return groups


def _periods(row: Row, last: int) -> range:
    return range(row["period"], min(row["period"] + row["length"], last + 1))


def _spot(edit: CellEdit) -> Spot:
    return edit.grid, str(edit.place["day"]), edit.place["period"]


def _key(row: Row) -> tuple[Any, Any]:
    return row["lesson"], row["meeting"]


def _meeting(row: Row) -> str:
    return f"meeting {row['meeting']} of {quoted(str(row['lesson']))}"


def _kept_and_new(edit: CellEdit) -> tuple[list[Entry], list[Entry]]:
    kept: list[Entry] = []
    new = []
    for entry in edit.after:
        if old := next((old for old in edit.before if old not in kept and entry.is_written_for(old)), None):
            kept.append(old)
        else:
            new.append(entry)
    return kept, new
