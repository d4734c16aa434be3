"""A hand-written CP-SAT model of the generated ward, with all of its rules and costs.

It takes the totals that `balance` shares out as given, which makes each square a few linear inequalities.
"""

from collections import defaultdict
from datetime import date, datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from ortools.sat.python import cp_model

from benchmarks.templates.workplace_generator import DAYS, FIRST, WARD_PLACES, WARD_TYPES, Json

_KINDS = {kind["id"]: kind for kind in WARD_TYPES}
_DAY_KINDS = ("early", "late", "long")
_PAST = range(-31, 0)
_SATURDAYS = [day for day in range(-31, DAYS) if (FIRST + timedelta(day)).weekday() == 5]
_CENTS, _OPEN_PLACE = 100, 1_000_000


class WardPeer:
    def __init__(self, data: Json) -> None:
        self.model, self._data, self._costs = cp_model.CpModel(), data, list[Any]()
        self._zone = ZoneInfo(data["zone"])
        self._people = {person["id"]: person for person in data["people"]}
        self._works: dict[tuple[str, int, str], Any] = defaultdict(int)
        self._weekends: dict[str, dict[int, Any]] = {}
        for row in data["history"]:
            self._works[row["person"], _number(row["start"][:10]), row["tags"][0]] = 1
        for person in data["people"]:
            self._add_person(person)
        for day in range(DAYS):
            for kind in _KINDS:
                self._add_shift(day, kind)
        self._add_wishes()
        self._share_out()
        self.model.minimize(sum(self._costs))

    def solution(self, solver: cp_model.CpSolver) -> Json:
        shifts = {f"{FIRST + timedelta(day)}-{kind}-w0": (day, kind) for day in range(DAYS) for kind in _KINDS}
        return {
            "works": {
                person: {shift: bool(solver.value(self._works[person, *key])) for shift, key in shifts.items()}
                for person in self._people
            }
        }

    def _hour(self, day: int, clock: str = "00:00") -> float:
        return datetime.fromisoformat(f"{FIRST + timedelta(day)}T{clock}").replace(tzinfo=self._zone).timestamp() / 3600

    def _times(self, day: int, kind: str) -> tuple[float, float]:
        return self._hour(day, _KINDS[kind]["start"]), self._hour(day + (kind == "night"), _KINDS[kind]["end"])

    def _slack(self, weight: float, *at_least: Any) -> None:
        slack = self.model.new_int_var(0, 100_000, "")
        for each in at_least:
            self.model.add(slack >= each)
        self._costs.append(round(weight * _CENTS) * slack)

    def _add_person(self, person: Json) -> None:
        model, name, leave = self.model, person["id"], _leave(person)
        on: dict[int, Any] = {day: sum(self._works[name, day, kind] for kind in _KINDS) for day in _PAST}
        for day in range(DAYS):
            for kind in _KINDS:
                is_barred = kind == "night" and ("no-nights" in person["tags"] or day + 1 in leave)
                if day not in leave and not is_barred:
                    self._works[name, day, kind] = model.new_bool_var("")
            on[day] = model.new_bool_var("")
            model.add(on[day] == sum(self._works[name, day, kind] for kind in _KINDS))
        nights = {day: self._works[name, day, "night"] for day in on}
        halves = {day: sum(round(2 * _KINDS[k]["hours"]) * self._works[name, day, k] for k in _KINDS) for day in on}
        for day in range(DAYS):
            by_day = sum(self._works[name, day, kind] for kind in _DAY_KINDS)
            model.add(
                self._works[name, day - 1, "late"] + sum(self._works[name, day, k] for k in ("early", "long")) <= 1
            )
            model.add(nights[day - 1] + by_day <= 1)
            model.add(nights[day - 2] + by_day <= 1)
            for kind in _DAY_KINDS:
                if self._times(day, kind)[0] - self._times(day - 3, "night")[1] < 48:
                    model.add(nights[day - 3] + self._works[name, day, kind] <= 1)
            model.add(sum(nights[each] for each in range(day - 4, day + 1)) <= 4)
            model.add(sum(on[each] for each in range(day - 5, day + 1)) <= 5)
            model.add(sum(halves[each] for each in range(day - 6, day + 1)) <= 96)
            if day > 1 or "agency" not in person["tags"]:
                self._slack(20, nights[day - 1] - nights[day - 2] - nights[day])
        self._add_weekly_rest(name)
        self._add_weekends(person, on)
        total = sum(halves[day] for day in range(DAYS))
        if "wage" in person:
            self._costs.append(round(0.05 * person["wage"] * _CENTS) * total)
        else:
            due = round(100 * person["contract"] * (DAYS / 7 - bool(leave)))
            self._slack(0.05, 50 * total - due - 1200, due - 1200 - 50 * total)

    def _add_weekly_rest(self, name: str) -> None:
        times = {(day, kind): self._times(day, kind) for day in range(-8, DAYS) for kind in _KINDS}
        for monday in range(-FIRST.weekday(), DAYS, 7):
            first, last, rests = self._hour(monday), self._hour(monday + 7), []
            for start in {first, *(end for _, end in times.values() if first < end <= last - 35)}:
                rests.append(self.model.new_bool_var(""))
                for key, (begins, ends) in times.items():
                    if begins < start + 35 and start < ends:
                        self.model.add(rests[-1] + self._works[name, *key] <= 1)
            self.model.add_bool_or(rests)

    def _add_weekends(self, person: Json, on: dict[int, Any]) -> None:
        worked = self._weekends[person["id"]] = {}
        for number, saturday in enumerate(_SATURDAYS):
            days = [on[day] for day in (saturday, saturday + 1) if day < DAYS]
            if saturday < 0:
                worked[saturday] = max(days)
                continue
            worked[saturday] = self.model.new_bool_var("")
            self.model.add_max_equality(worked[saturday], days)
            if len(days) == 2:
                self._costs.append(10 * _CENTS * (2 * worked[saturday] - sum(days)))
            if "agency" not in person["tags"]:
                self.model.add(sum(worked[each] for each in _SATURDAYS[number - 3 : number + 1]) <= 2)

    def _add_shift(self, day: int, kind: str) -> None:
        def staffed(tag: str) -> Any:
            return sum(self._works[name, day, kind] for name, person in self._people.items() if tag in person["tags"])

        self.model.add(staffed("w0") <= WARD_PLACES[kind] + 1)
        self._slack(_OPEN_PLACE, WARD_PLACES[kind] - staffed("w0"))
        self.model.add(staffed("rn") >= 2)
        if kind in ("long", "night"):
            self.model.add(staffed("charge") >= 1)
            self.model.add(staffed("iv") >= 2)
        for rule in self._data["rules"]:
            if rule["rule"] in ("with", "apart"):
                own = sum(self._works[name, day, kind] for name in rule["people"])
                beside = sum(self._works[name, day, kind] for name in rule.get("beside", ()))
                self.model.add(own <= (beside if rule["rule"] == "with" else 1))

    def _add_wishes(self) -> None:
        for rule in self._data["rules"]:
            if rule.get("name") == "days off":
                worked = sum(self._works[rule["people"][0], _number(rule["days"]), kind] for kind in _KINDS)
                self._costs.append(rule["weight"] * _CENTS * worked)

    def _share_out(self) -> None:
        staff = [person for person in self._people.values() if "agency" not in person["tags"]]
        nights = {
            each["id"]: {day: self._works[each["id"], day, "night"] for day in range(-31, DAYS)}
            for each in staff
            if "no-nights" not in each["tags"]
        }
        self._add_squares(nights, WARD_PLACES["night"] * DAYS, range(DAYS))
        days = [day for saturday in _SATURDAYS for day in (saturday, saturday + 1) if 0 <= day < DAYS]
        weekends = {each["id"]: self._weekends[each["id"]] for each in staff}
        self._add_squares(weekends, sum(WARD_PLACES.values()) * sum(day >= 0 for day in _SATURDAYS), days)

    def _add_squares(self, worked: dict[str, dict[int, Any]], total: int, days: Any) -> None:
        past = {name: sum(own[day] for day in own if day < 0) for name, own in worked.items()}
        shares = {name: self._people[name]["share"] for name in worked}
        weights = {name: share * len(set(days) - set(_leave(self._people[name]))) for name, share in shares.items()}
        for name, own in worked.items():
            target = sum(past.values()) * shares[name] / sum(shares.values()) - past[name]
            target += total * weights[name] / sum(weights.values())
            count = sum(own[day] for day in own if day >= 0)
            squares = [round(4 * _CENTS * (n - target) ** 2) for n in range(16)]
            self._slack(1 / _CENTS, *(squares[n] + (squares[n + 1] - squares[n]) * (count - n) for n in range(15)))


def _number(day: str) -> int:
    return (date.fromisoformat(day) - FIRST).days


def _leave(person: Json) -> list[int]:
    return [day for each in person.get("leave", ()) for day in range(_number(each["from"]), _number(each["to"]) + 1)]
