"""How a template's plan is laid out for people to pin up, and what their edits to it mean."""

import re
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, ClassVar, NoReturn

from marshmallow import ValidationError

from schemas.fields import quoted
from schemas.strict import faults_in
from schemas.templates.clock import Clock, time_on
from schemas.templates.record_index import RecordIndex
from schemas.templates.spellings import spelling_key
from solver.errors import Fault, ProblemError, did_you_mean

Row = dict[str, Any]


@dataclass(frozen=True)
class Heading:
    """Of a grid's line or column. Without a `place`, its cells are only shown."""

    label: str
    place: dict[str, Any] = field(default_factory=dict)  # such as {"day": "Mon"}
    is_shaded: bool = False


@dataclass(frozen=True)
class Entry:
    title: str
    details: str = ""
    row: Row | None = None  # that it shows; None for one that was typed

    def is_written_for(self, exported: "Entry") -> bool:
        """Whoever types an entry may leave out its details."""
        has_its_details = spelling_key(self.details) in ("", spelling_key(exported.details))
        return has_its_details and spelling_key(self.title) == spelling_key(exported.title)


@dataclass(frozen=True, kw_only=True)
class Grid:
    sheet: str
    title: str  # no other grid of its sheet has it
    caption: str = ""  # under the sheet's title
    place: dict[str, Any] = field(default_factory=dict)
    lines: list[Heading]
    columns: list[Heading]
    cells: dict[tuple[int, int], list[Entry]]  # by line and column


@dataclass(frozen=True, kw_only=True)
class Listing:
    """Some of the rows' columns. Rows that agree in the first come together, as a block."""

    sheet: str
    columns: list[str]
    rows: list[Row]
    has_pages: bool = False  # each block is printed on its own


@dataclass(frozen=True)
class CellEdit:
    address: str
    grid: str  # its title
    place: dict[str, Any]  # of its grid, line and column together
    before: list[Entry]
    after: list[Entry]


@dataclass(frozen=True)
class RowEdit:
    address: str
    before: Row | None  # None if it was added
    after: Row | None  # None if it was deleted

    def changes(self, column: str) -> bool:
        return self.after is not None and self.after.get(column) != (self.before or {}).get(column)

    def starts(self, clock: Clock | None) -> Iterator[int]:
        """What has been typed into `start` or `starts_at`, in the plan's units. A time of day keeps its date."""
        for column in filter(self.changes, ("start", "starts_at")):
            typed, earlier = (self.after or {})[column], (self.before or {}).get("starts_at")
            if typed is None:  # left to the search
                continue
            if earlier and re.fullmatch("[0-9]{2}:[0-9]{2}", str(typed)):
                typed = f"{earlier[:10]}T{typed}"
            try:
                yield time_on(clock, typed if column == "start" else str(typed))
            except ValidationError as error:
                refuse_edit(self.address, next(faults_in(error.messages)).detail)


@dataclass(frozen=True)
class Pin:
    address: str
    variable: tuple[Any, ...]  # its family, then its keys
    value: Any


class Layout(ABC):
    """Edits are read against the records as the workbook has them now, which may differ from the plan's."""

    editable: ClassVar[tuple[str, ...]]  # the columns of a row from which the others follow

    @abstractmethod
    def views(self, rows: list[Row], only: dict[str, Any]) -> Iterable[Grid | Listing]:
        """`only` has the records that the rows were narrowed to, by subject."""

    @abstractmethod
    def row_pins(self, edits: list[RowEdit], rows: list[Row]) -> Iterable[Pin]:
        """`rows` are the plan's, as exported. Raises ProblemError."""

    def cell_pins(self, edits: list[CellEdit], rows: list[Row]) -> Iterable[Pin]:
        """For a layout that has grids. It is called once for each sheet of them."""
        raise NotImplementedError


class Labels:
    """What a sheet calls each record of a list: its name, with its id if another has that name too."""

    def __init__(self, index: RecordIndex[Any]) -> None:
        self._index = index
        uses = Counter(key for each in index for key in {spelling_key(each.name), spelling_key(each.id)})
        self._labels = {
            each: f"{each.name} [{each.id}]" if each.has_name and uses[spelling_key(each.name)] > 1 else each.name
            for each in index
        }
        self._records = {spelling_key(label): record for record, label in self._labels.items()}

    def __getitem__(self, id_: Any) -> str:
        return self._labels[self._index[id_]]

    def __iter__(self) -> Iterator[tuple[Any, str]]:
        return iter(self._labels.items())

    def get(self, text: str) -> Any:
        """The record with this label or id, or None."""
        return self._index[text] if text in self._index else self._records.get(spelling_key(text))

    def find(self, text: str, address: str) -> Any:
        if (record := self.get(text)) is None:
            advice = did_you_mean(text, self._labels.values())
            refuse_edit(address, f'There is no {quoted(text)} in "{self._index.key}".{advice}')
        return record


def refuse_edit(address: str, cause: str) -> NoReturn:
    raise ProblemError(Fault("", f"{address}: {cause}"))
