"""A roster's shifts as events."""

from collections.abc import Iterator
from datetime import datetime

from schemas.templates.roster.plan import Plan
from schemas.templates.template import Event, Row


def events_of(plan: Plan, rows: list[Row]) -> Iterator[Event]:
    """An open place is in nobody's calendar."""
    for row in rows:
        if row["person"] is not None:
            shift = plan.shifts[row["shift"]]
            name = shift.name if shift.type is None else plan.types[shift.type].name
            breaks = [f"Break {start[11:16]} to {end[11:16]}" for start, end in row.get("breaks", ())]
            yield Event(
                key=("roster", row["shift"], row["start"][:10], row["person"]),
                title=f"{name}: {plan.people[row['person']].name}",
                start=datetime.fromisoformat(row["start"]),
                end=datetime.fromisoformat(row["end"]),
                description="\n".join(filter(None, [", ".join(shift.tags), *breaks])),
                row=row,
            )
