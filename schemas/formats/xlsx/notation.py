"""A value as one cell, and back. The field's shape says how a text is read, so a cell needs no JSON.

    a list             early, late                 a list of lists    7A-fr, 7A-es; 7A-1, 7A-2
    a start and end    08:00 to 12:00              an object          lathe-1: 70, lathe-2: 95
    nothing            (none)                      as it stands       "Smith, J"

Where a text has several readings, the first that the field accepts is taken. Brackets nest as they do in JSON.
"""

import json
import math
import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, time, timedelta
from typing import Any

from schemas.fields import keyword_of
from schemas.formats.xlsx.cells import Cell
from schemas.formats.xlsx.dates import as_moment, iso_text
from schemas.formats.xlsx.shapes import Shape
from solver.spelling import folded

NONE, NULL = "(none)", "(null)"  # the second only where the first is an empty list

_FLAGS = dict.fromkeys(("yes", "true", "y", "x", "1"), True) | dict.fromkeys(("no", "false", "n", "0"), False)
_QUOTED = r'"(?:[^"\\]|\\.)*+"'
_TOKEN = re.compile(rf"(?<![^\s,;:.=\[{{]){_QUOTED}|[][{{}},;.\n\uff0c\uff1b\u3001]")
_COMMAS, _SEMICOLONS = ",\uff0c\u3001", ";\uff1b\n"
_CLOCK = r"\d\d?:\d\d"
_KEYED = re.compile(rf"({_QUOTED}|(?:(?<![^\sT]){_CLOCK}(?:[-\u2013]{_CLOCK})?|[^:=\[{{])++)\s*[:=](.+)", re.DOTALL)
_UNTIL = re.compile(r"\s(?:to|until|-)\s|[\u2013\u2014]", re.IGNORECASE)
_HYPHENATED = re.compile(rf"({_CLOCK}|\d+)-({_CLOCK}|\d+)")
_NUMBER = re.compile(r"[-+]?(?:\d{1,30}(?:\.\d*)?|\.\d+)(?:e[-+]?\d{1,3})?")
_DECIMAL_COMMA = re.compile(r"-?\d+,(?:\d\d?|\d{4,})|-?0,\d+")  # 1,234 could be either
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9]\d{0,29})(?:\.\d+)?")  # not 007 or 1E3


def read_cell(cell: Cell, shape: Shape) -> Any:
    """What the field would refuse is passed on, so that the schema says why."""
    if shape.is_untyped:
        return _untyped(cell)
    if type(cell) in (int, float) and shape.takes_number:
        number = _whole_if_so(cell)
        return (
            str(number) if shape.takes_any_text and isinstance(number, float) and not shape.accepts(number) else number
        )
    return _read(text_of(cell), shape)


def write_cell(value: Any, shape: Shape) -> Cell:
    """The plainest cell that is read back as this value."""
    for cell in _spellings(value, shape):
        if cell != "" and _is_same(read_cell(cell, shape), value, shape.is_untyped):
            return cell
    return _as_json(value)


def text_of(cell: Cell | None) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + f":{seconds:02}" * bool(seconds)
    if isinstance(cell, datetime | time):
        return cell.isoformat(timespec="seconds").removesuffix(":00")
    return "" if cell is None else str(_whole_if_so(cell))


def split(text: str, separators: str) -> list[str]:
    """At those that are outside quotes and brackets, without the empty parts."""
    parts, begin, depth = [], 0, 0
    for token in _TOKEN.finditer(text):
        depth = max(0, depth + (token[0] in "[{") - (token[0] in "]}"))
        if depth == 0 and token[0] in separators:
            parts.append(text[begin : token.start()])
            begin = token.end()
    return [part.strip() for part in (*parts, text[begin:]) if part.strip()]


def unquoted(text: str) -> str:
    with suppress(ValueError):
        if re.fullmatch(_QUOTED, text):
            return str(json.loads(text, strict=False)).encode(errors="replace").decode()
    return text


# Reading


def _read(text: str, shape: Shape) -> Any:
    if shape.is_untyped:
        return _untyped(text)
    readings = list(_readings(text, shape)) or [text]
    return next((each for each in readings if len(readings) == 1 or shape.accepts(each)), readings[0])


