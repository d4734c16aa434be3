"""A schema for each solver's settings, derived from the solver's registry."""

from typing import Any, cast

from marshmallow import ValidationError, validate

from schemas.fields import Choice, Either, Field, Flag, Integer, Number, refuse
from schemas.strict import Object, StrictSchema
from solver.registry import SOLVERS
from solver.settings import Setting, describe_settings

_JSON_TYPES = {bool: "boolean", int: "integer", float: "number", None: None}


def _field_for(setting: Setting) -> Field:
    options: dict[str, Any] = {
        "allow_none": setting.nullable,
        "metadata": {"description": setting.description, "default": setting.default},
    }
    if setting.type is None:
        return Choice(setting.choices, **options)
    if not setting.choices:
        return _plain_field_for(setting, **options)
    by_type: dict[type, Field] = {str: Choice(setting.choices)}
    by_type[bool if setting.type is bool else float] = _plain_field_for(setting)
    return Either(f"one of {', '.join(setting.choices)}, or of type {_JSON_TYPES[setting.type]}", by_type, **options)


def _plain_field_for(setting: Setting, **options: Any) -> Field:
    if setting.type is bool:
        return Flag(**options)
    least = setting.minimum if setting.above is None else setting.above
    bounds = validate.Range(min=least, max=setting.maximum, min_inclusive=setting.above is None)
    return Integer(validate=bounds, **options) if setting.type is int else Number(validate=bounds, **options)


def _schema_for(name: str) -> type[StrictSchema]:
    members = {setting.name: _field_for(setting) for setting in describe_settings(SOLVERS[name].settings)}
    title = name.title().replace("_", "") + "SettingsSchema"
    return cast(type[StrictSchema], type(title, (StrictSchema,), {"name": Choice([name], required=True), **members}))


class SolverChoice(Either):
    """A solver's name, or an object of its name and settings. Loads as the object."""

    def __init__(self, **options: Any) -> None:
        self.names = Choice(SOLVERS)
        self.schemas = {name: _schema_for(name) for name in SOLVERS}
        super().__init__("a solver's name or an object", {}, **options)

    def alternatives(self) -> list[Field]:
        return [self.names, *map(Object, self.schemas.values())]

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        if isinstance(value, str):
            return {"name": self.names.deserialize(value)}
        if not isinstance(value, dict):
            refuse(self.expected, value)
        if "name" not in value:
            raise ValidationError(f'Needs a "name": one of {", ".join(SOLVERS)}.')
        try:
            name = str(self.names.deserialize(value["name"]))
        except ValidationError as error:
            raise ValidationError({"name": error.messages}) from None
        return self.schemas[name].read(value)


def describe_solvers() -> list[dict[str, Any]]:
    return [
        {"name": name, "summary": solver.summary, "settings": list(map(_describe, describe_settings(solver.settings)))}
        for name, solver in SOLVERS.items()
    ]


def _describe(setting: Setting) -> dict[str, Any]:
    return vars(setting) | {"type": _JSON_TYPES[setting.type]}
