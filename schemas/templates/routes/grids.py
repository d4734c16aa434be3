"""The visits by vehicle, and what edits to them stand for."""

from collections.abc import Iterator
from typing import Any

from schemas.fields import quoted
from schemas.templates.layout import Layout, Listing, Pin, Row, RowEdit, refuse_edit
from schemas.templates.routes.workload import Workload


class VehicleLists(Layout):
    editable = ("vehicle", "position", "start")

    def __init__(self, workload: Workload, columns: tuple[str, ...]) -> None:
        self._workload, self._columns = workload, columns

    def views(self, rows: list[Row], only: dict[str, Any]) -> Iterator[Listing]:
        order = {vehicle.id: place for place, vehicle in enumerate(self._workload.vehicles)}
        served = [row for row in rows if row["vehicle"] is not None]
        served.sort(key=lambda row: (order[row["vehicle"]], row.get("day"), row["position"]))
        shown = ("vehicle", "day", "position", "start", "end", "visit", "place", "distance")
        columns = [column for column in shown if column in self._columns]
        yield Listing(sheet="By vehicle", columns=columns, rows=served, has_pages=True)
        if left_out := [row for row in rows if row["vehicle"] is None]:
            yield Listing(sheet="Left out", columns=["visit", "vehicle", "place", "reason"], rows=left_out)

    def row_pins(self, edits: list[RowEdit], rows: list[Row]) -> Iterator[Pin]:
        """Only what was changed is pinned, and the search renumbers and retimes the rest."""
        for edit in edits:
            before, after = edit.before or {}, edit.after
            if after is None:
                if before["visit"] in self._workload.visits:
                    advice = "To leave it out, clear its vehicle; to cancel it, delete it in Visits too."
                    refuse_edit(edit.address, f"{quoted(str(before['visit']))} has lost its row. {advice}")
                continue
            is_left_out = after.get("vehicle") is None and before.get("vehicle") is not None
            for column in self.editable[: 1 if is_left_out else None]:
                if after.get(column) != before.get(column) and (is_left_out or after.get(column) is not None):
                    yield Pin(edit.address, (column, after["visit"]), after.get(column))