def _readings(text: str, shape: Shape) -> Iterator[Any]:
    takes_object = bool(shape.schemas or shape.values)
    if text.lower() in (NONE, NULL):
        is_empty = text.lower() == NONE and (shape.items or (takes_object and not shape.takes_null))
        yield ([] if shape.items else {}) if is_empty else None
        return
    is_list = text.startswith("[") or text.endswith(";")
    if takes_object and not (is_list and shape.items) and (pairs := _object(_inside(text, "{}"), shape)) is not None:
        yield pairs
    is_several = is_list or len(split(text, _COMMAS + _SEMICOLONS)) > 1
    if not (is_several and shape.items and (shape.takes_any_text or shape.takes_number)):
        yield from _scalars(text, shape)
    if shape.items:
        yield from _lists(text, shape, shape.items)


def _scalars(text: str, shape: Shape) -> Iterator[Any]:
    if not shape.scalars:
        return
    if (bare := unquoted(text)) != text or shape.takes_any_text:
        yield bare
        return
    word = keyword_of(text).rstrip(".")
    if shape.takes_flag and word in _FLAGS:
        yield _FLAGS[word]
    elif word in shape.words:
        yield shape.words[word]
    elif shape.takes_number and (number := _number(text)) is not None:
        yield number
    elif shape.takes_number or not shape.items or not shape.words:  # a selector's other words are ids
        yield (moment := iso_text(text))
        if re.fullmatch(r"\d{4}-\d\d-\d\d(T00:00)?", moment):
            yield moment[:10] if "T" in moment else f"{moment}T00:00"
        if elapsed := re.fullmatch(r"([0-9]{1,6}):([0-5][0-9])", moment):
            yield f"PT{int(elapsed[1])}H{int(elapsed[2])}M"
            if shape.takes_fraction:
                yield _whole_if_so(int(elapsed[1]) + int(elapsed[2]) / 60)


def _number(text: str) -> float | None:
    digits = folded(text) if len(text.split()) == 1 else text
    digits = digits.replace(",", ".") if _DECIMAL_COMMA.fullmatch(digits) else digits
    if not _NUMBER.fullmatch(digits) or not math.isfinite(float(digits)):
        return None
    return int(digits) if digits.lstrip("-+").isdigit() else _whole_if_so(float(digits))


def _lists(text: str, shape: Shape, item: Shape) -> Iterator[list[Any]]:
    text, found = _inside(text, "[]"), []
    ends = hyphenated.groups() if (hyphenated := _HYPHENATED.fullmatch(text)) else _UNTIL.split(text, 2)
    if len(ends) == 2 and not item.takes_any_text and _is_pair(pair := [_read(e.strip(), item) for e in ends], shape):
        yield pair
    for part in split(text, _SEMICOLONS):
        pieces = split(part, _COMMAS)
        if len(pieces) > 1 and (item.items or item.schemas) and not part.startswith(("[", "{")):
            whole = _read(part, item)
            # Two dates with a comma between them are two dates, and not all the days from one to the other.
            if isinstance(whole, dict) or (
                isinstance(whole, list) and item.accepts(whole) and not _is_pair(whole, item)
            ):
                found.append(whole)
                continue
        found += [_read(piece, item) for piece in pieces]
    yield found


def _is_pair(items: list[Any], shape: Shape) -> bool:
    return len(items) == 2 and shape.accepts(items) and not shape.accepts(items[:1])


def _object(text: str, shape: Shape) -> dict[str, Any] | None:
    """None unless the text begins with one of its keys, and has none twice."""
    texts: dict[str, tuple[Shape, list[str]]] = {}
    pieces: list[str] = []
    for piece in split(text, _COMMAS + _SEMICOLONS):
        keyed = _KEYED.fullmatch(piece)
        if keyed and (member := shape.member(unquoted(keyed[1].strip()))):
            if member[0] in texts:
                return None
            texts[member[0]] = member[1], (pieces := [keyed[2].strip()])
        elif texts:
            pieces.append(piece)
        else:
            return None
    return {key: _read(", ".join(pieces), inner) for key, (inner, pieces) in texts.items()}


