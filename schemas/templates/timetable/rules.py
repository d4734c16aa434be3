"""The keys of each kind of rule."""

from typing import Any, ClassVar

from marshmallow import ValidationError, validate

from schemas.fields import Choice, Flag, Integer, ListOf, about
from schemas.templates.records import Identifier
from schemas.templates.rules import RuleSchema, Selector


class Times(ListOf):
    def __init__(self, meaning: str) -> None:
        super().__init__(Identifier(), **about(f'{meaning} Each is written "Mon:3", "Mon" or "*:3".'))


def _limit(meaning: str, **options: Any) -> Integer:
    return Integer(validate=validate.Range(min=0, max=10**6), **options, **about(meaning))


class _OnLessons(RuleSchema):
    scopes: ClassVar[tuple[str, ...]] = ("lessons", "teachers", "groups")


class Placed(_OnLessons):
    """Periods of unplaced meetings, which other rules ignore. It is hard by default."""

    kind = "placed"


class Clash(_OnLessons):
    """Meetings beyond the first, per period and teacher, pupil or room. It is hard by default."""

    kind = "clash"
    scopes = (*_OnLessons.scopes, "rooms")


class _OnTimesOrRooms(_OnLessons):
    times = Times("Give these or rooms.")
    rooms = Selector(**about("Their ids or tags. Give these or times."))

    @classmethod
    def check(cls, settings: dict[str, Any]) -> None:
        if ("times" in settings) == ("rooms" in settings):
            raise ValidationError('Needs either "times" or "rooms".')


class Avoid(_OnTimesOrRooms):
    """Periods taught inside some times or rooms."""

    kind = "avoid"


class Only(_OnTimesOrRooms):
    """Periods taught outside some times or rooms."""

    kind = "only"


class Spread(_OnLessons):
    """Pairs of a lesson's meetings that are too few days apart."""

    kind = "spread"
    apart = Integer(validate=validate.Range(min=1), **about("The least distance in days. 1 by default."))
    pooled = Flag(**about("Pairs of all the selected lessons' meetings count."))


class SameRoom(_OnLessons):
    """Each lesson's rooms beyond the first."""

    kind = "same_room"


class _OnPeople(_OnLessons):
    @classmethod
    def check(cls, settings: dict[str, Any]) -> None:
        if ("teachers" in settings) == ("groups" in settings):
            raise ValidationError('Needs either "teachers" or "groups": a list of ids and tags, or "all".')


class _WithinLimits(_OnPeople):
    min = _limit("The least.")
    max = _limit("The most.")

    @classmethod
    def check(cls, settings: dict[str, Any]) -> None:
        super().check(settings)
        if "min" not in settings and "max" not in settings:
            raise ValidationError('Needs a "min" or a "max".')


class Load(_WithinLimits):
    """Each teacher's or pupil's periods within some times, on each day on which they have any."""

    kind = "load"
    times = Times("The times that count. All by default.")


class Days(_WithinLimits):
    """The days on which each teacher or pupil has a meeting."""

    kind = "days"


class Run(_OnPeople):
    """Each teacher's or pupil's periods in each stretch with no free period or break."""

    kind = "run"
    max = _limit("The longest stretch.", required=True)


class Gaps(_OnPeople):
    """Each teacher's or pupil's free periods between a day's meetings. Closed and unavailable ones do not count."""

    kind = "gaps"
    max = _limit("The most. 0 by default.")
    per = Choice(["week", "day"], **about('What "max" applies to. The week by default.'))
    from_first = Flag(**about("Free periods before the day's first meeting count too."))


class _OnNeighbours(RuleSchema):
    lessons = ListOf(
        Identifier(),
        required=True,
        validate=validate.Length(min=2, error="Needs at least two lessons."),
        **about("Ids in order, of equal count. Neighbours are compared, kth meeting with kth."),
    )


class Together(_OnNeighbours):
    """Meetings that do not start with their neighbour's."""

    kind = "together"


class Consecutive(_OnNeighbours):
    """Meetings that do not start right after their neighbour's, with no break or night between."""

    kind = "consecutive"


class Ordered(_OnNeighbours):
    """Meetings that do not start after the end of their neighbour's."""

    kind = "ordered"


RULE_SCHEMAS = (Placed, Clash, Avoid, Only, Spread, Load, Run, Days, Gaps, Together, Consecutive, Ordered, SameRoom)
