"""What every record has: an id, a name, tags, fields, and `meta`, which is never read."""

from dataclasses import dataclass, field
from itertools import islice
from typing import Any, ClassVar

from marshmallow import ValidationError, fields, post_load, validate

from schemas.fields import MOST_FAULTS, AnyObject, Either, Field, Integer, ListOf, Text, about, quoted
from schemas.strict import Object, StrictSchema

Id = str | int

_LONGEST_ID = 200


@dataclass(frozen=True, kw_only=True, eq=False)
class Record:
    """Records compare by identity, so they can be kept in sets."""

    id: Id
    name: str = ""  # its id, if none is given
    tags: list[str] = field(default_factory=list)
    fields: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not self.name:
            object.__setattr__(self, "name", str(self.id))

    @property
    def has_name(self) -> bool:
        return self.name != str(self.id)

    def as_data(self) -> dict[str, Any]:
        """What expressions can read of any record."""
        return {"id": self.id, "name": self.name, "tags": self.tags, "fields": self.fields}


class Identifier(Either):
    """1 and "1" are the same id, since the keys of a solution are strings."""

    def __init__(self, **options: Any) -> None:
        text = Text(validate=validate.Length(min=1, max=_LONGEST_ID, error="An id has from {min} to {max} characters."))
        super().__init__("a string or an integer", {str: text, float: Integer()}, **options)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        is_plain = type(value) is str and 0 < len(value) <= _LONGEST_ID  # most of a request, so spared a second field
        return value if is_plain else super()._deserialize(value)


class RecordSchema(StrictSchema):
    makes: ClassVar[type[Record]] = Record  # its defaults stand in for the keys that are left out

    id = Identifier(required=True)
    name = Text(allow_none=True, validate=validate.Length(max=200), **about("What people call it. Its id by default."))
    tags = ListOf(Text(), **about("Words by which rules select it."))
    own_fields = AnyObject(data_key="fields", **about("Values of your own, which your constraints read."))
    meta = fields.Raw(allow_none=True, **about("Anything of your own. It is never read."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Any:
        kept = {"fields" if key == "own_fields" else key: value for key, value in loaded.items() if key != "meta"}
        return cls.makes(**kept)


class DataSchema(StrictSchema):
    """The base of a template's `data`. Its own keys are read by `Instantiation`, and `build` does not get them."""

    own_fields = AnyObject(data_key="fields", **about("Tables of your own, which your constraints read as `fields`."))
    tags = ListOf(Text(), **about("Tags that rules may name although no record has them."))

    @post_load
    def _without_shared_keys(self, loaded: dict[str, Any], **_: Any) -> dict[str, Any]:
        return {key: value for key, value in loaded.items() if key not in ("own_fields", "tags")}


class _RecordOrId(Either):
    def __init__(self, schema: type[RecordSchema]) -> None:
        self._read = schema.read
        self._may_be_bare = all(name == "id" or not each.required for name, each in schema().fields.items())
        super().__init__("an object or an id", Identifier().by_type | {dict: Object(schema)})

    def alternatives(self) -> list[Field]:
        return super().alternatives() if self._may_be_bare else [self.by_type[dict]]

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        loaded = super()._deserialize(value)
        return loaded if isinstance(value, dict) else self._read({"id": loaded})


class Records(ListOf):
    """A list of records with distinct ids. A bare id stands for a record with nothing else."""

    def __init__(self, schema: type[RecordSchema], **options: Any) -> None:
        super().__init__(_RecordOrId(schema), **options)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> list[Any]:
        records = super()._deserialize(value)
        first: dict[str, int] = {}
        repeats = (
            ((place, "id") if isinstance(value[place], dict) else (place,), _repeated(record.id, first[str(record.id)]))
            for place, record in enumerate(records)
            if first.setdefault(str(record.id), place) != place
        )
        if errors := dict(islice(repeats, MOST_FAULTS)):
            raise ValidationError(errors)
        return records


def _repeated(id_: Id, earlier: int) -> str:
    return f"The id {quoted(str(id_))} is already that of item {earlier} in this list."