def _inside(text: str, brackets: str) -> str:
    is_enclosed = text[:1] + text[-1:] == brackets and len(split(text, _COMMAS + _SEMICOLONS)) == 1
    return text[1:-1].strip() if is_enclosed else text


def _untyped(cell: Cell) -> Any:
    if isinstance(cell, bool | int | float):
        return _whole_if_so(cell)
    text = text_of(cell)
    if text.lower() in ("true", "false", NONE):
        return {"true": True, "false": False}.get(text.lower())
    if _PLAIN_NUMBER.fullmatch(text):
        return _number(text)
    with suppress(ValueError, RecursionError):
        if text.startswith(("[", "{")):
            return json.loads(json.dumps(json.loads(text), allow_nan=False, ensure_ascii=False).encode())
    return unquoted(text)


def _whole_if_so(cell: Any) -> Any:
    return int(cell) if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e15 else cell


# Writing


def _spellings(value: Any, shape: Shape) -> Iterator[Cell]:
    number = value[0] if isinstance(value, list) and len(value) == 1 else value
    if type(number) in (int, float) and abs(number) < 1e300 and float(f"{number:.15g}") == number:
        yield number
    if isinstance(value, str):
        yield value.strip() if shape.takes_any_text else as_moment(value.strip())
    elif isinstance(value, bool) and shape.is_untyped:
        yield value
    elif value is None or not shape.is_untyped:
        yield (text := _write(value, shape))
        if isinstance(value, list):  # where the field takes a single value too
            yield f"{text};" if len(value) == 1 else text.replace(", ", "; ")


def _write(value: Any, shape: Shape) -> str:
    if value is None:
        return NULL if shape.items and not shape.is_untyped else NONE
    if shape.is_untyped:
        return _as_json(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        is_plain = value == value.strip() and value.isprintable() and not re.search(r'[][{},;"]|^\(n|^$', value)
        spaced = value if shape.takes_any_text else re.sub(r"(?<=-\d\d)T(?=\d\d:\d\d$)", " ", value)
        return spaced if is_plain else _as_json(value)
    if not isinstance(value, list | dict):
        return str(value)
    if not value:
        return NONE
    if isinstance(value, dict):
        members = [(key, shape.member(key), each) for key, each in value.items()]
        parts = [f"{_key(key)}: {_nested(each, found[1]) if found else _as_json(each)}" for key, found, each in members]
        return ("; " if shape.values and any(isinstance(each, list) for each in value.values()) else ", ").join(parts)
    if shape.items is None:
        return _as_json(value)
    if not isinstance(value[0], list | dict) and not shape.items.takes_any_text and _is_pair(value, shape):
        return " to ".join(_write(end, shape.items) for end in value)
    parts = [_nested(item, shape.items) for item in value]
    has_groups = any(
        isinstance(item, list | dict) and " to " not in part for item, part in zip(value, parts, strict=True)
    )
    return ("; " if has_groups or any(", " in part for part in parts) else ", ").join(parts)


def _nested(value: Any, shape: Shape) -> str:
    text = _write(value, shape)
    if isinstance(value, list | dict) and len(split(text, ";")) > 1:
        return f"[{text}]" if isinstance(value, list) else f"{{{text}}}"
    return text


def _key(key: str) -> str:
    return key if re.fullmatch(r'[^][{},;:="\s]+( [^][{},;:="\s]+)*', key) else _as_json(key)


def _as_json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def _is_same(read: Any, value: Any, is_untyped: bool) -> bool:
    """In a typed field, 7 and "7" are one id, and a time may lose its zero seconds."""
    if isinstance(value, list):
        is_alike = isinstance(read, list) and len(read) == len(value)
        return is_alike and all(_is_same(*pair, is_untyped) for pair in zip(read, value, strict=True))
    if isinstance(value, dict):
        is_alike = isinstance(read, dict) and read.keys() == value.keys()
        return is_alike and all(_is_same(read[key], value[key], is_untyped) for key in value)
    if read == value:
        return isinstance(read, bool) == isinstance(value, bool)
    return not is_untyped and type(value) in (int, str) and read == iso_text(str(value))
