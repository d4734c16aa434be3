"""The tasks by machine, and what edits to them stand for."""

from collections.abc import Iterator
from typing import Any

from schemas.fields import quoted
from schemas.templates.layout import Layout, Listing, Pin, Row, RowEdit, refuse_edit
from schemas.templates.schedule.shop import Shop


class MachineLists(Layout):
    editable = ("machine", "worker", "start", "starts_at")

    def __init__(self, shop: Shop) -> None:
        self._shop = shop

    def views(self, rows: list[Row], only: dict[str, Any]) -> Iterator[Listing]:
        order = {machine.id: place for place, machine in enumerate(self._shop.machines)}
        listed = sorted(rows, key=lambda row: (order.get(row["machine"], len(order)), row["start"] or 0))
        times = ["starts_at", "ends_at"] if rows and "starts_at" in rows[0] else ["start", "end"]
        further = [key for key in ("job", "worker", "setup", "late") if any(row.get(key) for row in rows)]
        columns = ["machine", *times, "task", *further]
        yield Listing(sheet="By machine", columns=columns, rows=[row for row in listed if row["start"] is not None])

    def row_pins(self, edits: list[RowEdit], rows: list[Row]) -> Iterator[Pin]:
        for edit in edits:
            if edit.after is not None and edit.after["task"] in self._shop.tasks:
                task = edit.after["task"]
                for column in filter(edit.changes, ("machine", "worker")):
                    yield self._choice(edit, task, column, edit.after[column])
                yield from (Pin(edit.address, ("start", task), start) for start in edit.starts(self._shop.clock))
            elif edit.before and edit.before["task"] in self._shop.tasks:
                lost = quoted(str(edit.before["task"]))
                refuse_edit(edit.address, f"{lost} has lost its row. To cancel it, delete it in Tasks too.")

    def _choice(self, edit: RowEdit, id_: Any, column: str, chosen: Any) -> Pin:
        task = self._shop.tasks[id_]
        choices = self._shop.durations[task] if column == "machine" else self._shop.workers_of.get(task, ())
        if chosen not in (ids := [each.id for each in choices if each]):
            allowed = f"one of {', '.join(map(str, ids))}" if ids else "none"
            refuse_edit(edit.address, f"As its {column}, {task.name} takes {allowed}. That is set in Tasks.")
        return Pin(edit.address, (column, id_), chosen)
