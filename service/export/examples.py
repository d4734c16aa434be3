"""A template's workbook, with an example in it."""

import json
from functools import cache
from pathlib import Path

from schemas.formats.xlsx.records import workbook_of

_FOLDER = Path(__file__).parent.parent / "console" / "examples"


@cache
def example_workbook(template: str) -> bytes:
    """Of the template's examples, it has the longest, which shows the most."""
    texts = sorted((path.read_bytes() for path in _FOLDER.glob("*.json")), key=len, reverse=True)
    return workbook_of(next(each for each in map(json.loads, texts) if each.get("template") == template))
