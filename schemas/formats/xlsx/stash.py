"""The hidden sheet. It holds the plan as it was exported, to tell edits by, and any text too long for a cell."""

import base64
import json
import re
import zlib
from dataclasses import dataclass, field
from typing import Any

from schemas.formats.xlsx.cells import Cell, Sheet, refuse
from schemas.json_text import write_json

STASH = "Arcwise"
DAMAGED = "This hidden sheet has been changed. Export the plan again, or delete the sheet to plan afresh."

_VERSION = 1
_LONGEST_TEXT = 16_000  # a cell holds 32,767 units of UTF-16
_MOST_BYTES = 2**27
_PLACEHOLDER = re.compile(r"\(long text ([1-9][0-9]{0,6})\)")


@dataclass
class Stash:
    plan: dict[str, Any] | None = None
    texts: list[str] = field(default_factory=list)

    def fitted(self, text: str) -> str:
        if len(text) <= _LONGEST_TEXT and not _PLACEHOLDER.fullmatch(text):
            return text
        self.texts.append(text)
        return f"(long text {len(self.texts)})"

    def restore(self, sheet: Sheet) -> None:
        for number, row in sheet.rows.items():
            for column, cell in row.items():
                if isinstance(cell, str) and (found := _PLACEHOLDER.fullmatch(cell)):
                    if int(found[1]) > len(self.texts):
                        refuse(sheet.address(number, column), f'This stands for a text in the hidden sheet "{STASH}".')
                    row[column] = self.texts[int(found[1]) - 1]

    def parts(self) -> list[list[Cell]]:
        if self.plan is None and not self.texts:
            return []
        text = base64.b64encode(zlib.compress(write_json({"version": _VERSION, **vars(self)}))).decode()
        begins = range(0, len(text), _LONGEST_TEXT - 1)
        return [[f"~{text[begin : begin + _LONGEST_TEXT - 1]}"] for begin in begins]

    @classmethod
    def read(cls, sheet: Sheet) -> "Stash":
        cells = (cell for row in sheet.rows.values() for cell in row.values())
        text = "".join(cell[1:] for cell in cells if isinstance(cell, str) and cell.startswith("~"))
        try:
            held = json.loads(zlib.decompressobj().decompress(base64.b64decode(text), _MOST_BYTES))
            if held["version"] == _VERSION:
                return cls(held["plan"], list(map(str, held["texts"])))
        except (ValueError, LookupError, TypeError, RecursionError, zlib.error):
            refuse(sheet.name, DAMAGED)
        refuse(sheet.name, "This workbook was exported by a later version of Arcwise.")
