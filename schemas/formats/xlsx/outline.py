"""Where each key of a template's request lies in a workbook. All of it follows from the schemas."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

from schemas.fields import Number, keyword_of
from schemas.formats.xlsx.notation import split, unquoted
from schemas.formats.xlsx.shapes import Shape, members_of
from schemas.request import RequestSchema
from schemas.strict import Object
from schemas.templates.template import Template

Path = tuple[str, ...]

SETTINGS, PINS, GUIDE, ROWS, BROKEN = "Settings", "Pins", "Guide", "Rows", "Broken"
PLAN_KEYS = ("start", "pin")  # on the sheet Pins, as they may be long


@dataclass(frozen=True)
class Table:
    """A list of objects, with a row for each."""

    sheet: str
    path: Path
    item: Shape

    @property
    def bare_key(self) -> str:
        """What an item that is no object stands for."""
        return "id" if "id" in self.item.members else "expr"


@dataclass(frozen=True)
class Detail:
    """A list of objects within each record of a table, such as people's leave. A column names the record."""

    sheet: str
    table: Table
    key: str
    item: Shape

    @property
    def owner(self) -> str:
        name = "person" if self.table.path[-1] == "people" else self.table.path[-1].removesuffix("s")
        return f"{name}_id" if name in self.item.members else name


@dataclass(frozen=True)
class Matrix:
    """A list of lists, with a row and a column for each record of another list."""

    sheet: str
    path: Path
    axes: str
    entry: Shape


class Outline:
    def __init__(self, template: type[Template]) -> None:
        self.data = Shape(Object(template.schema))
        self.request = Shape(Object(RequestSchema))
        lists: list[tuple[Path, Shape]] = [(("data", key), shape) for key, shape in self.data.members.items()]
        lists += [((key,), self.request.members[key]) for key in ("constraints", "waive")]
        self.tables = [Table(_title(path[-1]), path, item) for path, shape in lists if (item := _objects_in(shape))]
        self.details = [
            Detail(_title(table.sheet, key), table, key, item)
            for table in self.tables
            for key, shape in table.item.members.items()
            if "id" in table.item.members and (item := _objects_in(shape)) and not item.scalars
        ]
        self.matrices = list(_matrices(self.data, ("data",)))

    def setting(self, name: str) -> tuple[Path, Shape] | None:
        """The keys of `data` need no prefix, unless a request has one of the same name."""
        if keyword_of(name.partition(".")[0]) == "data":
            name = name.partition(".")[2]
        elif found := resolve(name, self.request):
            return found
        found = resolve(name, self.data)
        return found and (("data", *found[0]), found[1])

    def setting_name(self, path: Path) -> str:
        is_data = path[0] == "data" and path[1] not in members_of(RequestSchema)
        return name_of(path[1:], self.data) if is_data else name_of(path, self.request)


@cache
def outline_of(template: type[Template]) -> Outline:
    return Outline(template)


def resolve(name: str, shape: Shape) -> tuple[Path, Shape] | None:
    """The key that a header names: `Room optional`, `except people`, `fields.wage`."""
    name = name.lower() if name.isupper() or name.istitle() else name  # so that FIELDS.WAGE is still `wage`
    steps, path = split(name, "."), []
    if steps and not shape.member(steps[0]):
        steps[:1] = steps[0].split(maxsplit=1)
    for step in steps:
        if (member := shape.member(unquoted(step))) is None:
            return None
        path.append(member[0])
        shape = member[1]
    return (tuple(path), shape) if path else None


def name_of(path: Path, shape: Shape) -> str:
    steps = [step if re.fullmatch(r"[\w-]+( [\w-]+)*", step) else json.dumps(step, ensure_ascii=False) for step in path]
    is_ours = len(path) == 2 and path[0] in shape.members and shape.members[path[0]].schemas
    return " ".join(steps) if is_ours else ".".join(steps)


def leaves(value: Any, shape: Shape, path: Path = (), *, in_full: bool = False) -> Iterator[tuple[Path, Any, Shape]]:
    """The parts of an object that get a cell each. A map of ids, such as `uses`, keeps to one unless `in_full`."""
    if isinstance(value, dict) and value and (in_full or not shape.values) and all(map(shape.member, value)):
        for key, inner in value.items():
            member = shape.member(key)
            assert member is not None
            yield from leaves(inner, member[1], (*path, key), in_full=in_full)
    else:
        yield path, value, shape


def usual_leaves(shape: Shape, path: Path = ()) -> Iterator[tuple[Path, Shape]]:
    """Those that the schema names, and so have a column even while it is empty."""
    for key, member in shape.members.items():
        if member.schemas and not member.scalars and not member.items:
            yield from usual_leaves(member, (*path, key))
        elif not member.is_untyped:
            yield (*path, key), member


def _objects_in(shape: Shape) -> Shape | None:
    return shape.items if shape.items and shape.items.schemas and not shape.scalars and not shape.schemas else None


def _matrices(shape: Shape, path: Path) -> Iterator[Matrix]:
    for steps, member in usual_leaves(shape, path):
        if axes := member.noted("x-axes"):
            entry = member.items and member.items.items
            yield Matrix(_title(*steps[1:]), steps, axes, entry or Shape(Number(allow_none=True)))


def _title(*keys: str) -> str:
    return " ".join(keys).replace("_", " ").capitalize()
