"""Which violations an edit has brought about."""

import json
from collections import defaultdict

from schemas.templates.builder import Json


def mark_new(violations: list[Json], standing: list[Json]) -> None:
    """One is new unless it stood before, with no fewer items, no lower cost, and a figure no nearer its limit."""
    before: dict[str, list[Json]] = defaultdict(list)
    for violation in standing:
        before[_identity(violation)].append(violation)
    for violation in violations:
        violation["new"] = all(_is_worse(violation, old) for old in before[_identity(violation)])


def _identity(violation: Json) -> str:
    """Without the pointer, which moves when an earlier rule is removed."""
    return json.dumps([violation["constraint"], violation.get("at"), violation["hard"]], sort_keys=True)


def _is_worse(new: Json, old: Json) -> bool:
    if "actual" in new and "actual" in old:
        misses = [each["actual"] - each["limit"] for each in (new, old)]
        if abs(misses[0]) > abs(misses[1]) or misses[0] * misses[1] < 0:
            return True
    known = {json.dumps(item) for item in old.get("items", ())}
    has_new_item = any(json.dumps(item) not in known for item in new.get("items", ()))
    return has_new_item or (new.get("cost") or 0) > (old.get("cost") or 0)
