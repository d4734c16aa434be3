"""Capacities and loads, by kind."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import accumulate

from schemas.fields import quoted
from schemas.templates.diagnostics import Diagnostics
from schemas.templates.record_index import RecordIndex
from schemas.templates.routes.records import Amounts, Vehicle, Visit
from schemas.templates.spellings import Spellings
from solver.errors import did_you_mean
from solver.language.data import from_float, to_json

Kind = str | int | None  # a key, a place in a list, or None for a plain number
Exact = int | Fraction

_FORMS: dict[type, str] = {list: "a list", dict: "an object"}


class Loads:
    """A load is aboard for the whole tour, unless its visit is one of a group in which something is put off."""

    def __init__(
        self,
        vehicles: RecordIndex[Vehicle],
        visits: RecordIndex[Visit],
        groups: list[list[Visit]],
        diagnostics: Diagnostics,
    ) -> None:
        self._diagnostics, self._spellings = diagnostics, Spellings()
        self._first: tuple[type, str] | None = None  # the form that they all have, and where that was first seen
        self.capacity = {
            each: self._by_kind(each.capacity, f"{vehicles.pointer_of(each)}/capacity") for each in vehicles
        }
        self.of = {each: self._by_kind(each.load, f"{visits.pointer_of(each)}/load") for each in visits}
        self.kinds = list(dict.fromkeys(kind for own in (*self.capacity.values(), *self.of.values()) for kind in own))
        for vehicle, own in self.capacity.items():
            if vehicle.capacity is not None and (missing := [kind for kind in self.kinds if kind not in own]):
                name, advice = quoted(str(missing[0])), did_you_mean(str(missing[0]), map(str, own))
                detail = f"{vehicle.name} has no capacity for the load {name}. Give 0 if it can carry none.{advice}"
                diagnostics.fault(f"{vehicles.pointer_of(vehicle)}/capacity", detail)
        self.carried = [group for group in groups if any(min(self.of[each].values(), default=0) < 0 for each in group)]
        self._changing = {visit for group in self.carried for visit in group}
        for group in self.carried:
            for kind in self.kinds:
                if sum(self.of[each].get(kind, 0) for each in group) < 0:
                    visit = next(each for each in group if self.of[each].get(kind, 0) < 0)
                    detail = 'A load below 0 puts off what a visit in its "same_vehicle_as" took on, and this is more.'
                    diagnostics.fault(f"{visits.pointer_of(visit)}/load", detail)

    def amount(self, visit: Visit, kind: Kind) -> Exact:
        return 0 if visit in self._changing else self.of[visit].get(kind, 0)

    def change(self, visit: Visit, kind: Kind) -> Exact:
        return self.of[visit].get(kind, 0) if visit in self._changing else 0

    def peak(self, visits: list[Visit], kind: Kind) -> Exact:
        levels = accumulate((self.change(visit, kind) for visit in visits), initial=0)
        return sum(self.amount(visit, kind) for visit in visits) + max(levels)

    def overloaded(self, vehicle: Vehicle, visits: list[Visit]) -> bool:
        return any(self.peak(visits, kind) > most for kind, most in self.capacity[vehicle].items())

    def shown(self, amounts: Iterable[Exact]) -> Amounts:
        """One for each kind, in the form that the request uses."""
        numbers: list[float] = list(map(to_json, amounts))
        if self._first is None or self._first[0] is float:
            return numbers[0] if numbers else 0
        return numbers if self._first[0] is list else dict(zip(map(str, self.kinds), numbers, strict=True))

    def _by_kind(self, amounts: Amounts | None, pointer: str) -> dict[Kind, Exact]:
        if amounts is None or amounts in ([], {}):
            return {}
        form = type(amounts) if isinstance(amounts, list | dict) else float
        self._first = self._first or (form, pointer)
        if form is not self._first[0]:
            if amounts != 0:
                expected = _FORMS.get(self._first[0], "a number")
                self._diagnostics.fault(
                    pointer, f"Must be {expected}, as {self._first[1]} is, so that the kinds match."
                )
            return {}
        if isinstance(amounts, dict):
            return {self._spellings.add(kind): from_float(float(each)) for kind, each in amounts.items()}
        by_kind: Iterable[tuple[Kind, float]] = enumerate(amounts) if isinstance(amounts, list) else [(None, amounts)]
        return {kind: from_float(float(each)) for kind, each in by_kind}
