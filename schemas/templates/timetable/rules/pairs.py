"""Rules on every two meetings of a lesson, or of a set of lessons."""

from typing import Any

from marshmallow import ValidationError, validate

from schemas.fields import Flag, Integer, about
from schemas.templates.builder import Figure
from schemas.templates.rules import Rule
from schemas.templates.spellings import spelling_key
from schemas.templates.timetable.diaries import is_about_sets
from schemas.templates.timetable.fields import Count
from schemas.templates.timetable.phrases import (
    BOTH_MEETINGS,
    LENGTH,
    OTHER_LENGTH,
    OTHER_TIME,
    ROOM,
    TIME,
    counted,
    each_meeting,
    ids,
)
from schemas.templates.timetable.records import Lesson
from schemas.templates.timetable.rules.rule import OnSets, Unit
from schemas.templates.timetable.shared_model import SharedModel


class Spread(OnSets):
    """Pairs of meetings that are too few days apart."""

    kind = "spread"
    apart = Integer(validate=validate.Range(min=1), **about("The least distance in days. 1 by default."))
    unit = Unit()

    @classmethod
    def write(cls, rule: Rule, model: SharedModel) -> None:
        units, sets = model.school.units_for(rule), _sets(rule, model)
        number, apart = model.unit_numbers(units), min(rule.settings.get("apart", 1), len(units))
        how = "on the same day" if apart == 1 else f"under {apart} days apart"
        if _unit(rule) != "day":
            how = "in the same window" if apart == 1 else f"under {apart} windows apart"
        if rule.is_hard:
            # Each meeting claims its own day and the next ones, so two that are too close claim one twice.
            day, claims = number(TIME), ""
            if apart > 1:
                day, claims = f"{day} + later", f" for later in range({apart})"
            each, lessons, spoken = _each_set(rule, model, sets)
            holds = f"all_different({day} for {each_meeting(lessons)}{claims} if {number(TIME)} >= 0)"
            model.builder.measure(rule, holds=holds, for_=each, message=f"Two meetings of {spoken} are {how}")
        elif rule.settings.get("pooled") and _unit(rule) == "day":
            cls._count_by_day(rule, model, model.listed(rule.kind, sets[0]), apart, how)
        elif is_about_sets(rule):
            holds = f"not abs({number(TIME)} - {number(OTHER_TIME)}) < {apart}"
            each = _each_pair(rule, model, sets)
            model.builder.measure(rule, holds=holds, for_=each, message=f"{BOTH_MEETINGS} are {how}")
        else:
            listed = model.listed(rule.kind, [lesson for [lesson] in sets])
            model.builder.measure(
                rule,
                holds=f"not abs({number(TIME)} - {number('time[lesson, other_meeting]')}) < {apart}",
                for_=f"lesson in {listed} for meeting, other_meeting in combinations(meetings[lesson], 2)",
                message=f"Meetings {{meeting}} and {{other_meeting}} of {{lesson}} are {how}",
            )

    @staticmethod
    def _count_by_day(rule: Rule, model: SharedModel, listed: str, apart: int, how: str) -> None:
        """A pool may be large, so its pairs are counted and not listed."""
        count = f"sum({TIME}.day == day for {each_meeting(listed)})"
        held = model.builder.define("meetings_on", count, for_="day in days")
        soon = f"sum({held}[other] for other in days[number + 1 : number + {apart}])"
        model.builder.measure(
            rule,
            amount=f"{held}[day] * max(0, {held}[day] - 1) // 2 + {held}[day] * {soon}",
            for_=f"number, day in enumerate(days) for lessons in [{listed}]",
            message=f"Meetings of these lessons are {how}, counting from {{day}}",
        )


class Adjacent(OnSets):
    """Pairs of meetings that are on one day, but not one right after the other."""

    kind = "adjacent"
    unit = Unit()

    @classmethod
    def write(cls, rule: Rule, model: SharedModel) -> None:
        number = model.unit_numbers(model.school.units_for(rule))
        model.builder.measure(
            rule,
            holds=f"not {number(TIME)} - {number(OTHER_TIME)} == 0 or {_are_adjacent(model)}",
            for_=_each_pair(rule, model, _sets(rule, model)),
            message=f"{BOTH_MEETINGS} share a {'day' if _unit(rule) == 'day' else 'window'}, but are not adjacent",
        )


