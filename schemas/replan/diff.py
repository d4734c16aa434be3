"""What differs between the plans of two jobs."""

import json
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from typing import Any

from schemas.fields import keyword_of
from schemas.templates.builder import Json
from schemas.templates.catalog import TEMPLATES
from schemas.templates.spellings import spelling_key
from schemas.templates.template import Row

_MOST_CHANGES = 10_000


def difference(request: Json, before: Json, after: Json) -> Json:
    """From one result to another, each with a solution or a closest attempt. `request` is that of either."""
    template = TEMPLATES.get(keyword_of(request.get("template", "")))
    old, new = before.get("rows", []), after.get("rows", [])
    key, place = (template.row_key, template.row_place) if template else _plain_columns(old, new)
    costs = dict.fromkeys([*before["costs"], *after["costs"]])
    levels = [{each["priority"]: each["cost"] for each in result.get("levels", [])} for result in (before, after)]
    has_costs = before.get("objective") is not None and after.get("objective") is not None
    plans = [result.get("solution") or result.get("closest") or {} for result in (before, after)]
    return {
        **_rows(old, new, key, place),
        "costs": {name: _rise(before["costs"].get(name, 0), after["costs"].get(name, 0)) for name in costs},
        "objective": _rise(before["objective"], after["objective"]) if has_costs else None,
        "levels": [
            {"priority": priority, "cost": _rise(levels[0].get(priority, 0), levels[1].get(priority, 0))}
            for priority in sorted(levels[0].keys() | levels[1].keys(), reverse=True)
            if has_costs
        ],
        "changes": list(islice(_changes([], *plans), _MOST_CHANGES)),
    }


def _rows(old: list[Row], new: list[Row], key: tuple[str, ...], place: tuple[str, ...]) -> Json:
    """Rows may share a key, as the open places of a shift do. They are then paired in order."""

    def identity(row: Row) -> tuple[Any, ...]:
        return tuple(_spelt(row.get(column)) for column in key)

    unpaired: dict[tuple[Any, ...], list[int]] = defaultdict(list)
    for position in reversed(range(len(old))):
        unpaired[identity(old[position])].append(position)
    added, moved = [], []
    for row in new:
        if not (twins := unpaired.get(identity(row))):
            added.append(row)
            continue
        twin = old[twins.pop()]
        if any(twin[column] != row[column] for column in place if column in twin and column in row):
            moved.append({"from": twin, "to": row})
    removed = [old[position] for position in sorted(each for left in unpaired.values() for each in left)]
    return {"added": added, "removed": removed, "moved": moved}


def _spelt(value: Any) -> str:
    return f"id {spelling_key(value)}" if type(value) in (str, int) else json.dumps(value, sort_keys=True)


def _plain_columns(old: list[Row], new: list[Row]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """A plain model's row is known by as few of its first columns as tell all rows apart."""
    columns = tuple((old or new or [{}])[0])
    for count in range(1, len(columns)):
        keys = [{tuple(_spelt(row.get(column)) for column in columns[:count]) for row in rows} for rows in (old, new)]
        if (len(keys[0]), len(keys[1])) == (len(old), len(new)):
            return columns[:count], columns[count:]
    return columns, ()


def _changes(path: list[Any], before: Any, after: Any) -> Iterator[Json]:
    """Of the variables that both have."""
    if before == after:
        return
    if isinstance(before, dict) and isinstance(after, dict):
        for key in (key for key in after if key in before):
            yield from _changes([*path, key], before[key], after[key])
    elif isinstance(before, list) and isinstance(after, list):
        for position, pair in enumerate(zip(before, after, strict=False)):
            yield from _changes([*path, position], *pair)
    else:
        yield {"variable": path, "from": before, "to": after}


def _rise(before: float, after: float) -> float:
    """In decimals, so that 0.3 less 0.1 is 0.2."""
    rise = Decimal(str(after)) - Decimal(str(before))
    return int(rise) if rise == int(rise) else float(rise)
