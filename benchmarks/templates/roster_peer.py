"""A hand-written CP-SAT model of the generated rosters' hard rules, with every place filled."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from ortools.sat.python import cp_model

from benchmarks.templates.roster_generator import Json


@dataclass(frozen=True)
class _Stint:
    """Times are in minutes from the plan's first midnight. The generated plans have no change of the clocks."""

    start: int
    end: int
    tags: list[str]
    is_worked: Any

    @property
    def day(self) -> int:
        return self.start // 1440


def solve_with_cp_sat(data: Json, seconds: float, threads: int) -> Json | None:
    peer, solver = _Peer(data), cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, threads
    if solver.solve(peer.model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    works = {
        person: {shift["id"]: shift["id"] in own and solver.boolean_value(own[shift["id"]]) for shift in data["shifts"]}
        for person, own in peer.works.items()
    }
    return {"works": works}


class _Peer:
    def __init__(self, data: Json) -> None:
        self.model, self._data = cp_model.CpModel(), data
        self._origin = datetime.fromisoformat(data["from"])
        self._length = self._minutes(data["to"]) // 1440 + 1
        self._first = min([0, *(self._minutes(past["start"]) // 1440 for past in data["history"])])
        self.works: dict[str, dict[str, Any]] = {person["id"]: {} for person in data["people"]}
        rules = [rule for rule in data["rules"] if "weight" not in rule]
        for person in data["people"]:
            by_day = self._add_person(person)
            days = {day: self._any_of(by_day[day]) for day in range(self._first, self._length)}
            for rule in rules:
                if person["id"] in rule.get("people", [person["id"]]):
                    self._add_rule(rule, by_day, days)
        for shift in data["shifts"]:
            self.model.add(sum(own.get(shift["id"], 0) for own in self.works.values()) == shift["min"])
        for rule in (rule for rule in rules if rule["rule"] == "mix"):
            chosen = [self.works[person["id"]] for person in data["people"] if rule["people"][0] in person["tags"]]
            for shift in rule["shifts"]:
                self.model.add(sum(own.get(shift, 0) for own in chosen) >= rule["min"])

    def _minutes(self, time: str) -> int:
        return int((datetime.fromisoformat(time) - self._origin).total_seconds()) // 60

    def _add_person(self, person: Json) -> dict[int, list[_Stint]]:
        away = [(self._minutes(start), self._minutes(end)) for start, end in person["unavailable"]]
        by_day: dict[int, list[_Stint]] = defaultdict(list)
        for shift in self._data["shifts"]:
            start, end = self._minutes(shift["start"]), self._minutes(shift["end"])
            if set(shift["needs"]) <= set(person["tags"]) and not any(a < end and start < b for a, b in away):
                self.works[person["id"]][shift["id"]] = is_worked = self.model.new_bool_var("")
                by_day[start // 1440].append(_Stint(start, end, shift["tags"], is_worked))
        for past in self._data["history"]:
            if past["person"] == person["id"]:
                start, end = self._minutes(past["start"]), self._minutes(past["end"])
                by_day[start // 1440].append(_Stint(start, end, past["tags"], self.model.new_constant(1)))
        return by_day

    def _any_of(self, stints: list[_Stint]) -> Any:
        """The rest between shifts allows just one a day."""
        any_is = self.model.new_bool_var("")
        self.model.add_exactly_one([~any_is, *(stint.is_worked for stint in stints)])
        return any_is

    def _add_rule(self, rule: Json, by_day: dict[int, list[_Stint]], days: dict[int, Any]) -> None:
        model, saturdays = self.model, range(5, self._length, 7)
        match rule["rule"]:
            case "rest":
                for day in days:
                    near, rest = by_day[day - 1] + by_day[day], 60 * rule["hours"]
                    for start in {stint.start for stint in by_day[day]}:
                        model.add_at_most_one(each.is_worked for each in near if each.start <= start < each.end + rest)
            case "not_after":
                for day in range(self._length):
                    first = [each.is_worked for each in by_day[day - 1] if each.tags[0] in rule["first"]]
                    then = [each.is_worked for each in by_day[day] if each.tags[0] in rule["then"]]
                    model.add_at_most_one(first + then)
            case "work_run":
                self._limit_runs(rule, list(days.values()))
            case "off_run":
                self._limit_runs(rule, [~each for each in days.values()])
            case "weekends":
                worked = [model.new_bool_var("") for _ in saturdays]
                for weekend, day in zip(worked, saturdays, strict=True):
                    model.add_max_equality(weekend, [days[day], days[day + 1]])
                model.add(sum(worked) <= rule["max"])
            case "whole_weekends":
                for day in saturdays:
                    model.add(days[day] == days[day + 1])
            case "hours":
                for span in self._spans(rule["per"]):
                    minutes = sum((each.end - each.start) * each.is_worked for day in span for each in by_day[day])
                    model.add_linear_constraint(minutes, round(60 * rule.get("min", 0)), round(60 * rule["max"]))
            case "shifts":
                planned = [each for day in range(self._length) for each in by_day[day]]
                model.add(sum(each.is_worked for each in planned if each.tags[0] in rule["shifts"]) <= rule["max"])

    def _limit_runs(self, rule: Json, line: list[Any]) -> None:
        for length in range(1, rule.get("min", 1)):
            for first in range(1, len(line) - length):
                run = line[first : first + length]
                self.model.add_bool_or([line[first - 1], *(~each for each in run), line[first + length]])
        for first in range(len(line) - rule.get("max", len(line))):
            self.model.add_bool_or(~each for each in line[first : first + rule["max"] + 1])

    def _spans(self, per: str | int) -> list[range]:
        if isinstance(per, int):
            return [range(first, first + per) for first in range(1 - per, self._length)]
        return [range(self._length)] if per == "plan" else [range(day, day + 7) for day in range(0, self._length, 7)]
