"""What `data` may hold."""

from itertools import pairwise
from typing import Any

from marshmallow import ValidationError, validate

from schemas.fields import Choice, Either, Field, ListOf, Number, ObjectOf, Text, about, refuse
from schemas.strict import Object, StrictSchema
from schemas.templates.clock import ClockSchema, Duration, Time
from schemas.templates.lags import LagSchema
from schemas.templates.records import Identifier, Records, RecordSchema
from schemas.templates.routes.records import Break, Lag, Place, Span, Vehicle, Visit
from schemas.templates.routes.rules import KINDS
from schemas.templates.rules import Rules, Selector

_LARGEST_AMOUNT = 10**12


def _amount(least: float = 0, **options: Any) -> Number:
    return Number(validate=validate.Range(min=least, max=_LARGEST_AMOUNT), **options)


def _amounts(least: float, description: str, **options: Any) -> Either:
    by_type: dict[type, Field] = {float: _amount(least), list: ListOf(_amount(least)), dict: ObjectOf(_amount(least))}
    return Either("a number, or one for each kind of load", by_type, allow_none=True, **about(description), **options)


def _naming(key: str, description: str) -> dict[str, Any]:
    """The keyword arguments of a field that holds ids from that list."""
    return {"metadata": {"description": description, "x-ids": key}}


class _Span(ListOf):
    def __init__(self, **options: Any) -> None:
        super().__init__(Time(allow_none=True), **options)
        self.metadata = {"minItems": 2, "maxItems": 2, **self.metadata}
        self._ends = ListOf(Time(ends_day=True, allow_none=True))

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        if not isinstance(value, list) or len(value) != 2:
            refuse("[from, to]", value, " It needs just those two." if isinstance(value, list) else "")
        first, last = super()._deserialize(value)[0], self._ends._deserialize(value)[1]
        if last is not None and last < (first or 0):
            raise ValidationError("Must not end before it begins.")
        return first or 0, last


class _Spans(Either):
    """One `[from, to]`, or a list of them."""

    def __init__(self, description: str) -> None:
        self._one = _Span()
        super().__init__(
            "[from, to], or a list of those", {list: ListOf(self._one)}, allow_none=True, **about(description)
        )

    def alternatives(self) -> list[Field]:
        return [*super().alternatives(), self._one]

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        is_one = isinstance(value, list) and value and not any(isinstance(each, list) for each in value)
        return [self._one.deserialize(value)] if is_one else super()._deserialize(value)


class _Visits(Either):
    """One visit, or a list of them."""

    def __init__(self, item: Either, description: str) -> None:
        by_type = item.by_type | {list: ListOf(item)}
        super().__init__("a visit, or a list of them", by_type, allow_none=True, **_naming("visits", description))

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        loaded = super()._deserialize(value)
        return loaded if isinstance(loaded, list) else [loaded]


class _Matrix(ListOf):
    def __init__(self, description: str) -> None:
        entry = _amount(allow_none=True)
        super().__init__(ListOf(entry), allow_none=True, metadata={"description": description, "x-axes": "places"})

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> list[Any]:
        """A million entries are too many to read one by one, so that is done only to word a fault."""
        if isinstance(value, list) and all(map(self._is_sound, value)):
            return value
        return super()._deserialize(value)

    @staticmethod
    def _is_sound(row: Any) -> bool:
        if not isinstance(row, list) or not (types := set(map(type, row))) <= {int, float, type(None)}:
            return False
        numbers = [entry for entry in row if entry is not None] if type(None) in types else row
        return min(numbers, default=0) >= 0 and max(numbers, default=0) <= _LARGEST_AMOUNT


def _without_nulls(loaded: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in loaded.items() if value is not None}


