"""The tasks by machine, and what edits to them stand for."""

from collections.abc import Iterator
from typing import Any

from schemas.fields import quoted
from schemas.templates.layout import Layout, Listing, Pin, Row, RowEdit, refuse_edit
from schemas.templates.schedule.shop import Shop


class MachineLists(Layout):
    editable = ("machine", "start")

    def __init__(self, shop: Shop) -> None:
        self._shop = shop

    def views(self, rows: list[Row], only: dict[str, Any]) -> Iterator[Listing]:
        order = {machine.id: place for place, machine in enumerate(self._shop.machines)}
        listed = sorted(rows, key=lambda row: (order.get(row["machine"], len(order)), row["start"] or 0))
        times = ["starts_at", "ends_at"] if self._shop.clock else ["start", "end"]
        columns = ["machine", *times, "task", "job", *["worker"] * bool(self._shop.workers_of), "setup"]
        yield Listing(sheet="By machine", columns=columns, rows=[row for row in listed if row["start"] is not None])

    def row_pins(self, edits: list[RowEdit], rows: list[Row]) -> Iterator[Pin]:
        for edit in edits:
            before, after = edit.before or {}, edit.after
            if after is None:
                if before["task"] in self._shop.tasks:
                    refuse_edit(
                        edit.address, f"{quoted(str(before['task']))} has lost its row. Delete it in Tasks too."
                    )
                continue
            for column in self.editable:
                if after.get(column) != before.get(column):
                    yield Pin(edit.address, (column, after["task"]), after[column])