class Distance(OnSets):
    """How far each pair of meetings lies outside the least and the most distance."""

    kind = "distance"
    min = Count("The least.")
    max = Count("The most.")
    unit = Unit('"day", which is the default, a tag of windows, or "period" for those between two meetings of one day.')

    @classmethod
    def check(cls, settings: dict[str, Any]) -> None:
        super().check(settings)
        if "min" not in settings and "max" not in settings:
            raise ValidationError('Needs a "min" or a "max".')

    @classmethod
    def write(cls, rule: Rule, model: SharedModel) -> None:
        each = _each_pair(rule, model, _sets(rule, model))
        if _unit(rule) == "period":
            lead = f"{OTHER_TIME}.period - {TIME}.period"
            distance = f"({lead} - {LENGTH} if {lead} >= 0 else -({lead}) - {OTHER_LENGTH})"
            applies, noun = f"{TIME}.day_number == {OTHER_TIME}.day_number and ", "period(s)"
        else:
            number = model.unit_numbers(model.school.units_for(rule))
            distance = f"abs({number(TIME)} - {number(OTHER_TIME)})"
            applies, noun = "", "day(s)" if _unit(rule) == "day" else "window(s)"
        for key, excess, word in (("min", "{} - actual", "under"), ("max", "actual - {}", "over")):
            if key in rule.settings:
                amount = excess.format(rule.settings[key])
                is_outside = f"{applies}{amount} > 0"
                measured = f"{BOTH_MEETINGS} are {{actual}} {noun} apart, {{excess}} {word} {{limit}}"
                model.builder.measure(
                    rule,
                    amount=f"max(0, {amount}) if {is_outside} else 0",
                    holds=f"not ({is_outside})",
                    for_=each,
                    message=f"{BOTH_MEETINGS} are {word} {counted(rule.settings[key], noun)} apart",
                    figure=Figure(actual=distance, limit=rule.settings[key], message=measured),
                )


class SameRoom(OnSets):
    """Rooms beyond the first."""

    kind = "same_room"
    if_adjacent = Flag(**about("Counts the pairs of meetings that follow one another at once in different rooms."))

    @classmethod
    def write(cls, rule: Rule, model: SharedModel) -> None:
        housed = ([lesson for lesson in each if lesson in model.rooms] for each in model.school.sets_for(rule))
        if not (sets := [each for each in housed if each]):
            model.builder.selects_nothing(rule)
        if rule.settings.get("if_adjacent"):
            other = "room[other_lesson, other_meeting]"
            model.builder.measure(
                rule,
                holds=f"{ROOM} is None or {other} is None or {ROOM} == {other} or not ({_are_adjacent(model)})",
                for_=_each_pair(rule, model, sets),
                message=f"{BOTH_MEETINGS} are adjacent, but in different rooms",
            )
            return
        each, lessons, spoken = _each_set(rule, model, sets)
        model.builder.measure(
            rule,
            amount=f"max(0, count_distinct({ROOM} for {each_meeting(lessons)} if {ROOM} is not None) - 1)",
            for_=each,
            message=f"The meetings of {spoken} are in more than one room",
        )


def _unit(rule: Rule) -> str:
    return spelling_key(rule.settings.get("unit", "day"))


def _sets(rule: Rule, model: SharedModel) -> list[list[Lesson]]:
    if not any(sets := model.school.sets_for(rule)):
        model.builder.selects_nothing(rule)
    return sets


def _each_set(rule: Rule, model: SharedModel, sets: list[list[Lesson]]) -> tuple[str | None, str, str]:
    """The `for` that goes through the sets, the current one's lessons, and what a message calls them."""
    if "sets" in rule.settings:
        return f"lessons in {_stored(rule, model, sets)}", "lessons", "{lessons}"
    listed = model.listed(rule.kind, [lesson for each in sets for lesson in each])
    if rule.settings.get("pooled"):
        return None, listed, "these lessons"
    return f"lesson in {listed} if len(meetings[lesson]) > 1", "[lesson]", "{lesson}"


def _each_pair(rule: Rule, model: SharedModel, sets: list[list[Lesson]]) -> str:
    meetings = f"[[lesson, meeting] for {each_meeting('own')}]"
    pairs = f"[one + other for own in {_stored(rule, model, sets)} for one, other in combinations({meetings}, 2)]"
    return f"lesson, meeting, other_lesson, other_meeting in {pairs}"


def _stored(rule: Rule, model: SharedModel, sets: list[list[Lesson]]) -> str:
    return model.builder.store(f"{rule.kind}_sets", [ids(each) for each in sets])


def _are_adjacent(model: SharedModel) -> str:
    position = model.positions()
    return f"{position}[{OTHER_TIME}] - {position}[{TIME}] in ({LENGTH}, -{OTHER_LENGTH})"
