"""Rules that keep a figure within `min` and `max`, for each diary in each span of time."""

from typing import Any

from marshmallow import ValidationError

from schemas.fields import Flag, about
from schemas.templates.builder import Figure
from schemas.templates.records import Identifier
from schemas.templates.rules import Rule
from schemas.templates.spellings import spelling_key
from schemas.templates.timetable.diaries import Diaries
from schemas.templates.timetable.fields import Count
from schemas.templates.timetable.phrases import beyond, counted
from schemas.templates.timetable.rules.rule import OnDiaries
from schemas.templates.timetable.shared_model import SharedModel
from schemas.templates.timetable.week import NamedTimes

# For each `per`: the loop variable, and how a message ends.
_SPANS = {"period": ("time", " at {time}"), "day": ("day", " on {day}"), "week": ("", " in the week")}
_WINDOW = "window", " in {window}"


class Per(Identifier):
    def __init__(self, default: str) -> None:
        super().__init__(**about(f'"period", "day", "week" or a tag of windows. "{default}" by default.'))


class Ceiling(OnDiaries):
    max = Count("The most. 0 by default.")
    allowance = Count('So much excess over "max" is free, in all, for each teacher, pupil or set.')
    flat = Flag(**about("Each breach costs the weight once, however large it is."))


class Range(Ceiling):
    min = Count("The least.")
    max = Count("The most.")

    @classmethod
    def check(cls, settings: dict[str, Any]) -> None:
        super().check(settings)
        if "min" not in settings and "max" not in settings:
            raise ValidationError('Needs a "min" or a "max".')
        if "allowance" in settings and "max" not in settings:
            raise ValidationError({"allowance": 'Needs a "max".'})


class Limit:
    """Writes one such rule. The current `span` has its `times`, those by `units`, and the `starts` that touch them."""

    def __init__(self, rule: Rule, model: SharedModel, default_per: str) -> None:
        self._rule, self._model = rule, model
        self.diaries = Diaries(rule, model)
        per = rule.settings.get("per", default_per)
        self._variable, self._when = _SPANS.get(spelling_key(per), _WINDOW)
        self._when += " within the rule's times" if "times" in rule.settings else ""
        within = model.school.times_for(rule)
        self.units = model.school.units_for(rule)
        spans = [(name, times & within) for name, times in model.week.spans(per, f"{rule.pointer}/per")]
        spans = [(name, times) for name, times in spans if times or not self._variable]
        if not spans or not (within or rule.settings.get("min")):
            model.builder.selects_nothing(rule)
        self._spans = model.shared((*spans, None, *self.units), lambda: self._store(spans))
        self.span = self._variable or f"{self._spans}[0]"

    @property
    def unit_name(self) -> str:
        """A tag is the user's text, so it stays out of a message."""
        return "day(s)" if spelling_key(self._rule.settings.get("unit", "day")) == "day" else "window(s)"

    def write(self, figure: str, what: str, *, is_used: str | None = None) -> None:
        """With `is_used`, `min` binds only where that holds."""
        settings = self._rule.settings
        if least := settings.get("min"):
            floor = f"{least} * {is_used}" if is_used else least
            self._add(
                f"max(0, {floor} - actual)",
                f"actual >= {floor}",
                self._each_span(),
                f"has fewer than {counted(least, what)}{self._when}",
                (figure, least, f"has {{actual}} {what}{self._when}, {{excess}} fewer than {{limit}}"),
            )
        if "max" in settings or "min" not in settings:
            self.write_most(figure, what, f"has more than {counted(settings.get('max', 0), what)}")

    def write_most(self, figure: str, what: str, says: str) -> None:
        most = self._rule.settings.get("max", 0)
        if allowance := self._rule.settings.get("allowance"):
            excess = f"max(0, {figure} - {most})"
            figure = f"sum({excess} for {self._variable} in {self._spans})" if self._variable else excess
            measured = f"{says}, by {{actual}} in all, where {{limit}} is allowed"
            most, each, says = allowance, self.diaries.loop, f"{says}, by more than {allowance} in all"
        else:
            measured = f"has {{actual}} {what}{self._when}, {beyond(most)}"
            each, says = self._each_span(), f"{says}{self._when}"
        self._add(f"max(0, actual - {most})", f"actual <= {most}", each, says, (figure, most, measured))

    def _each_span(self) -> str:
        return self.diaries.loop + (f" for {self._variable} in {self._spans}" if self._variable else "")

    def _add(self, amount: str, holds: str, each: str, says: str, measured: tuple[str, int, str]) -> None:
        actual, limit, message = measured
        self._model.builder.measure(
            self._rule,
            amount=None if self._rule.settings.get("flat") else amount,
            holds=holds,
            for_=each,
            message=f"{self.diaries.spoken} {says}",
            figure=Figure(actual=actual, limit=limit, message=f"{self.diaries.spoken} {message}"),
        )

    def _store(self, spans: list[NamedTimes]) -> str:
        school = self._model.school
        school.spell_out(self._rule, sum(len(self.units) + times.bit_count() * school.longest for _, times in spans))
        return self._model.builder.store("spans", [self._record(name, times) for name, times in spans])

    def _record(self, name: Any, times: int) -> dict[str, Any]:
        week = self._model.week
        return {
            "id": name,
            "times": week.listed(times),
            "units": [week.listed(times & unit) for _, unit in self.units if times & unit],
            "starts": week.starts_touching(times, self._model.school.longest),
        }
