"""The base of every request schema: no key is ignored, and each fault gets a JSON Pointer."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import islice
from typing import Any

from marshmallow import Schema, ValidationError, fields
from marshmallow.exceptions import SCHEMA

from schemas.fields import MOST_FAULTS, quoted, refuse
from solver.errors import Fault, did_you_mean, pointer_to


class StrictSchema(Schema):
    @classmethod
    def read(cls, value: Any) -> Any:
        """Validates an object and builds what it stands for."""
        if not isinstance(value, dict):
            refuse("an object", value)
        names = _names_by_key(cls)
        known = {key: member for key, member in value.items() if key in names}
        unknown = islice((key for key in value if key not in names), MOST_FAULTS)
        errors: dict[Any, Any] = {(key,): cls.explain_unknown(key) for key in unknown}
        try:
            loaded = _narrowed(cls, frozenset(known)).load(known)
        except ValidationError as error:
            raise ValidationError(errors | error.messages_dict, valid_data=error.valid_data) from None
        if errors:
            raise ValidationError(errors, valid_data=loaded)
        return cls.build(loaded)

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Any:
        """Checks that the keys go together, and makes the object."""
        return loaded

    @classmethod
    def explain_unknown(cls, key: str) -> str:
        keys = _names_by_key(cls)
        return f"Unknown key {quoted(key)}." + (did_you_mean(key, keys) or f" The keys here are {', '.join(keys)}.")


class Object(fields.Nested):
    def __init__(self, schema: type[StrictSchema], **options: Any) -> None:
        super().__init__(schema, **options)
        self.read = schema.read

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        return self.read(value)


def faults_in(messages: Any, pointer: str = "") -> Iterator[Fault]:
    """marshmallow's tree of messages, flattened."""
    if isinstance(messages, dict):
        for key, inner in messages.items():
            steps = () if key == SCHEMA else key if isinstance(key, tuple) else (key,)
            yield from faults_in(inner, pointer + pointer_to(*steps))
    elif isinstance(messages, list):
        for inner in messages:
            yield from faults_in(inner, pointer)
    else:
        key = quoted(pointer.rpartition("/")[2])
        yield Fault(pointer, re.sub("^This key", lambda _: f"The key {key}", _PLAINER.get(messages, messages)))


_PLAINER = {
    fields.Field.default_error_messages["required"]: "This key is required.",
    fields.Field.default_error_messages["null"]: "Must not be null.",
}


@cache
def _names_by_key(schema: type[Schema]) -> dict[str, str]:
    return {field.data_key or name: name for name, field in schema().fields.items()}


@lru_cache(maxsize=1_000)
def _narrowed(schema: type[Schema], keys: frozenset[str]) -> Schema:
    """The schema without the optional fields that are absent: visiting those is most of a long list's cost."""
    whole = schema().fields
    return schema(only=[name for key, name in _names_by_key(schema).items() if key in keys or whole[name].required])
