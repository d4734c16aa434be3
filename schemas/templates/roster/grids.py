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
from schemas.templates.roster.records import Person, Shift
from schemas.templates.spellings import spelling_key

_AWAY, _LEAVE = "away", "leave"
_NO_SHIFT = frozenset({_AWAY, _LEAVE, "off", "-"})
_CLOCK = re.compile(r"(?<![0-9:])([0-9]{1,2}):([0-9]{2})")
_MOMENT = re.compile(r"-[0-9]{2}[T ]([0-9]{2}:[0-9]{2})")


class DutyGrid(Layout):
    editable = ("person", "shift", "start", "end", "breaks")

    def __init__(self, plan: Plan) -> None:
        self._plan = plan

    @cached_property
    def _titles(self) -> dict[date, dict[Shift, str]]:
        """For each day, the shortest words that tell its shifts apart."""
        by_day: dict[date, dict[Shift, list[str]]] = defaultdict(dict)
        for shift in self._plan.shifts:
            by_day[shift.day][shift] = self._words_for(shift)
        return {day: _told_apart(words) for day, words in by_day.items()}

    def _words_for(self, shift: Shift) -> list[str]:
        if shift.type is None:
            return [shift.name] * shift.has_name + shift.tags
        kind = self._plan.types[shift.type]
        needs = [need for need in shift.needs if need not in kind.needs]
        return [" ".join([kind.name, *needs]), str(shift.id).removeprefix(f"{shift.day}-")]

    def views(self, rows: list[Row], only: dict[str, Any]) -> Iterator[Grid]:
        plan, days = self._plan, self._plan.days()
        people = {person: label for person, label in Labels(plan.people) if only.get("person", person) is person}
        lines = {person: line for line, person in enumerate(people)}
        cells: dict[tuple[int, int], list[Entry]] = defaultdict(list)
        hours = dict.fromkeys(lines.values(), 0.0)
        for row in rows:
            shift = plan.shifts[row["shift"]]
            if row["person"] is not None:
                line, times = lines[plan.people[row["person"]]], _times_of(row) if shift.options else ""
                cells[line, (shift.day - plan.first).days].append(Entry(self._titles[shift.day][shift], times, row))
                hours[line] += row["hours"]
        open_places = Counter(plan.shifts[row["shift"]] for row in rows if row["person"] is None)
        for shift, count in open_places.items():
            cells[len(lines), (shift.day - plan.first).days].append(Entry(f"{count} {self._titles[shift.day][shift]}"))
        for person, line in lines.items():
            for day, why in self._days_away(person):
                cells.setdefault((line, (day - plan.first).days), [Entry(why)])
        cells |= {(line, len(days)): [Entry(f"{round(total, 2):g}")] for line, total in hours.items()}
        yield Grid(
            sheet="By person",
            title="Person",
            caption=f"{plan.first.day} {plan.first:%B %Y} to {plan.last.day} {plan.last:%B %Y}",
            lines=[Heading(label, {"person": person.id}) for person, label in people.items()]
            + [Heading("(open)", is_shaded=True)] * bool(open_places),
            columns=[*map(_heading, days), Heading("Hours")],
            cells=cells,
        )

    def _days_away(self, person: Person) -> Iterator[tuple[date, str]]:
        away = set(self._plan.away[person])
        for day in {shift.day for shift in away}:
            if away.issuperset(self._titles[day]):
                yield day, _LEAVE if any(each.first <= day <= each.last for each in person.leave) else _AWAY

    def row_pins(self, edits: list[RowEdit], rows: list[Row]) -> Iterator[Pin]:
        for edit in edits:
            before, after = (row if row and self._is_known(row) else None for row in (edit.before, edit.after))
            if after is None:
                yield from self._release(before, edit.address)
                continue
            shift = self._plan.shifts[after["shift"]]
            if before and not shift.options:
                refuse_edit(edit.address, "This shift's times are fixed. They are changed in its own record.")
            day = str(after.get("start"))[:10]
            if before and day[4:5] == "-" and day != before["start"][:10]:
                refuse_edit(edit.address, 'To move this to another day, give that day\'s "shift".')
            yield self._assign(after["person"], shift, _times_of(after), edit.address)

    def cell_pins(self, edits: list[CellEdit], rows: list[Row]) -> Iterator[Pin]:
        for edit in edits:
            gone = list(edit.before)
            for entry in edit.after:
                if kept := next((old for old in gone if entry.is_written_for(old)), None):
                    gone.remove(kept)
                elif spelling_key(entry.title) not in _NO_SHIFT or self._matches(entry.title, edit):
                    shift, times = self._typed_shift(entry, edit)
                    gone = [old for old in gone if not old.row or str(old.row["shift"]) != str(shift.id)]
                    if edit.place["person"] in self._plan.people:
                        yield self._assign(edit.place["person"], shift, times, edit.address)
            for old in gone:
                yield from self._release(old.row, edit.address)

    def _is_known(self, row: Row) -> bool:
        return row["person"] is not None and row["person"] in self._plan.people and row["shift"] in self._plan.shifts

    def _release(self, row: Row | None, address: str) -> Iterator[Pin]:
        if row and self._is_known(row):
            is_flexible = self._plan.shifts[row["shift"]].options
            yield Pin(address, ("works", row["person"], row["shift"]), None if is_flexible else False)

    def _assign(self, person: Any, shift: Shift, times: str, address: str) -> Pin:
        """Breaks that are left out, or that no longer fit the start and the end, are the earliest."""
        if not shift.options:
            return Pin(address, ("works", person, shift.id), True)
        wanted = _clock_times(times)
        fitting = {option: own for option in shift.options if (own := _clock_times(option))[:2] == wanted[:2]}
        if (option := max(fitting, key=lambda option: fitting[option] == wanted, default=None)) is None:
            example = next(iter(shift.options))
            refuse_edit(address, f"This shift needs a start and an end that its type allows, such as {example}.")
        return Pin(address, ("works", person, shift.id), option)

    def _typed_shift(self, entry: Entry, edit: CellEdit) -> tuple[Shift, str]:
        """With its times, which may follow its title, or stand for it if the day has one flexible shift."""
        word, times = entry.title, entry.details
        found = self._matches(word, edit)
        if not found and (clock := _CLOCK.search(word)):
            word, times = word[: clock.start()].strip(" ("), word[clock.start() :]
            found = [shift for shift in self._matches(word, edit) if shift.options]
        if len(found) != 1:
            titles = self._titles.get(date.fromisoformat(edit.place["day"]), {}).values()
            choice = f"Its shifts are {', '.join(titles)}." if titles else "It has no shifts."
            refuse_edit(edit.address, f"{quoted(entry.title)} is not one shift of {edit.place['day']}. {choice}")
        return found[0], times

    def _matches(self, word: str, edit: CellEdit) -> list[Shift]:
        titles, key = self._titles.get(date.fromisoformat(edit.place["day"]), {}), spelling_key(word)
        found = [shift for shift, title in titles.items() if key in ("", spelling_key(title), spelling_key(shift.id))]
        return found or [shift for shift in titles if key in map(spelling_key, (shift.name, *shift.tags))]


def _heading(day: date) -> Heading:
    return Heading(f"{day:%a}\n{day.day}\n{day:%b}", {"day": str(day)}, is_shaded=day.weekday() > 4)


def _told_apart(words: dict[Shift, list[str]]) -> dict[Shift, str]:
    """Each one's first word that no other has, or else its id."""
    uses = Counter(key for shift, own in words.items() for key in set(map(spelling_key, (*own, shift.id))))
    return {
        shift: next((word for word in own if uses[spelling_key(word)] == 1), str(shift.id))
        for shift, own in words.items()
    }


def _times_of(row: Row) -> str:
    """As in "09:00-17:30 break 13:00", from a row as it was exported or edited."""
    texts = (str(row.get(key)) for key in ("start", "end", "breaks"))
    start, end, breaks = (_MOMENT.findall(text) or _clock_times(text) for text in texts)
    return "-".join(start + end) + f" break {', '.join(breaks[::2])}" * bool(breaks)


def _clock_times(text: str) -> list[str]:
    return [f"{int(hour) % 24:02}:{minute}" for hour, minute in _CLOCK.findall(text)]
