"""What a template provides."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, ClassVar

from schemas.templates.builder import Json, ProblemBuilder
from schemas.templates.diagnostics import Diagnostics
from schemas.templates.layout import Layout
from schemas.templates.record_index import RecordIndex
from schemas.templates.records import DataSchema, Id
from schemas.templates.replanning import GivenPlan, Replanning
from schemas.templates.wording import Wording

Row = dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class Event:
    """A row in a calendar. A time without a zone is local time, wherever the reader is."""

    key: tuple[Id | None, ...]  # the same in every plan, so that importing a new one updates the event
    title: str
    start: datetime
    end: datetime
    place: str = ""
    description: str = ""
    later_weeks: tuple[int, ...] = ()  # it is repeated so many weeks on, at the same local time
    row: Row = field(default_factory=dict)  # that it stands for; a stored event has none


class Template(ABC):
    """An instance holds one request's records."""

    name: ClassVar[str]
    summary: ClassVar[str]
    schema: ClassVar[type[DataSchema]]  # of `data`
    columns: tuple[str, ...]  # of a row; an instance may add to its class's
    row_key: ClassVar[tuple[str, ...]]  # the columns by which a row is known from plan to plan
    row_place: ClassVar[tuple[str, ...]]  # those whose change is a move

    @abstractmethod
    def __init__(self, data: Any, diagnostics: Diagnostics) -> None:
        """Takes what the schema built, and reports each unknown id or clash of fields as a fault."""

    @abstractmethod
    def write(self, builder: ProblemBuilder) -> None:
        """Called only if there was no fault. It may report more."""

    def writes_alike(self, request: Json, other: Json) -> bool:
        """Whether two requests that differ only in a check's `solution`, `set` and `suggest` get the same problem."""
        return True

    @abstractmethod
    def rows(self, solution: dict[str, Any]) -> list[Row]:
        """The plan as a flat list. `solution` has a value for every variable, but may break hard rules."""

    def details(self, solution: Json | None) -> Json:
        """Further keys of a result, with or without a plan."""
        return {}

    def with_figures(self, violations: list[Json], solution: Json) -> list[Json]:
        """The violations of a complete plan, with any figures that the problem itself does not compute."""
        return violations

    def in_units(self, values: Json) -> Json:
        """Values that a request gives, with any dates among them as the numbers that a solution has."""
        return values

    def consequences(self, plan: GivenPlan) -> Json:
        """The values that follow from others, and that an edit by hand may therefore have left stale."""
        return {}

    def narrowed(self, values: Json) -> Json:
        """Values that a request gives, without those for which the problem that was written needs no variable."""
        return values

    def widened(self, solution: Json) -> Json:
        """A solution of that problem, with those values."""
        return solution

    @abstractmethod
    def decisions(self) -> Json:
        """The `of` of `alternatives`: a loop with a binding for each row of a plan, and what is decided about it."""

    @abstractmethod
    def references(self) -> dict[str, RecordIndex[Any]]:
        """The columns and loop variables that hold ids, each with its list, so that rows and messages show names."""

    def name_columns(self) -> dict[str, str]:
        """For each column whose records have names, the column that shows them: `teacher_names` for `teachers`."""
        named = {word for word, index in self.references().items() if index.names}
        return {
            column: f"{column[:-1]}_names" if column.endswith("s") else f"{column}_name"
            for column in self.columns
            if column in named
        }

    def all_columns(self) -> list[str]:
        names = self.name_columns()
        return [each for column in self.columns for each in (column, names.get(column)) if each]

    def named_rows(self, solution: dict[str, Any]) -> list[Row]:
        rows, references = self.rows(solution), self.references()
        for column, shown in self.name_columns().items():
            for row in rows:
                row[shown] = _named(row.get(column), references[column].names)
        return rows

    @abstractmethod
    def replanning(self) -> Replanning: ...

    def wording(self) -> Wording:
        return Wording(self.references(), self.replanning().axes)

    @abstractmethod
    def subjects(self) -> dict[str, RecordIndex[Any]]:
        """What an export can be narrowed to, by its key in the query string: `{"teacher": self.teachers}`."""

    @abstractmethod
    def concerned(self, row: Row) -> Iterator[tuple[str, Any]]:
        """Each subject, and record of it, in whose export the row belongs."""

    @abstractmethod
    def layout(self) -> Layout:
        """For workbooks."""

    @abstractmethod
    def events(self, rows: list[Row]) -> Iterator[Event]:
        """Raises ProblemError, with the pointer of the missing field, if the records give no dates."""


def _named(value: Any, names: dict[str, str]) -> Any:
    if isinstance(value, list):
        return [_named(each, names) for each in value]
    return None if value is None else names.get(str(value), str(value))
