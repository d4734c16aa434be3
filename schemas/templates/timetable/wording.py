"""A timetable's clashes and pins in words: which lessons, when, and in which room."""

from collections import defaultdict
from typing import Any

from schemas.templates.builder import Json
from schemas.templates.record_index import RecordIndex
from schemas.templates.replanning import GivenPlan
from schemas.templates.timetable.replanning import TimetableReplanning
from schemas.templates.timetable.rules.clashes import ROOM_CLASH
from schemas.templates.timetable.school import School
from schemas.templates.wording import Wording, listed

_MOST_CLASHES = 5


class TimetableWording(Wording):
    def __init__(self, school: School, references: dict[str, RecordIndex[Any]]) -> None:
        super().__init__(references, TimetableReplanning.axes)
        self._school = school

    def of_items(self, entry: Json, plan: GivenPlan) -> str:
        if not all(item.keys() >= {"lesson", "meeting"} for item in entry["items"]):
            return super().of_items(entry, plan)
        is_of_rooms = entry["message"] == ROOM_CLASH
        clashes: dict[tuple[str | None, str | None], list[tuple[Any, int]]] = defaultdict(list)
        for item in entry["items"]:
            # Items without a part are whole meetings, which collide by day.
            time = self._time_of(item, plan) if "part" in item else None
            room = self._room_of(item, plan) if is_of_rooms else None
            clashes[time, room].append((item["lesson"], item["meeting"]))
        if any(len(meetings) < 2 for meetings in clashes.values()):  # the plan does not place them all
            clashes = {(None, None): [each for meetings in clashes.values() for each in meetings]}
        sentences = []
        for (time, room), meetings in list(clashes.items())[:_MOST_CLASHES]:
            subject = entry["message"] if room is None else f"{room} has two meetings at once"
            names = [self._meeting(*each) for each in dict.fromkeys(meetings)]
            sentences.append(f"{subject} ({listed(names)}{f', on {time}' if time else ''})")
        return "; ".join(sentences) + (f"; and {more} more" if (more := len(clashes) - len(sentences)) else "")

    def of_pin(self, family: str, keys: list[str], value: Any) -> str:
        if value is None:
            place = "stay unplaced" if family == "time" else "have no room"
        else:
            place = _spoken(value) if family == "time" else self.name_of("room", value)
        return f"{self._meeting(*keys[:2])} is pinned to {place}"

    def _meeting(self, lesson: Any, number: Any) -> str:
        lessons = self._school.lessons
        is_only = lesson in lessons and len(lessons[lesson].lengths) == 1
        return self.name_of("lesson", lesson) if is_only else f"meeting {number} of {self.name_of('lesson', lesson)}"

    def _time_of(self, item: Json, plan: GivenPlan) -> str | None:
        week = self._school.week
        slot = week.slots.get(plan.get("time", item["lesson"], item["meeting"]))
        return None if slot is None else _spoken(week.ids[min(slot + item["part"], len(week.ids) - 1)])

    def _room_of(self, item: Json, plan: GivenPlan) -> str | None:
        meeting = item["lesson"], item["meeting"]
        room = plan.get("extra_room", *meeting, item["number"]) if item.get("number") else plan.get("room", *meeting)
        return None if room is None else self.name_of("room", room)


def _spoken(time: Any) -> str:
    """From "Mon:3" to "Mon 3"."""
    return " ".join(str(time).rsplit(":", 1))
