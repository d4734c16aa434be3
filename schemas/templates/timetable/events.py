"""A timetable's meetings as events."""

from collections.abc import Iterator
from datetime import datetime, time
from typing import Any

from schemas.templates.template import Event, Row
from schemas.templates.timetable.dates import dates_of
from schemas.templates.timetable.grids import rooms_in
from schemas.templates.timetable.records import Given
from schemas.templates.timetable.school import School
from solver import Fault, ProblemError


def events_of(school: School, given: Given, rows: list[Row]) -> Iterator[Event]:
    faults = [Fault("/data/clock", 'A calendar needs the times of the periods, "clock".')] * (given.clock is None)
    try:
        dates = dict(zip(given.days, dates_of(given), strict=True))
    except ProblemError as error:
        faults += error.faults
    if faults or given.clock is None:
        raise ProblemError(*faults)
    for row in rows:
        if row["day"] is None or not dates[row["day"]]:
            continue
        first, *later = dates[row["day"]]
        midnight = datetime.combine(first, time.min, given.zone)
        last_period = min(row["period"] + row["length"] - 1, len(given.clock))
        people: dict[str, Any] = {
            "Teachers": (school.teachers, row["teachers"]),
            "Groups": (school.groups, row["groups"]),
        }
        yield Event(
            key=(str(given.first_day), row["lesson"], row["meeting"]),
            title=school.lessons[row["lesson"]].name,
            start=midnight + given.clock[row["period"] - 1][0],
            end=midnight + given.clock[last_period - 1][1],
            place=", ".join(school.rooms[room].name for room in rooms_in(row)),
            description="\n".join(
                f"{role}: {', '.join(index[id_].name for id_ in ids)}" for role, (index, ids) in people.items() if ids
            ),
            later_weeks=tuple((each - first).days // 7 for each in later),
            row=row,
        )