class RoutesPlaceSchema(RecordSchema):
    makes = Place

    lat = Number(allow_none=True, validate=validate.Range(min=-90, max=90), **about("Degrees north."))
    lon = Number(allow_none=True, validate=validate.Range(min=-180, max=180), **about("Degrees east."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Any:
        if (loaded.get("lat") is None) != (loaded.get("lon") is None):
            raise ValidationError('Give both "lat" and "lon", or neither.')
        return super().build(loaded)


class RoutesTravelSchema(StrictSchema):
    distance = _Matrix("From each place to each, in the order of `places`. Null where there is no way.")
    duration = _Matrix("The same for times, which are rounded up. Without either matrix, travel is in straight lines.")
    unit = Choice(["minutes", "seconds"], allow_none=True, **about("Of `duration`, in a plan that counts minutes."))
    speed = Number(
        allow_none=True,
        validate=validate.Range(min=0.001, max=_LARGEST_AMOUNT),
        **about("Distance an hour, in a plan that counts minutes; km an hour for straight lines. 60 by default."),
    )

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Any:
        travel = _without_nulls(loaded)
        if "speed" in travel and "duration" in travel:
            raise ValidationError({"speed": 'Leave this out, since "duration" gives the times.'})
        if "unit" in travel and "duration" not in travel:
            raise ValidationError({"unit": 'This is the unit of "duration", which is not given.'})
        return travel


class RoutesBreakSchema(StrictSchema):
    duration = Duration(required=True, **about("How long it lasts."))
    window = _Span(required=True, **about("`[from, to]`. The whole break lies within it."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Break:
        duration, (first, last) = loaded["duration"], loaded["window"]
        if last is None or last - first < duration:
            found = "It has no end" if last is None else f"It is {last - first} long"
            raise ValidationError({"window": f"{found}, and must hold the whole break, which lasts {duration}."})
        return Break(duration, first, last - duration)


class RoutesVehicleSchema(RecordSchema):
    makes = Vehicle

    start = Identifier(
        required=True, allow_none=True, **_naming("places", "Where it sets out. Null for its first visit.")
    )
    end = Identifier(
        allow_none=True, **_naming("places", "Where it ends; `start` by default. Null for its last visit.")
    )
    hours = _Spans("When it may be out: `[from, to]`, or one for each day. At any time by default.")
    max_duration = Duration(allow_none=True, **about("The most time from leaving to returning, each day."))
    capacity = _amounts(0, "What it can carry: a number, or one for each kind of load. No limit by default.")
    fixed_cost = _amount(allow_none=True, **about("The cost of using it at all."))
    breaks = ListOf(
        Object(RoutesBreakSchema), allow_none=True, **about("Each is taken between visits, or on the road.")
    )

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Any:
        places = {"start": loaded["start"], "end": loaded.get("end", loaded["start"])}
        if loaded.get("hours") == []:
            raise ValidationError({"hours": "Must have a day. Leave out a vehicle that has none."})
        for day, (earlier, later) in enumerate(pairwise(loaded.get("hours") or ()), 1):
            if earlier[1] is None or earlier[1] > later[0] or earlier[0] == later[0]:
                raise ValidationError({"hours": {day: "Must begin once the day before it has ended."}})
        return super().build(_without_nulls(loaded) | places)


class RoutesLagSchema(LagSchema):
    makes = Lag

    visit = Identifier(required=True, **about("The visit that comes first."))


class RoutesVisitSchema(RecordSchema):
    makes = Visit

    place = Identifier(allow_none=True, **about("Where it is. By default, the place with the same id."))
    duration = Duration(allow_none=True, **about("How long it takes. 0 by default."))
    load_ = _amounts(
        -_LARGEST_AMOUNT,
        "What it takes of the capacity. Below 0, it puts off what a pickup took on.",
        data_key="load",
        attribute="load",
    )
    windows = _Spans("It starts within one of these, each `[from, to]` with both ends included.")
    needs = ListOf(Text(), allow_none=True, **about("Tags that its vehicle must have."))
    vehicles = Selector(allow_none=True, **about("The ids or tags of those that may serve it. All by default."))
    after = _Visits(
        Either("a visit's id or an object", Identifier().by_type | {dict: Object(RoutesLagSchema)}),
        "Visits that must be served, and have ended, before it starts.",
    )
    same_vehicle_as = _Visits(Identifier(), "One vehicle serves them all, or none is served.")
    together_with = _Visits(Identifier(), "They start at once, each with a vehicle of its own, or none is served.")
    skip_cost = _amount(allow_none=True, **about("Makes it optional: what it costs to leave it out."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Any:
        return super().build(_without_nulls(loaded) | {"windows": _joined(loaded.get("windows") or [])})


def _joined(spans: list[Span]) -> list[Span]:
    joined: list[Span] = []
    for first, last in sorted(spans, key=lambda span: span[0]):
        if joined and ((end := joined[-1][1]) is None or first <= end):
            first, last = joined.pop()[0], None if end is None or last is None else max(end, last)
        joined.append((first, last))
    return joined


class RoutesSchema(ClockSchema):
    """Times are integers from 0, in any one unit. With `origin` that is the minute, and they may be dates."""

    places = Records(RoutesPlaceSchema, required=True, **about("Depots, homes and customers' addresses."))
    travel = Object(RoutesTravelSchema, allow_none=True, **about("How far apart the places are."))
    vehicles = Records(RoutesVehicleSchema, required=True, **about("Vans, or the people who go out."))
    visits = Records(RoutesVisitSchema, required=True, **about("The jobs and deliveries."))
    rules = Rules("routes", KINDS.values())
