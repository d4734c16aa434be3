"""A solver's settings are a frozen dataclass. Its schema, its docs and `GET /v1/solvers` all derive from that."""

import dataclasses
from dataclasses import dataclass
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

T = TypeVar("T")


@dataclass(frozen=True)
class Setting:
    """One setting. Its value is one of `choices`, or is of `type` and within the bounds, or is null if `nullable`."""

    name: str
    description: str
    default: Any
    choices: tuple[str, ...]
    type: type[bool] | type[int] | type[float] | None
    nullable: bool
    minimum: float | None = None
    above: float | None = None
    maximum: float | None = None

    def admits(self, value: Any) -> bool:
        if value is None or isinstance(value, str):
            return self.nullable if value is None else value in self.choices
        if type(value) is not self.type and (type(value), self.type) != (int, float):
            return False
        return bool(
            (self.minimum is None or value >= self.minimum)
            and (self.above is None or value > self.above)
            and (self.maximum is None or value <= self.maximum)
        )


def setting(
    default: T,
    description: str,
    *,
    minimum: float | None = None,
    above: float | None = None,
    maximum: float | None = None,
) -> T:
    """A field of a settings class, annotated as a union of a Literal of strings, one of bool, int, float, and None."""
    metadata = {"description": description, "minimum": minimum, "above": above, "maximum": maximum}
    return dataclasses.field(default=default, metadata=metadata)


def describe_settings(settings_class: type[Any]) -> list[Setting]:
    annotations = get_type_hints(settings_class)
    return [_describe(field, annotations[field.name]) for field in dataclasses.fields(settings_class)]


def _describe(field: dataclasses.Field[Any], annotation: Any) -> Setting:
    options = get_args(annotation) if get_origin(annotation) in (Union, UnionType) else (annotation,)
    return Setting(
        name=field.name,
        default=field.default,
        choices=tuple(word for option in options if get_origin(option) is Literal for word in get_args(option)),
        type=next((option for option in options if option in (bool, int, float)), None),
        nullable=NoneType in options,
        **field.metadata,
    )
