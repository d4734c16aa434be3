"""The visits by vehicle, and what edits to them stand for."""

from collections.abc import Iterator
from typing import Any

from schemas.fields import quoted
from schemas.templates.layout import Layout, Listing, Pin, Row, RowEdit, refuse_edit
from schemas.templates.routes.workload import Workload


class VehicleLists(Layout):
    editable = ("vehicle", "position", "start", "starts_at")

    def __init__(self, workload: Workload, columns: tuple[str, ...]) -> None:
        self._workload, self._columns = workload, columns

    def views(self, rows: list[Row], only: dict[str, Any]) -> Iterator[Listing]:
        order = {vehicle.id: place for place, vehicle in enumerate(self._workload.vehicles)}
        served = [row for row in rows if row["vehicle"] is not None]
        served.sort(key=lambda row: (order[row["vehicle"]], row.get("day"), row["position"]))
        times = ("starts_at", "ends_at") if self._workload.clock else ("start", "end")
        shown = ("vehicle", "day", "position", *times, "visit", "place", "distance")
        columns = [column for column in shown if column in self._columns]
        yield Listing(sheet="By vehicle", columns=columns, rows=served, has_pages=True)
        if left_out := [row for row in rows if row["vehicle"] is None]:
            yield Listing(sheet="Left out", columns=["visit", "vehicle", "place", "reason"], rows=left_out)

    def row_pins(self, edits: list[RowEdit], rows: list[Row]) -> Iterator[Pin]:
        """Only what was changed is pinned, and the search renumbers and retimes the rest."""
        for edit in edits:
            if edit.after is None:
                if edit.before and edit.before["visit"] in self._workload.visits:
                    advice = "To leave it out, clear its vehicle; to cancel it, delete it in Visits too."
                    refuse_edit(edit.address, f"{quoted(str(edit.before['visit']))} has lost its row. {advice}")
                continue
            visit, is_left_out = edit.after["visit"], edit.changes("vehicle") and edit.after["vehicle"] is None
            if edit.changes("vehicle"):
                yield Pin(edit.address, ("vehicle", visit), edit.after["vehicle"])
            if not is_left_out:
                if edit.changes("position") and edit.after["position"] is not None:
                    yield Pin(edit.address, ("position", visit), edit.after["position"])
                yield from (Pin(edit.address, ("start", visit), start) for start in edit.starts(self._workload.clock))
