"""Rules on consecutive days: `work_run` and `off_run`.

Runs are written day by day, not with `runs()`, so that a violation or a waiver can say where.
"""

from abc import abstractmethod
from datetime import date
from typing import ClassVar

from schemas.templates.builder import Json
from schemas.templates.moments import DAY
from schemas.templates.roster.builder import RosterBuilder, counted
from schemas.templates.roster.records import Person, Scope, count_field
from schemas.templates.roster.rules.kind import LimitRule
from schemas.templates.roster.worked import Worked
from schemas.templates.rules import Rule


class _Days:
    """The expressions for a rule's days: `lead` of history, then the plan's."""

    def __init__(self, roster: RosterBuilder, scope: Scope, lead: int) -> None:
        self.roster, self.scope, self.lead = roster, scope, lead
        self.all, self.on_duty = roster.days(scope, lead), roster.on_duty(scope, lead)
        self.run = f"{self.all}[day.n : day.n + length]"
        self.before, self.after = f"{self.all}[day.n - 1]", f"{self.all}[day.n + length]"

    def window(self, most: int) -> str:
        return f"{self.all}[day.n - {most} : day.n + 1]"

    def each_window(self, most: int) -> str:
        """By its last day, which is in the plan."""
        return f"person in {self.roster.people(self.scope)} for day in {self.all}[{max(self.lead, most)}:]"

    def each_short_run(self, least: int) -> str:
        """By its first day and its length. The day after it is in the plan."""
        loop = f"person in {self.roster.people(self.scope)} for day in {self.all}[1:]"
        loop += f" for length in range(1, min({least}, len({self.all}) - day.n))"
        return f"{loop} if day.n + length >= {self.lead}" if self.lead else loop


class _Run(LimitRule):
    is_of_work: ClassVar[bool]
    phrase: ClassVar[str]

    min = count_field("The fewest days in a run whose beginning and end are known.")
    max = count_field("The most days in a run.")

    @classmethod
    def write(cls, roster: RosterBuilder, rule: Rule, scope: Scope) -> None:
        lead = roster.once("lead of runs", lambda: _lead(roster))
        length = len(roster.plan.days(lead))
        if (most := rule.settings.get("max", length)) < length:
            roster.reserve(len(scope.people) * length * most, rule.pointer)
            cls.write_max(rule, _Days(roster, scope, lead), most)
        if (least := rule.settings.get("min", 0)) > 1:
            roster.reserve(len(scope.people) * length * min(least, length) ** 2 // 2, rule.pointer)
            cls.write_min(rule, _Days(roster, scope, lead), least)

    @classmethod
    def figure(cls, worked: Worked, rule: Rule, scope: Scope, person: Person, violation: Json) -> Json:
        if length := violation["at"].get("length"):
            message = f"{cls.phrase}, from {{day}}, {{excess}} fewer than {{limit}}"
            return {"actual": length, "limit": rule.settings["min"], "message": message}
        plan, days = worked.plan, {period.day for period in worked.with_history(person, scope)}
        first = last = date.fromisoformat(violation["at"]["day"])
        known = min(plan.first, plan.history.first_day.get(person, plan.first))
        while first > known and (first - DAY in days) == cls.is_of_work:
            first -= DAY
        message = f"{cls.phrase}, up to {{day}}, {{excess}} more than {{limit}}"
        return {"actual": (last - first).days + 1, "limit": rule.settings["max"], "message": message}

    @classmethod
    @abstractmethod
    def write_max(cls, rule: Rule, days: _Days, most: int) -> None:
        """An instance for each day of the plan that could be one too many."""

    @classmethod
    @abstractmethod
    def write_min(cls, rule: Rule, days: _Days, least: int) -> None:
        """An instance for each run that would be too short."""


class WorkRun(_Run):
    """Days by which each run of working days is too short or too long."""

    kind, is_of_work, phrase = "work_run", True, "{person} works {actual} day(s) in a row"

    @classmethod
    def write_max(cls, rule: Rule, days: _Days, most: int) -> None:
        window, loop = days.window(most), days.each_window(most)
        if days.scope.history:
            loop += f" if not all(person in each.past for each in {window})"
        days.roster.builder.measure(
            rule,
            holds=f"not all({days.on_duty}[person, each] for each in {window})",
            for_=loop,
            message=f"{{person}} works more than {counted(most, 'day')} in a row, up to {{day}}",
        )

    @classmethod
    def write_min(cls, rule: Rule, days: _Days, least: int) -> None:
        roster, on_duty, loop = days.roster, days.on_duty, days.each_short_run(least)
        if days.lead:  # without history, a run on the plan's first day may have begun earlier
            loop += f" if day.n > {days.lead} or {roster.first_known(days.lead)}.get(person, day.n + 1) <= day.n"
        if days.scope.history:  # one begun in history goes on only as far as the person can work
            is_stopped = f"{days.after}.id in {roster.closed_days(days.scope, days.lead)}.get(person, [])"
            loop += f" if not ({is_stopped} and any(person in each.past for each in {days.run}))"
        happens = f"not {on_duty}[person, {days.before}] and not {on_duty}[person, {days.after}]"
        happens += f" and all({on_duty}[person, each] for each in {days.run})"
        message = f"{{person}} works fewer than {counted(least, 'day')} in a row, from {{day}}"
        amount = f"({least} - length) * ({happens})"
        roster.builder.measure(rule, amount=amount, holds=f"not ({happens})", for_=loop, message=message)


class OffRun(_Run):
    """Days by which each run of days off is too short or too long."""

    kind, is_of_work, phrase = "off_run", False, "{person} has {actual} day(s) off in a row"

    @classmethod
    def has_effect(cls, rule: Rule, scope: Scope) -> bool:
        return bool(scope.people and (scope.shifts or "max" in rule.settings))

    @classmethod
    def write_max(cls, rule: Rule, days: _Days, most: int) -> None:
        loop = days.each_window(most)
        if days.lead:
            loop += f" if {days.roster.first_known(days.lead)}.get(person, {days.lead}) <= day.n - {most}"
        days.roster.builder.measure(
            rule,
            holds=f"any({days.on_duty}[person, each] for each in {days.window(most)})",
            for_=loop,
            message=f"{{person}} has more than {counted(most, 'day')} off in a row, up to {{day}}",
        )

    @classmethod
    def write_min(cls, rule: Rule, days: _Days, least: int) -> None:
        on_duty, loop = days.on_duty, days.each_short_run(least)
        if days.scope.history:
            loop += f" if not (person in {days.before}.past and person in {days.after}.past)"
        happens = f"{on_duty}[person, {days.before}] and {on_duty}[person, {days.after}]"
        happens += f" and not any({on_duty}[person, each] for each in {days.run})"
        message = f"{{person}} has fewer than {counted(least, 'day')} off in a row, from {{day}}"
        amount = f"({least} - length) * ({happens})"
        days.roster.builder.measure(rule, amount=amount, holds=f"not ({happens})", for_=loop, message=message)


def _lead(roster: RosterBuilder) -> int:
    """The days before the plan that runs are followed into: to the day before all history, or as far as matters."""
    plan = roster.plan
    runs = [rule for rule in plan.rules if rule.kind in (WorkRun.kind, OffRun.kind)]
    reach = 1 + max(rule.settings.get(end, 0) for rule in runs for end in ("min", "max"))
    return min(reach, max([0, *((plan.first - day).days + 1 for day in plan.history.first_day.values())]))
