"""Makes up a school by writing its timetable first, so that it is known to have one."""

from collections import defaultdict
from dataclasses import dataclass, field
from random import Random
from typing import Any, Literal

Json = dict[str, Any]
Cell = tuple[int, int, int]  # a meeting's day, first period and length, from 0

DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri"]
_SPECIAL_ROOMS = {"lab": 0.13, "gym": 0.07, "studio": 0.07}  # and the share of lessons that need one


@dataclass(frozen=True, kw_only=True)
class Shape:
    classes: int = 25
    teachers: int = 50
    periods: int = 6
    fill: float = 1.0  # of each class's week
    doubles: float = 0.45  # the chance that two periods with no break between them are one meeting
    split: float = 0.12  # of lessons: taught to two halves side by side
    co_taught: float = 0.1
    part_time: float = 0.3
    blocked: float = 0.5  # of a part-time teacher's free periods, on the days that they work
    counts: tuple[int, ...] = (1, 2, 2, 3, 3, 4, 5)  # of a lesson's meetings, drawn evenly
    splits: str = "ab"  # a letter for each way in which a class is halved
    rooms: Literal["by kind", "special only", "alike", "none"] = "by kind"
    has_breaks: bool = True
    may_leave_out: bool = False  # `placed` is soft, and outranks the wishes
    has_wishes: bool = False  # soft rules
    has_limits: bool = False  # hard rules on teachers' days, and halves that must meet together


@dataclass
class _Teacher:
    id: str
    days: set[int]
    most: int
    busy: set[tuple[int, int]] = field(default_factory=set)


def school(shape: Shape, seed: int) -> tuple[Json, Json]:
    """A `timetable`'s data, and a solution."""
    return _Planter(shape, Random(seed)).plant()


def _periods(cells: list[Cell]) -> set[tuple[int, int]]:
    return {(day, first + part) for day, first, length in cells for part in range(length)}


