"""The kinds of rule that a roster takes, and their keys."""

from typing import Any, ClassVar

from marshmallow import ValidationError, validate

from schemas.fields import Choice, Either, Integer, about
from schemas.templates.roster.times import Hours, StartAndEnd, spoken
from schemas.templates.rules import RuleSchema, Selector

MOST_DAYS = 1_100


def count(description: str, **options: Any) -> Integer:
    return Integer(validate=validate.Range(min=0, max=100_000), **about(description), **options)


def _per() -> Either:
    days = Integer(validate=validate.Range(min=1, max=MOST_DAYS))
    return Either(
        '"plan", "week" or a number of days',
        {str: Choice(["plan", "week"]), float: days},
        **about("`plan`, `week`, or n for every n days running."),
    )


class _OnPeople(RuleSchema):
    scopes: ClassVar[tuple[str, ...]] = ("people", "shifts")


class _Limited(_OnPeople):
    @classmethod
    def check(cls, settings: dict[str, Any]) -> None:
        if "min" not in settings and "max" not in settings:
            raise ValidationError('Needs "min", "max" or both.')


class _Cover(RuleSchema):
    """Places short of each shift's `min`. By default it has weight 1, at priority 1."""

    kind = "cover"
    scopes = ("shifts",)


class _Mix(_Limited):
    """How many of the selected people work each shift."""

    kind = "mix"
    min = count("The fewest of them on a shift.")
    max = count("The most of them on a shift.")


class _Wish(_OnPeople):
    during = StartAndEnd(**about("`[start, end)`: narrows the shifts to those that overlap it."))


class _Avoid(_Wish):
    """Shifts worked."""

    kind = "avoid"


class _Want(_Wish):
    """Shifts not worked."""

    kind = "want"


class _Rest(_OnPeople):
    """Pairs of a person's shifts that are too close."""

    kind = "rest"
    hours = Hours(required=True, **about("The least time from the end of one shift to the start of another."))


class _NotAfter(_OnPeople):
    """Pairs of a shift in `first` and one in `then` on the next day."""

    kind = "not_after"
    first = Selector(required=True, **about("Ids or tags of shifts."))
    then = Selector(required=True, **about("Ids or tags of shifts."))


class _Hours(_Limited):
    """Each person's paid hours outside the limits."""

    kind = "hours"
    min = Hours(**about("The fewest in a span that the plan does not cut."))
    max = Hours(**about("The most in a span."))
    per = _per()

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Any:
        if "min" in loaded and "max" in loaded and loaded["min"] > loaded["max"]:
            raise ValidationError({"min": f'Must not be above "max", which is {spoken(loaded["max"])}.'})
        return super().build(loaded)


class _Shifts(_Limited):
    """Each person's shifts outside the limits."""

    kind = "shifts"
    min = count("The fewest in a span that the plan does not cut.")
    max = count("The most in a span.")
    per = _per()


class _Run(_Limited):
    min = count("The fewest days in a run that touches neither the first day nor the last.")
    max = count("The most days in a run.")


class _WorkRun(_Run):
    """Days by which each run of working days is too short or too long."""

    kind = "work_run"


class _OffRun(_Run):
    """Days by which each run of days off is too short or too long."""

    kind = "off_run"


class _Weekends(_OnPeople):
    """Each person's weekends with work beyond the limit."""

    kind = "weekends"
    max = count("The most in the plan.", required=True)


class _WholeWeekends(_OnPeople):
    """Weekends in the plan with just one day worked."""

    kind = "whole_weekends"


class _Fair(_OnPeople):
    """The largest total less the smallest, with history, each divided by `share` and rounded down."""

    kind = "fair"
    of = Choice(["hours", "shifts"], **about("What is totalled. `hours` by default."))
    max = count("The difference that is free. 0 by default.")


KINDS: list[type[RuleSchema]] = [
    *(_Cover, _Mix, _Avoid, _Want, _Rest, _NotAfter, _Hours, _Shifts),
    *(_WorkRun, _OffRun, _Weekends, _WholeWeekends, _Fair),
]
