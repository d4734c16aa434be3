"""How a faulty request is reported."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

_MOST_NAMES_COMPARED = 2_000
_LONGEST_NAME_COMPARED = 100


@dataclass(frozen=True)
class Fault:
    """One thing wrong with a request: where it is, and why."""

    pointer: str
    detail: str
    column: int | None = None
    at: dict[str, Any] | None = None

    def as_json(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if value is not None}

    def __str__(self) -> str:
        place = [self.pointer or "the request"]
        if self.column is not None:
            place.append(f"column {self.column}")
        place.extend(f"{name} = {value!r}" for name, value in (self.at or {}).items())
        return f"{', '.join(place)}: {self.detail}"


class ProblemError(ValueError):
    """The request cannot be solved as it is written."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = list(faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


def pointer_to(*path: str | int) -> str:
    """The JSON Pointer (RFC 6901) of a path into the request."""
    return "".join("/" + str(step).replace("~", "~0").replace("/", "~1") for step in path)


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A sentence to append that suggests the nearest known name, or nothing if none is near."""
    if len(name) > _LONGEST_NAME_COMPARED:
        return ""
    by_folded = {other.casefold(): other for other, _ in zip(known, range(_MOST_NAMES_COMPARED), strict=False)}
    nearest = get_close_matches(name.casefold(), by_folded, n=1)
    return f' Did you mean "{by_folded[nearest[0]]}"?' if nearest else ""
