"""marshmallow schemas as JSON Schema."""

from typing import Any

from apispec import APISpec
from apispec.ext.marshmallow import MarshmallowPlugin
from marshmallow import Schema
from marshmallow.validate import Range

from schemas.fields import Either, Field

Json = dict[str, Any]


def empty_spec(plugin: MarshmallowPlugin) -> APISpec:
    """One that knows our own fields."""
    info = {"description": "Post a constraint problem as JSON, and get a checked answer."}
    spec = APISpec("Arcwise", "1", "3.1.0", [plugin], info=info)
    converter: Any = plugin.converter
    converter.add_attribute_function(_alternatives)
    converter.add_attribute_function(_open_bound)
    return spec


def json_schema_of(schema: type[Schema]) -> Json:
    """Whole, with no references."""
    empty_spec(plugin := MarshmallowPlugin(schema_name_resolver=lambda _: ""))
    converter: Any = plugin.converter
    whole: Json = converter.schema2jsonschema(schema())
    return whole


def _alternatives(self: Any, field: Field, **_: Any) -> Json:
    if not isinstance(field, Either):
        return {}
    null = [{"type": "null"}] if field.allow_none else []
    return {"anyOf": [*map(self.field2property, field.alternatives()), *null]}


def _open_bound(self: Any, field: Field, ret: Json) -> Json:
    """apispec writes every lower bound as inclusive."""
    is_open = any(isinstance(check, Range) and not check.min_inclusive for check in field.validators)
    return {"exclusiveMinimum": ret.pop("minimum")} if is_open else {}
