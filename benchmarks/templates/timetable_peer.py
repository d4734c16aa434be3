"""A hand-written CP-SAT model of the generated schools' hard rules, with a Boolean for each meeting and start."""

from collections import defaultdict
from itertools import product
from typing import Any

from ortools.sat.python import cp_model

from benchmarks.templates.timetable_schools import Json

Meeting = tuple[str, str]  # a lesson and a number


def solve_with_cp_sat(data: Json, seconds: float, threads: int) -> Json | None:
    peer, solver = _Peer(data), cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, threads
    if solver.solve(peer.model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    solution: Json = {"time": defaultdict(dict), "room": defaultdict(dict)}
    for (lesson, number), starts in peer.starts.items():
        solution["time"][lesson][number] = next(peer.times[slot] for slot in starts if solver.value(starts[slot]))
        rooms = peer.rooms[lesson, number]
        solution["room"][lesson][number] = next((room for room in rooms if solver.value(rooms[room])), None)
    return solution


class _Peer:
    def __init__(self, data: Json) -> None:
        self.model = cp_model.CpModel()
        self.times = [f"{day}:{period + 1}" for day in data["days"] for period in range(data["periods"])]
        self.starts: dict[Meeting, dict[int, Any]] = {}
        self.rooms: dict[Meeting, dict[str, Any]] = defaultdict(dict)
        self._data, self._periods = data, data["periods"]
        self._days = [range(first, first + self._periods) for first in range(0, len(self.times), self._periods)]
        self._away = {each["id"]: self._slots(each["unavailable"]) for each in data["teachers"] + data.get("rooms", [])}
        self._pupils = [(group["id"], *parts) for group in data["groups"] for parts in product(*group["splits"])]
        self._busy: dict[tuple[Any, int], list[Any]] = defaultdict(list)  # by teacher or pupil, and slot
        self._wanted: dict[tuple[str, int], list[Any]] = defaultdict(list)  # by kind of room, and slot
        self._bookings: dict[str, list[Any]] = defaultdict(list)
        for lesson in data["lessons"]:
            self._add_lesson(lesson)
        for literals in self._busy.values():
            self.model.add_at_most_one(literals)
        self._limit_rooms()
        for rule in data["rules"]:
            if "weight" not in rule and rule["rule"] != "spread":
                self._add_rule(rule)

    def _slots(self, words: list[str]) -> set[int]:
        return {slot for slot, time in enumerate(self.times) if time in words or time.partition(":")[0] in words}

    def _add_lesson(self, lesson: Json) -> None:
        away = set().union(*(self._away[teacher] for teacher in lesson["teachers"]))
        people = lesson["teachers"] + [pupil for pupil in self._pupils if not set(pupil).isdisjoint(lesson["groups"])]
        ends = {0, *self._data["breaks"]}
        by_day = defaultdict(list)
        for number, length in enumerate(lesson["length"], 1):
            meeting = lesson["id"], str(number)
            starts = self.starts[meeting] = {
                slot: self.model.new_bool_var("")
                for slot in range(len(self.times))
                if away.isdisjoint(range(slot, slot + length))
                and ends.isdisjoint((slot + part) % self._periods for part in range(1, length))
            }
            self.model.add_exactly_one(starts.values())
            for slot, literal in starts.items():
                by_day[slot // self._periods].append(literal)
                for person, part in product(people, range(length)):
                    self._busy[person, slot + part].append(literal)
            if "needs" in lesson:
                self._house(meeting, length, lesson["needs"][0])
        for literals in by_day.values():
            self.model.add_at_most_one(literals)

    def _house(self, meeting: Meeting, length: int, kind: str) -> None:
        starts, start = self.starts[meeting], self.model.new_int_var(0, len(self.times), "")
        self.model.add(start == sum(slot * literal for slot, literal in starts.items()))
        for slot, part in product(starts, range(length)):
            self._wanted[kind, slot + part].append(starts[slot])
        for room in (room["id"] for room in self._data["rooms"] if kind in room["tags"]):
            is_there = self.rooms[meeting][room] = self.model.new_bool_var("")
            self._bookings[room].append(self.model.new_optional_fixed_size_interval_var(start, length, is_there, ""))
        self.model.add_exactly_one(self.rooms[meeting].values())

    def _limit_rooms(self) -> None:
        for room, bookings in self._bookings.items():
            closures = [self.model.new_fixed_size_interval_var(slot, 1, "") for slot in self._away[room]]
            self.model.add_no_overlap(bookings + closures)
        for (kind, slot), literals in self._wanted.items():  # implied, but it prunes much sooner
            free = sum(kind in room["tags"] and slot not in self._away[room["id"]] for room in self._data["rooms"])
            self.model.add(sum(literals) <= free)

    def _add_rule(self, rule: Json) -> None:
        if rule["rule"] == "together":
            one, other = rule["lessons"]
            for number in (number for lesson, number in self.starts if lesson == one):
                for slot in range(len(self.times)):
                    self.model.add(self.starts[one, number].get(slot, 0) == self.starts[other, number].get(slot, 0))
            return
        for person in rule.get("teachers", self._pupils):
            week = [[sum(self._busy[person, slot]) for slot in day] for day in self._days]
            if rule["rule"] == "load":
                for day in week:
                    self.model.add(sum(day) <= rule["max"])
            elif rule["rule"] == "days":
                self.model.add(sum(map(self._any, week)) <= rule["max"])
            else:
                self.model.add(self._gaps(person, week, rule.get("from_first", False)) <= rule.get("max", 0))

    def _gaps(self, person: Any, week: list[list[Any]], from_first: bool) -> Any:
        gaps = []
        for slots, day in zip(self._days, week, strict=True):
            for k in (k for k, slot in enumerate(slots) if slot not in self._away.get(person, ())):
                gaps.append(is_gap := self.model.new_bool_var(""))
                self.model.add(is_gap >= (from_first or self._any(day[:k])) + self._any(day[k + 1 :]) - 1 - day[k])
        return sum(gaps)

    def _any(self, flags: list[Any]) -> Any:
        """At least that, which is all that an upper limit needs."""
        is_any = self.model.new_bool_var("")
        for flag in flags:
            self.model.add(is_any >= flag)
        return is_any
