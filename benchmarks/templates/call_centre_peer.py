"""A hand-written CP-SAT model of the generated call centre. Times are half hours from 08:00.

Each step of an agent's day has Booleans for starting, being on shift, and having lunch. One Boolean for each start and
length is tighter, but CP-SAT finds no plan with it in 30 seconds.
"""

from datetime import date, timedelta
from typing import Any

from ortools.sat.python import cp_model

from benchmarks.templates.workplace_generator import Json

_STEPS, _EVENING = 28, 20
_LAST_START, _SHORTEST, _LONGEST, _LONGEST_WITHOUT_LUNCH = 20, 8, 18, 12
_WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
_OPEN_PLACE = 100_000


class CallCentrePeer:
    def __init__(self, data: Json) -> None:
        self.model, self._data = cp_model.CpModel(), data
        self._on_shift: dict[tuple[str, int], list[Any]] = {}
        self._present: dict[tuple[str, int], list[Any]] = {}
        costs = [self._add_agent(agent) for agent in data["people"]]
        for curve in data["demand"]:
            agents = [each["id"] for each in data["people"] if set(curve.get("needs", ())) <= set(each["tags"])]
            for day in {"Mon-Fri": range(5), "Sat-Sun": range(5, 7)}.get(curve.get("days"), range(7)):
                for step, least in enumerate(curve["min"]):
                    short = self.model.new_int_var(0, least, "")
                    self.model.add(short + sum(self._present[agent, day][step] for agent in agents) >= least)
                    costs.append(_OPEN_PLACE * short)
        self.model.minimize(sum(costs))

    def solution(self, solver: cp_model.CpSolver) -> Json:
        works: Json = {agent["id"]: {} for agent in self._data["people"]}
        for (agent, day), on_shift in self._on_shift.items():
            steps = [step for step, each in enumerate(on_shift) if solver.value(each)]
            words = [f"{_clock(steps[0])}-{_clock(steps[-1] + 1)}"] if steps else []
            words += [f"break {_clock(step)}" for step in steps if not solver.value(self._present[agent, day][step])]
            works[agent][f"{date.fromisoformat(self._data['from']) + timedelta(day)}-phones"] = " ".join(words) or None
        return {"works": works}

    def _add_agent(self, agent: Json) -> Any:
        """Returns their pay, in eighths."""
        name, rules = agent["id"], self._data["rules"]
        day_off = next(_WEEKDAYS.index(rule["days"]) for rule in rules if rule.get("people") == [name])
        worked = [self._add_day((name, day)) for day in range(7)]
        self.model.add(worked[day_off] == 0)
        self.model.add(sum(worked) <= 5)
        for day in range(6):  # 11 hours' rest
            evening, morning = self._on_shift[name, day], self._on_shift[name, day + 1]
            for step in (0, 1):
                self.model.add_at_most_one(evening[_STEPS - 2 + step], morning[step])
        limits = next(rule for rule in rules if rule.get("people") == agent["tags"][:1])
        present = [(step, each) for day in range(7) for step, each in enumerate(self._present[name, day])]
        self.model.add_linear_constraint(sum(each for _, each in present), 2 * limits["min"], 2 * limits["max"])
        return agent["wage"] * sum((5 if step >= _EVENING else 4) * each for step, each in present)

    def _add_day(self, key: tuple[str, int]) -> Any:
        """Returns whether it is worked."""
        model, steps = self.model, range(_STEPS)
        on_shift, present = ([model.new_bool_var("") for _ in steps] for _ in range(2))
        starts = [model.new_bool_var("") for _ in range(_LAST_START + 1)]
        self._on_shift[key], self._present[key], is_long = on_shift, present, model.new_bool_var("")
        model.add_at_most_one(starts)
        for step in steps:
            within = [sum(starts[max(0, step - length + 1) : step + 1]) for length in range(_LONGEST + 1)]
            model.add(within[_SHORTEST] <= on_shift[step])
            model.add(on_shift[step] <= within[_LONGEST])
            model.add(on_shift[step] <= (on_shift[step - 1] if step else 0) + within[1])
            model.add_implication(present[step], on_shift[step])
            model.add(on_shift[step] - present[step] <= within[11] - within[6])  # 3 to 5 hours after the start
        model.add(sum(on_shift) - sum(present) == is_long)
        model.add(sum(on_shift) <= _LONGEST_WITHOUT_LUNCH * sum(starts) + (_LONGEST - _LONGEST_WITHOUT_LUNCH) * is_long)
        model.add(sum(on_shift) >= (_LONGEST_WITHOUT_LUNCH + 1) * is_long)
        return sum(starts)


def _clock(step: int) -> str:
    return f"{8 + step // 2:02}:{step % 2 * 30:02}"
