"""What a marshmallow field takes, as far as a sheet needs to know."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from marshmallow import Schema, ValidationError, fields

from schemas.fields import AnyList, Either, Field, Integer, Number, ObjectOf, keyword_of


class Shape:
    """The values that any of some fields take."""

    def __init__(self, *of: Field) -> None:
        self._fields = of
        forms = [form for field in of for form in _forms(field)]
        self.is_untyped = any(map(_is_untyped, forms))
        self.schemas: list[Any] = [form.nested for form in forms if isinstance(form, fields.Nested)]
        self.scalars = [form for form in forms if not isinstance(form, fields.List | fields.Dict | fields.Nested)]
        self.items = _shape_if_any(form.inner for form in forms if isinstance(form, fields.List))
        self.values = _shape_if_any(form.member for form in forms if isinstance(form, ObjectOf))  # by users' keys
        self.takes_null = any(field.allow_none for field in of)
        self.takes_flag = any(isinstance(form, fields.Boolean) for form in self.scalars)
        self.takes_number = any(isinstance(form, Integer | Number | fields.Number) for form in self.scalars)
        self.takes_fraction = any(isinstance(form, Number) for form in self.scalars)
        self.takes_any_text = self.accepts("any text")
        self.words = {key: word for form in self.scalars for key, word in getattr(form, "words", {}).items()}

    @property
    def members(self) -> dict[str, "Shape"]:
        """Of an object, by their keys."""
        return members_of(*self.schemas)

    @property
    def is_required(self) -> bool:
        return all(field.required for field in self._fields)

    def noted(self, key: str) -> Any:
        """From the fields' metadata, if they agree."""
        notes = {field.metadata.get(key) for field in self._fields}
        return notes.pop() if len(notes) == 1 else None

    def accepts(self, value: Any) -> bool:
        return any(_accepts(field, value) for field in self._fields)

    def member(self, word: str) -> tuple[str, "Shape"] | None:
        """The key that a word stands for in an object of this shape, and that key's shape."""
        if self.schemas:
            return _by_keyword(*self.schemas).get(keyword_of(word))
        if self.is_untyped:
            return word, UNTYPED
        return (word, self.values) if self.values else None

    def narrowed(self, keys: Iterable[str], kind: str) -> "Shape":
        """To the one schema that fits an object with these keys, or a rule of this kind, if only one does."""
        if len(self.schemas) < 2:
            return self
        given, kind = set(keys), keyword_of(kind).rstrip(".")
        fitting = [schema for name, schema in kinds_of(self).items() if keyword_of(name) == kind]
        fitting = fitting or [schema for schema in self.schemas if given <= members_of(schema).keys()]
        return _shape_of_object(fitting[0]) if len(fitting) == 1 else self


@cache
def shape_of(*of: Field) -> Shape:
    return Shape(*of)


@cache
def members_of(*schemas: Any) -> dict[str, Shape]:
    by_key: dict[str, list[Field]] = {}
    for schema in schemas:
        for name, field in _fields_of(schema).items():
            by_key.setdefault(field.data_key or name, []).append(field)
    return {key: shape_of(*each) for key, each in by_key.items()}


def kinds_of(shape: Shape) -> dict[str, Any]:
    """The schema of each kind of rule. Empty for what is no rule."""
    return {schema.kind: schema for schema in shape.schemas if hasattr(schema, "kind")}


@cache
def _shape_of_object(schema: type[Schema]) -> Shape:
    return Shape(fields.Nested(schema))


@cache
def _by_keyword(*schemas: Any) -> dict[str, tuple[str, Shape]]:
    return {keyword_of(key): (key, shape) for key, shape in members_of(*schemas).items()}


@cache
def _fields_of(schema: type[Schema]) -> dict[str, Field]:
    return schema().fields


def _shape_if_any(of: Iterable[Field]) -> Shape | None:
    found = tuple(of)
    return shape_of(*found) if found else None


def _forms(field: Field) -> list[Field]:
    return [form for each in field.alternatives() for form in _forms(each)] if isinstance(field, Either) else [field]


def _is_untyped(form: Field) -> bool:
    is_free_object = isinstance(form, fields.Dict) and not isinstance(form, ObjectOf)
    return is_free_object or type(form) in (fields.Raw, AnyList)


def _accepts(field: Field, value: Any) -> bool:
    try:
        field.deserialize(value)
    except ValidationError:
        return False
    return True


UNTYPED = Shape(fields.Raw(allow_none=True))
