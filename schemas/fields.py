"""marshmallow fields that take JSON's types as they are, and say what they expected."""

import re
from collections.abc import Iterable
from typing import Any, NoReturn

from marshmallow import ValidationError, fields, validate

from solver.errors import did_you_mean
from solver.spelling import folded, number_in

LARGEST_INTEGER = 2**53
MOST_FAULTS = 100

Field = fields.Field[Any]


def about(description: str) -> dict[str, Any]:
    """A field's description, as keyword arguments."""
    return {"metadata": {"description": description}}


def quoted(text: str) -> str:
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def refuse(expected: str, value: Any, advice: str = "") -> NoReturn:
    if isinstance(value, str):
        found = f"the string {quoted(value)}"
    elif isinstance(value, list | dict):
        found = "a list" if isinstance(value, list) else "an object"
    else:
        found = "null" if value is None else str(value).lower()[:60]
    raise ValidationError(f"Must be {expected}, not {found}.{advice}")


def _refuse_number(expected: str, value: Any) -> NoReturn:
    is_quoted = isinstance(value, str) and number_in(value) is not None
    refuse(expected, value, " Write the number without quotes." if is_quoted else "")


def keyword_of(word: str) -> str:
    """A word without its case and separators, so that `Min-Conflicts` finds `min_conflicts`."""
    return re.sub("[_-]", "", folded(word))


class Text(fields.String):
    def _deserialize(self, value: Any, *_: Any, **__: Any) -> str:
        return value if isinstance(value, str) else refuse("a string", value)


class Flag(fields.Boolean):
    def _deserialize(self, value: Any, *_: Any, **__: Any) -> bool:
        return value if isinstance(value, bool) else refuse("true or false", value)


class Integer(fields.Integer):
    """Takes 3 and 3.0, but neither 3.7 nor "3"."""

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> int:
        whole = type(value) is int or (type(value) is float and value.is_integer())
        if not whole or abs(value) > LARGEST_INTEGER:
            _refuse_number("an integer within ±2^53" if whole else "an integer", value)
        return int(value)


class Number(fields.Float):
    def _deserialize(self, value: Any, *_: Any, **__: Any) -> float:
        if type(value) not in (int, float) or abs(value) > 1e308:
            _refuse_number("a number", value)
        return int(value) if value % 1 == 0 and abs(value) <= LARGEST_INTEGER else value


class Choice(fields.String):
    """One of some words."""

    def __init__(self, words: Iterable[str], **options: Any) -> None:
        self.words = {keyword_of(word): word for word in words}
        super().__init__(validate=validate.OneOf(list(self.words.values())), **options)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> str:
        words = list(self.words.values())
        listed = ", ".join(map(quoted, words))
        if not isinstance(value, str):
            refuse(f"one of {listed}", value)
        if keyword_of(value) not in self.words:
            raise ValidationError(f"{quoted(value)} is not one of {listed}.{did_you_mean(value, words)}")
        return self.words[keyword_of(value)]


class AnyList(fields.List[Any]):
    """A list that is passed on unread."""

    def __init__(self, **options: Any) -> None:
        super().__init__(fields.Raw(allow_none=True), **options)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> list[Any]:
        return value if isinstance(value, list) else refuse("a list", value)


class AnyObject(fields.Dict):
    """An object that is passed on unread."""

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> dict[str, Any]:
        return value if isinstance(value, dict) else refuse("an object", value)


class ListOf(fields.List[Any]):
    def _deserialize(self, value: Any, *_: Any, **__: Any) -> list[Any]:
        if not isinstance(value, list):
            refuse("a list", value)
        return list(_load_each(self.inner, enumerate(value)).values())


class ObjectOf(fields.Dict):
    """An object whose keys are the user's own names."""

    def __init__(self, member: Field, **options: Any) -> None:
        super().__init__(values=member, **options)
        self.member = member

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> dict[str, Any]:
        if not isinstance(value, dict):
            refuse("an object", value)
        return _load_each(self.member, value.items())


class Either(fields.Field[Any]):
    """Hands a value to the field for its JSON type. The entry for `float` takes every number."""

    takes_numerals = True  # whether its text may be one, such as the id "3"

    def __init__(self, expected: str, by_type: dict[type, Field], **options: Any) -> None:
        super().__init__(**options)
        self.expected = expected
        self.by_type = by_type

    def alternatives(self) -> list[Field]:
        return list(self.by_type.values())

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        field = self.by_type.get(float if type(value) is int else type(value))
        wants_number = float in self.by_type and (field is None or isinstance(field, Choice) or not self.takes_numerals)
        if wants_number and isinstance(value, str) and number_in(value) is not None:
            _refuse_number(self.expected, value)
        return refuse(self.expected, value) if field is None else field.deserialize(value)


def _load_each(field: Field, members: Iterable[tuple[Any, Any]]) -> dict[Any, Any]:
    loaded, errors = {}, {}
    for step, member in members:
        try:
            loaded[step] = field.deserialize(member)
        except ValidationError as error:
            errors[step,] = error.messages  # in a tuple, as a user's name may be marshmallow's own "_schema"
            if len(errors) == MOST_FAULTS:
                break
    if errors:
        raise ValidationError(errors)
    return loaded
