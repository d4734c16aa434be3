"""From a pointer into the request, back to the cell that it was read from."""

import re
from typing import Any

from schemas.formats.xlsx.headers import Header
from solver import Fault
from solver.errors import pointer_to

_POINTER = re.compile(r"(?<![\w\"])/data(?:/\w+)+")
_ITEM = re.compile(r"item (\d+) in this list")


class Places:
    def __init__(self) -> None:
        self._addresses: dict[str, str] = {}
        self._rows: dict[str, tuple[Header[Any], int]] = {}

    def note(self, path: tuple[str | int, ...], address: str) -> None:
        self._addresses[pointer_to(*path)] = address

    def note_row(self, path: tuple[str | int, ...], header: Header[Any], row: int) -> None:
        """The header's keys are paths within the row's object."""
        self._rows[pointer_to(*path)] = header, row

    def placed(self, fault: Fault) -> Fault:
        siblings = fault.pointer.removesuffix("/id").rpartition("/")[0]
        detail = _ITEM.sub(lambda item: self._address(f"{siblings}/{item[1]}/id") or item[0], fault.detail)
        detail = _POINTER.sub(lambda found: self._address(found[0]) or found[0], detail)
        detail = detail.replace("[start, end]", 'written "start to end"')
        address = self._address(fault.pointer)
        return Fault(fault.pointer, f"{address}: {detail}" if address else detail, fault.column, fault.at)

    def _address(self, pointer: str) -> str | None:
        steps = pointer.split("/")
        for length in range(len(steps), 0, -1):
            prefix = "/".join(steps[:length])
            if prefix in self._addresses:
                return self._addresses[prefix]
            if prefix in self._rows:
                header, row = self._rows[prefix]
                keys = (key for key in header.columns if f"{pointer}/".startswith(f"{prefix}{pointer_to(*key)}/"))
                return header.address(row, next(keys, None))
        return None
