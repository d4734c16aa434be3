"""A template applied to one request: the plain request, and the way back to the user's terms."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from marshmallow import ValidationError

from schemas.fields import quoted
from schemas.templates.builder import Json, ProblemBuilder, ProblemReader
from schemas.templates.changes import begun_in, now_of, write_change_costs, write_past
from schemas.templates.diagnostics import Diagnostics
from schemas.templates.naming import with_names
from schemas.templates.replanning import Candidate, GivenPlan
from schemas.templates.template import Template
from solver import Fault, ProblemError
from solver.errors import pointer_to

_OWN_PARTS = ("variables", "define")


class Instantiation:
    """Takes a request that is well-formed but for its `data`. Raises ValidationError or ProblemError."""

    def __init__(self, template: type[Template], request: Json, read_problem: ProblemReader) -> None:
        self._request, self._read_problem, self._diagnostics = request, read_problem, Diagnostics()
        self.records = read_records(template, request["data"], self._diagnostics)
        self._request = request = request | {
            key: self.records.in_units(request[key]) for key in ("start", "pin", "solution") if request.get(key)
        }
        builder = ProblemBuilder(request, self._diagnostics, read_problem)
        self.records.write(builder)
        self._replanning = self.records.replanning()
        self._begun = begun_in(self._replanning, request)
        write_past(builder, self._replanning, self._begun)
        change_cost = write_change_costs(builder, self._replanning)
        if "fields" in request["data"]:
            builder.data["fields"] = request["data"]["fields"]
        for part in _OWN_PARTS:
            for name in request.get(part, {}):
                if name in builder.data or name in builder.variables or name in builder.definitions:
                    self._diagnostics.fault(
                        pointer_to(part, name), f"The template already uses the name {quoted(name)}."
                    )
        self._diagnostics.raise_all()
        self._own_count = len(request.get("constraints", []))
        self.plain = with_names(builder.plain(), self.records.references())
        self.plain |= {key: self.records.narrowed(request[key]) for key in ("start", "pin") if request.get(key)}
        if request.get("search") is False and request.get("pin"):
            edited = self.with_consequences(request.get("start"), request["pin"])
            self.plain["pin"] = self.records.narrowed(edited)
        if request.get("alternatives") is not None:
            self.plain["alternatives"] = {"of": self.records.decisions()} | request["alternatives"]
        if change_cost is not None:
            self.plain["change_cost"] = change_cost

    def for_check(self, check: Json) -> "Instantiation":
        """The instantiation to check a plan with: a new one only if, say, the plan lies past a schedule's horizon."""
        request = self._request | check
        if self.records.writes_alike(self._request, request) and begun_in(self._replanning, request) == self._begun:
            return self
        return Instantiation(type(self.records), request, self._read_problem)

    def with_consequences(self, plan: Json | None, edits: Json) -> Json:
        """The edits, and what follows from them where they do not say otherwise."""
        following = self.records.consequences(GivenPlan(plan, edits))
        given = {family: edits.get(family, {}) for family in following}
        return edits | {family: following[family] | own for family, own in given.items() if isinstance(own, dict)}

    def candidates(self, wanted: Json, plan: GivenPlan) -> list[list[Candidate]]:
        """In groups, of each of which the best is listed. Raises ValidationError."""
        groups: dict[Any, list[Candidate]] = {}
        now = now_of(self._replanning, self._request)
        try:
            for candidate in self._replanning.candidates(self._replanning.wanted.read(wanted), plan, now):
                groups.setdefault(next(iter(candidate.label.values())), []).append(candidate)
        except ValidationError as error:
            raise ValidationError({"candidates": error.messages}) from None
        return list(groups.values())

    def present(self, result: Json) -> Json:
        """A result or verdict of the plain request, as the answer to the template's."""
        inherited = [self.placed(Fault(**warning)) for warning in result["warnings"]]
        presented = result | {"warnings": [warning.as_json() for warning in self._diagnostics.warnings + inherited]}
        for entry in (*result["violations"], *result.get("conflict", ())):
            if entry["pointer"].startswith("/variables/") and not self._is_own(entry["pointer"]):
                entry["pointer"] = "/data"
        if "solution" in result:
            plan = result.get("closest") if result["solution"] is None else result["solution"]
            presented["rows"] = [] if plan is None else self.records.named_rows(plan)
            presented |= self.records.details(plan)
            presented |= {key: self.records.widened(result[key]) for key in ("solution", "closest") if result.get(key)}
            if plan is not None:
                presented["violations"] = self.records.with_figures(result["violations"], plan)
        presented |= self.records.wording().reword(presented, self._request.get("pin"))
        if "solutions" in result:
            presented["solutions"] = list(map(self.records.widened, result["solutions"]))
        if "alternatives" in result:
            shown = (self.present(each | {"warnings": []}) for each in result["alternatives"])
            presented["alternatives"] = [{key: each[key] for key in each if key != "warnings"} for each in shown]
        return presented

    def placed(self, fault: Fault) -> Fault:
        """A fault in what the template wrote, such as a limit on size, is put where that came from."""
        _, part, name, *_ = [*fault.pointer.split("/"), "", ""]
        if part == "constraints" and name.isdigit() and int(name) >= self._own_count:
            return replace(fault, pointer=self.plain["constraints"][int(name)]["origin"], column=None)
        if part == "data" or (part in _OWN_PARTS and not self._is_own(fault.pointer)):
            return replace(fault, pointer="/data", column=None)
        return fault

    def _is_own(self, pointer: str) -> bool:
        _, part, name, *_ = [*pointer.split("/"), ""]
        return name.replace("~1", "/").replace("~0", "~") in self._request.get(part, {})


def presented(template: Instantiation | None, result: Json) -> Json:
    return result if template is None else template.present(result)


@contextmanager
def faults_placed(template: Instantiation | None) -> Iterator[None]:
    try:
        yield
    except ProblemError as error:
        raise (error if template is None else ProblemError(*map(template.placed, error.faults))) from None


def read_records(template: type[Template], data: Any, diagnostics: Diagnostics) -> Template:
    try:
        loaded = template.schema.read(data)
        for tag in data.get("tags", ()):
            diagnostics.declared_tags.add(tag)
        records = template(loaded, diagnostics)
    except ValidationError as error:
        raise ValidationError({"data": error.messages}) from None
    diagnostics.raise_faults()
    return records
