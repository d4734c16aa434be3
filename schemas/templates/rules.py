"""What every rule has: a kind, a scope, and a weight that makes it soft."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Literal

from marshmallow import ValidationError, fields, validate

from schemas.fields import Choice, Either, Field, Integer, ListOf, Number, Text, about, refuse
from schemas.strict import Object, StrictSchema
from schemas.templates.records import Id, Identifier

Selection = list[Id] | Literal["all"]

RULES = "/data/rules"


@dataclass(frozen=True, kw_only=True)
class Rule:
    """`Rule(kind=...)`, with no place in the request, is one that holds by default."""

    kind: str
    given_name: str | None = None
    pointer: str = RULES
    weight: float | None = None  # None is hard, and 0 is off
    priority: int = 0
    has_priority: bool = False  # one was given
    scope: dict[str, Selection] = field(default_factory=dict)  # only the keys that were given
    excepted: dict[str, Selection] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)  # the keys of its own kind that were given

    @property
    def name(self) -> str:
        return self.given_name or self.kind

    @property
    def is_hard(self) -> bool:
        return self.weight is None


class Selector(Either):
    """Ids and tags, or "all"."""

    def __init__(self, **options: Any) -> None:
        super().__init__('a list of ids and tags, or "all"', {list: ListOf(Identifier())}, **options)

    def alternatives(self) -> list[Field]:
        return [*super().alternatives(), Choice(["all"])]

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        return value if value == "all" else super()._deserialize(value)


class RuleSchema(StrictSchema):
    """A subclass names its kind and the lists that it selects from, and declares its other keys as fields."""

    kind: ClassVar[str]
    scopes: ClassVar[tuple[str, ...]] = ()

    name = Text(allow_none=True, validate=validate.Length(max=200), **about("Used in results. Its kind by default."))
    weight = Number(allow_none=True, validate=validate.Range(min=0), **about("Makes it soft. 0 turns it off."))
    priority = Integer(validate=validate.Range(min=0), **about("A cost at a higher priority outweighs all below."))
    meta = fields.Raw(allow_none=True, **about("Anything of your own. It is never read."))

    @classmethod
    def check(cls, settings: dict[str, Any]) -> None:
        """Raises ValidationError if the keys that were given, those of the scope too, do not go together."""

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Rule:
        if loaded.get("priority") and loaded.get("weight") is None:
            raise ValidationError({"priority": 'Only a soft rule has a priority: add a "weight".'})
        if loaded.get("min") is not None and loaded.get("max") is not None and loaded["min"] > loaded["max"]:
            raise ValidationError({"min": f'Must not be above "max", which is {loaded["max"]}.'})
        cls.check(loaded)
        loaded.pop("meta", None)
        return Rule(
            kind=loaded.pop("rule"),
            given_name=loaded.pop("name", None),
            weight=loaded.pop("weight", None),
            has_priority="priority" in loaded,
            priority=loaded.pop("priority", 0),
            scope={key: loaded.pop(key) for key in cls.scopes if key in loaded},
            excepted=loaded.pop("except", {}),
            settings=loaded,
        )


class _AnyRule(Either):
    def __init__(self, template: str, schemas: Iterable[type[RuleSchema]]) -> None:
        self._schemas = {schema.kind: _completed(template, schema) for schema in schemas}
        self._kinds = Choice(self._schemas)
        super().__init__("an object", {})

    def alternatives(self) -> list[Field]:
        return list(map(Object, self._schemas.values()))

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        if not isinstance(value, dict):
            refuse(self.expected, value)
        if "rule" not in value:
            raise ValidationError(f'Needs a "rule": one of {", ".join(self._schemas)}.')
        try:
            kind = str(self._kinds.deserialize(value["rule"]))
        except ValidationError as error:
            raise ValidationError({"rule": error.messages}) from None
        return self._schemas[kind].read(value)


class Rules(ListOf):
    def __init__(self, template: str, schemas: Iterable[type[RuleSchema]]) -> None:
        super().__init__(_AnyRule(template, schemas), **about("Every rule applies, and none overrides another."))

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> list[Any]:
        return [replace(rule, pointer=f"{RULES}/{place}") for place, rule in enumerate(super()._deserialize(value))]


def _completed(template: str, schema: type[RuleSchema]) -> type[RuleSchema]:
    """With the fields that follow from its kind and scopes, under a name that is its own in the OpenAPI document."""
    title = f"{template}_{schema.kind}".title().replace("_", "")
    kind = Choice([schema.kind], required=True, **about(" ".join((schema.__doc__ or "").split())))
    members: dict[str, Any] = {"rule": kind, "__doc__": schema.__doc__}
    members |= {key: Selector(**about(f"Selects {key}. All by default.")) for key in schema.scopes}
    if schema.scopes:
        exceptions = type(f"{title}ExceptSchema", (StrictSchema,), {key: Selector() for key in schema.scopes})
        members["except"] = Object(exceptions, **about("Takes some of the selected out again."))
    return type(f"{title}RuleSchema", (schema,), members)
