"""From a solution to the file again, with a constraint that locks each activity's time, and one for its room."""

from typing import Any

from lxml import etree

from schemas.formats.fet.document import Document, Element
from schemas.formats.fet.school import FetSchool
from schemas.formats.format import Json
from solver import Fault, ProblemError

_TIME, _ROOM = "ConstraintActivityPreferredStartingTime", "ConstraintActivityPreferredRoom"
_Lock = tuple[str, str, tuple[str, ...]]  # its kind, the activity, and where that is held


def lock(document: Document, rows: list[Json]) -> bytes:
    """The records may have been edited since the import, so each row is looked up in the file itself."""
    root, school = document.root, FetSchool(document)
    days = dict(zip(school.week.days, _names(root, "Days_List", "Day"), strict=True))
    hours = dict(enumerate(_names(root, "Hours_List", "Hour"), 1))
    rooms = {id_: name for name, id_ in school.rooms.ids.items()}
    activities = {(each.id, 1, each.length): str(each.record["meta"]["activity"]) for each in school.activities}
    present = {_lock_in(each) for each in document.constraints() if each.tag in (_TIME, _ROOM)}
    prefix = "Preferred_" if document.version.startswith(("5.", "6.")) else ""
    for row in rows:
        if row["day"] is None:
            raise ProblemError(Fault("", f"{row['lesson']} is not placed, so it cannot be locked."))
        meeting = f"meeting {row['meeting']} of {row['lesson']} with its length of {row['length']}"
        activity = _in_file(activities, (row["lesson"], row["meeting"], row["length"]), meeting)
        day = _in_file(days, row["day"], f"the day {row['day']}")
        hour = _in_file(hours, row["period"], f"period {row['period']}")
        if (_TIME, activity, (day, hour)) not in present:
            _append(root, "Time_Constraints_List", _TIME, activity, [(f"{prefix}Day", day), (f"{prefix}Hour", hour)])
        if row["room"] is None:
            continue
        room, *real = (_in_file(rooms, each, f"the room {each}") for each in (row["room"], *row.get("extra_rooms", ())))
        if (_ROOM, activity, (room, *sorted(real))) not in present:
            count = [("Number_of_Real_Rooms", str(len(real)))] if real else []
            fields = [("Room", room), *count, *(("Real_Room", each) for each in real)]
            _append(root, "Space_Constraints_List", _ROOM, activity, fields)
    etree.indent(root.xml, "\t")
    return etree.tostring(root.xml, encoding="UTF-8", xml_declaration=True) + b"\n"


def _in_file(known: dict[Any, str], key: Any, spoken: str) -> str:
    if key not in known:
        advice = "Make the same change in the file and open it again, or export another format."
        raise ProblemError(Fault("", f"The .fet file that this plan came from lacks {spoken}. {advice}"))
    return known[key]


def _names(root: Element, section: str, child: str) -> list[str]:
    return [each.required("Name") for each in root.within(section, child)]


def _lock_in(constraint: Element) -> _Lock | None:
    if float(constraint.required("Weight_Percentage")) < 100:
        return None
    place = [constraint.optional(child) for child in (("Day", "Hour") if constraint.tag == _TIME else ("Room",))]
    return constraint.tag, str(constraint.integer("Activity_Id")), (*place, *sorted(constraint.texts("Real_Room")))


def _append(root: Element, section: str, kind: str, activity: str, place: list[tuple[str, str]]) -> None:
    parent = root.xml.find(section)
    constraint = etree.SubElement(etree.SubElement(root.xml, section) if parent is None else parent, kind)
    fields = [("Weight_Percentage", "100"), ("Activity_Id", activity), *place]
    for tag, text in (*fields, ("Permanently_Locked", "false"), ("Active", "true")):
        etree.SubElement(constraint, tag).text = text
