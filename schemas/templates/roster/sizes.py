"""The limits on a roster's size."""

from collections.abc import Iterator

MOST_RECORDS = 50_000
MOST_PLACES = 200_000
_MOST_PAIRS = 2_000_000
_MOST_SELECTING = 50_000_000  # rules times the records that each selects from


def size_faults(sizes: dict[str, int]) -> Iterator[tuple[str, str]]:
    """Takes the length of each list, and gives the key of one that is too long, with the cause."""
    people, shifts, history, rules = (sizes.get(key, 0) for key in ("people", "shifts", "history", "rules"))
    for key, size in sizes.items():
        if size > MOST_RECORDS:
            yield key, f"This list has {size:,} items. The limit is {MOST_RECORDS:,}."
    if people * shifts > _MOST_PAIRS:
        pairs = f"{people:,} people and {shifts:,} shifts make more than {_MOST_PAIRS:,} pairs"
        yield "shifts", f"{pairs}. Plan fewer weeks at a time, or each team by itself."
    if rules * (people + shifts + history) > _MOST_SELECTING:
        yield "rules", f"{rules:,} rules are too many for so many records. Merge some, by tags."