class _Planter:
    def __init__(self, shape: Shape, random: Random) -> None:
        self._shape, self._random = shape, random
        breaks = list(range(2, shape.periods - 1, 2)) if shape.periods % 2 == 0 else [2, 5]
        self._breaks = breaks * shape.has_breaks
        self._teachers = [self._teacher(number) for number in range(shape.teachers)]
        self._lessons: list[Json] = []
        self._cells: dict[str, list[Cell]] = {}
        self._rules: list[Json] = [{"rule": "spread"}]
        self._rules += [{"rule": "placed", "weight": 1, "priority": 1}] * shape.may_leave_out

    def plant(self) -> tuple[Json, Json]:
        shape = self._shape
        classes = [f"c{number}" for number in range(shape.classes)]
        courses = []
        for first in range(0, len(classes), 3):
            year = classes[first : first + 3]
            shared = [(day, 0, 2) for day in self._random.sample(range(len(DAYS)), 1)]
            courses.append((year, shared))
            courses += [([each], cells) for each in year for cells in self._courses(_periods(shared))]
        for groups, cells in sorted(courses, key=lambda course: -len(_periods(course[1]))):
            self._teach(groups, cells)
        halves = {each: [[f"{each}{split}1", f"{each}{split}2"] for split in shape.splits] for each in classes}
        data = {
            "days": DAYS,
            "periods": shape.periods,
            "breaks": self._breaks,
            "teachers": [self._teacher_record(teacher) for teacher in self._teachers],
            "groups": [{"id": each, "size": 28, "splits": splits} for each, splits in halves.items()],
            "lessons": self._lessons,
            "rules": self._rules + self._limits() * shape.has_limits + _WISHES * shape.has_wishes,
        }
        time = {
            lesson: {str(meeting): f"{DAYS[day]}:{first + 1}" for meeting, (day, first, _) in enumerate(cells, 1)}
            for lesson, cells in self._cells.items()
        }
        room: Json = {lesson: dict.fromkeys(meetings) for lesson, meetings in time.items()}
        if shape.rooms != "none":
            data["rooms"] = self._rooms(room)
        return data, {"time": time, "room": room}

    def _teacher(self, number: int) -> _Teacher:
        days = self._random.randint(2, 4) if self._random.random() < self._shape.part_time else len(DAYS)
        most = round(0.85 * days * self._shape.periods)
        return _Teacher(f"t{number}", set(self._random.sample(range(len(DAYS)), days)), most)

    def _courses(self, taken: set[tuple[int, int]]) -> list[list[Cell]]:
        """Cuts a class's week into meetings, and gathers those into lessons that meet at most once a day."""
        by_day: dict[int, list[Cell]] = defaultdict(list)
        for day in range(len(DAYS)):
            period, end = (
                0,
                self._shape.periods - (self._random.random() < (1 - self._shape.fill) * self._shape.periods),
            )
            while period < end:
                may_be_double = period + 1 < end and period + 1 not in self._breaks
                length = 1 + (may_be_double and self._random.random() < self._shape.doubles)
                if (day, period) not in taken:
                    by_day[day].append((day, period, length))
                period += length
            self._random.shuffle(by_day[day])
        courses = []
        while days := sorted((day for day in by_day if by_day[day]), key=lambda day: -len(by_day[day])):
            courses.append([by_day[day].pop() for day in days[: self._random.choice(self._shape.counts)]])
        return courses

    def _teach(self, groups: list[str], cells: list[Cell]) -> None:
        """If no teacher is free for all of a lesson, it becomes two."""
        periods, draw = _periods(cells), self._random.random()
        wanted = len(groups) if len(groups) > 1 else 1 + (draw < self._shape.split + self._shape.co_taught)
        free = [each for each in self._teachers if {day for day, _ in periods} <= each.days and not periods & each.busy]
        free.sort(
            key=lambda each: (len(each.busy) + len(periods) > each.most, len(each.days) + 3 * self._random.random())
        )
        if not free and len(cells) > 1:
            self._teach(groups, cells[:1])
            self._teach(groups, cells[1:])
        elif len(free) > 1 and len(groups) == 1 and draw < self._shape.split:
            split = self._random.choice(self._shape.splits)
            halves = [self._add([f"{groups[0]}{split}{half}"], [free[half - 1]], cells) for half in (1, 2)]
            self._rules += [{"rule": "together", "lessons": halves}] * self._shape.has_limits
        else:
            self._add(groups, free[:wanted], cells)

    def _add(self, groups: list[str], teachers: list[_Teacher], cells: list[Cell]) -> str:
        id_ = f"l{len(self._lessons)}"
        for teacher in teachers:
            teacher.busy |= _periods(cells)
        lesson = {"id": id_, "teachers": [each.id for each in teachers], "groups": groups, "count": len(cells)}
        self._lessons.append(lesson | {"length": [length for _, _, length in cells]})
        self._cells[id_] = cells
        return id_

    def _teacher_record(self, teacher: _Teacher) -> Json:
        unavailable = [name for day, name in enumerate(DAYS) if day not in teacher.days]
        share = self._shape.blocked if unavailable else 0.1
        unavailable += [
            f"{DAYS[day]}:{period + 1}"
            for day in sorted(teacher.days)
            for period in range(self._shape.periods)
            if (day, period) not in teacher.busy and self._random.random() < share
        ]
        return {"id": teacher.id, "unavailable": unavailable}

    def _limits(self) -> list[Json]:
        rules: list[Json] = [{"rule": "gaps", "groups": "all", "from_first": True}]
        for teacher in self._teachers:
            by_day = [[period for each, period in teacher.busy if each == day] for day in range(len(DAYS))]
            gaps = sum(max(periods) - min(periods) + 1 - len(periods) for periods in by_day if periods)
            rules += [
                {"rule": "load", "teachers": [teacher.id], "max": max(4, *map(len, by_day))},
                {"rule": "days", "teachers": [teacher.id], "max": sum(map(bool, by_day))},
                {"rule": "gaps", "teachers": [teacher.id], "max": gaps + 1},
            ]
        return rules

    def _rooms(self, room_of: Json) -> list[Json]:
        """Of each kind, just as many as the busiest period takes."""
        meetings = []
        for lesson in self._lessons:
            shares = [*_SPECIAL_ROOMS.values(), 1 - sum(_SPECIAL_ROOMS.values())]
            [kind] = self._random.choices([*_SPECIAL_ROOMS, "classroom"], shares)
            kind = "hall" if len(lesson["groups"]) > 1 else "classroom" if self._shape.rooms == "alike" else kind
            if kind == "classroom" and self._shape.rooms == "special only":
                lesson["rooms"] = []
                continue
            lesson["needs"] = [kind]
            meetings += [(cell, kind, lesson["id"], str(k)) for k, cell in enumerate(self._cells[lesson["id"]], 1)]
        used: dict[str, list[set[tuple[int, int]]]] = defaultdict(list)
        for cell, kind, lesson_id, meeting in sorted(meetings):
            periods = _periods([cell])
            number = next((n for n, taken in enumerate(used[kind]) if not taken & periods), len(used[kind]))
            if number == len(used[kind]):
                used[kind].append(set())
            used[kind][number] |= periods
            room_of[lesson_id][meeting] = f"{kind}{number}"
        week = [(day, period) for day in range(len(DAYS)) for period in range(self._shape.periods)]
        return [
            {
                "id": f"{kind}{number}",
                "tags": [kind],
                "capacity": 100 if kind == "hall" else 30,
                "unavailable": [
                    f"{DAYS[day]}:{period + 1}"
                    for day, period in week
                    if (day, period) not in taken and self._random.random() < 0.1
                ],
            }
            for kind, rooms in used.items()
            for number, taken in enumerate(rooms)
        ]


_WISHES: list[Json] = [
    {"rule": "gaps", "teachers": "all", "weight": 2},
    {"rule": "gaps", "groups": "all", "weight": 5},
    {"rule": "load", "teachers": "all", "min": 2, "max": 5, "weight": 3},
    {"rule": "same_room", "weight": 1},
]
