"""How a faulty request is reported."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from heapq import nsmallest
from itertools import islice, pairwise
from typing import Any

MOST_FAULTS = 100
_MOST_NAMES_COMPARED = 1_000
_SHORTLIST = 8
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
    folded = name.casefold()
    by_folded = {
        other.casefold(): other for other in islice(known, _MOST_NAMES_COMPARED) if len(other) <= _LONGEST_NAME_COMPARED
    }
    # difflib takes 30 microseconds a name, so it only sees those that share the most pairs of letters.
    pairs = set(pairwise(f" {folded} "))
    shortlist = nsmallest(
        _SHORTLIST, by_folded, key=lambda other: len(other) - 2 * len(pairs.intersection(pairwise(f" {other} ")))
    )
    nearest = get_close_matches(folded, shortlist, n=1)
    return f' Did you mean "{by_folded[nearest[0]]}"?' if nearest else ""
