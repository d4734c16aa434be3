"""A sheet as the values in its cells."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import NoReturn

from xlsxwriter.utility import xl_col_to_name

from solver import Fault, ProblemError


@dataclass(frozen=True)
class NoValue:
    """A cell that holds an error, or a formula that was never worked out."""

    cause: str


Cell = str | int | float | bool | date | datetime | time | timedelta | NoValue


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: dict[int, dict[int, Cell]]  # by their numbers from 1, in order, and without what is empty

    def address(self, row: int, column: int | None = None) -> str:
        return f"{self.name}, row {row}" if column is None else f"{self.name}!{xl_col_to_name(column - 1)}{row}"


def refuse(address: str, cause: str) -> NoReturn:
    raise ProblemError(Fault("", f"{address}: {cause}"))
