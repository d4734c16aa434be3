"""The bounds on the time between one record's end and another's start."""

from collections.abc import Callable
from typing import Any, ClassVar

from marshmallow import ValidationError

from schemas.fields import about
from schemas.strict import StrictSchema
from schemas.templates.clock import LATEST_TIME, Duration


class LagSchema(StrictSchema):
    """A subclass adds the key that names the earlier record."""

    makes: ClassVar[Callable[..., Any]]

    min = Duration(-LATEST_TIME, **about("The least time from that one's end. 0 by default; below 0 they may overlap."))
    max = Duration(-LATEST_TIME, allow_none=True, **about("The most time from that one's end. No limit by default."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Any:
        least, most = loaded.get("min", 0), loaded.get("max")
        if most is not None and most < least:
            raise ValidationError({"max": f'Must not be below "min", which is {least}.'})
        return cls.makes(**loaded)
