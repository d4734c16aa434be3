"""A re-plan, and the complete request that it makes of its parent's."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

from marshmallow import ValidationError

from schemas.fields import AnyObject, about, keyword_of
from schemas.json_text import with_accents_composed
from schemas.replan.patch import Patch
from schemas.replan.removals import Removals, without_rules
from schemas.request import RequestSchema, problem_error
from schemas.strict import StrictSchema
from schemas.templates.builder import Json
from schemas.templates.catalog import TEMPLATES
from schemas.templates.diagnostics import Diagnostics
from schemas.templates.instantiation import read_records
from schemas.templates.records import Records
from schemas.templates.replanning import GivenPlan, nested
from schemas.templates.spellings import spelling_key
from schemas.templates.template import Template
from solver import Fault, ProblemError

PATCH = about("A JSON merge patch of `data`. A list of records is addressed by id, and `rules` by name.")

_NOT_INHERITED = ("parent", "line", "search", "alternatives")


class EditsSchema(StrictSchema):
    patch = AnyObject(allow_none=True, **PATCH)
    set = AnyObject(allow_none=True, **about("Values to change by hand, shaped as a solution. They are pinned."))


class ReplanSchema(EditsSchema, RequestSchema):
    """Any key of a request replaces the parent's, and null takes that away."""


class Replan:
    """`request` is the new job's, and is yet to be validated. Raises ProblemError."""

    def __init__(self, parent: Json, plan: Json | None, body: Any) -> None:
        edits, keys = _split(body)
        request = {key: value for key, value in with_accents_composed(parent).items() if key not in _NOT_INHERITED}
        if plan is not None:
            request["start"] = with_accents_composed(plan)
        if "change_cost" in keys and keys["change_cost"] is None:
            request.pop("change_priority", None)
        self.request = {key: value for key, value in (request | keys).items() if value is not None}
        self._edits = edits.get("set") or {}
        self._patch = Patch(spelling_key, by_name=("rules",)) if "template" in self.request else Patch()
        patch, before = edits.get("patch") or {}, None
        if (patch or "data" in keys) and self.request.get("template") == request.get("template"):
            before = _records_in(request)
        with self.faults_placed():
            if before is not None:
                self._change_records(before, patch, keys)
            elif patch:
                self.request["data"] = self._patch.apply(self.request.get("data", {}), patch)
        if self._edits and isinstance(pins := self.request.get("pin", {}), dict):
            self.request["pin"] = overlaid(pins, self._edits)

    @contextmanager
    def faults_placed(self) -> Iterator[None]:
        """A fault in what the re-plan wrote is given its place there."""
        try:
            yield
        except (ProblemError, ValidationError) as error:
            faults = (error if isinstance(error, ProblemError) else problem_error(error)).faults
            raise ProblemError(*(replace(each, pointer=self._source_of(each.pointer)) for each in faults)) from None

    def _source_of(self, pointer: str) -> str:
        part, _, family = pointer[1:].partition("/")
        return f"/set/{family}" if part == "pin" and family in self._edits else self._patch.source_of(pointer)

    def _change_records(self, before: Template, patch: Json, given: Json) -> None:
        """What the request has from its parent follows its new records. What the re-plan has `given` is as it is."""
        request, template = self.request, type(before)
        if patch and isinstance(request.get("data"), dict):
            listed = read_records(template, request["data"], Diagnostics()) if "data" in given else before
            data = self._patch.apply(_with_lists(request["data"], listed, patch), patch)
            removed = {str(path[0]): ids for path, ids in self._patch.removed.items() if len(path) == 1}
            if (rules := removed.pop("rules", None)) and "waive" in request and "waive" not in given:
                request["waive"] = without_rules(request["waive"], rules)
            ids = {key: list(by_position.values()) for key, by_position in removed.items()}
            request["data"] = Removals(listed, ids).from_data(data) if ids else data
        after = read_records(template, request.get("data"), Diagnostics())
        removals = Removals.between(before, after)
        if "start" in request and "start" not in given:
            plan = removals.from_plan(request["start"])
            request["start"] = overlaid(plan, nested(after.replanning().unsaid(GivenPlan(plan))))
        if "pin" in request and "pin" not in given:
            request["pin"] = removals.from_plan(request["pin"])
        if "waive" in request and "waive" not in given:
            request["waive"] = removals.from_waivers(request["waive"])


def plan_to_start_from(request: Json, result: Json) -> Json | None:
    """A search that failed leaves an arbitrary attempt, so the plan that it started from is the better one."""
    is_meant = request.get("relax") or request.get("search") is False or request.get("start") is None
    plan: Json | None = result.get("solution") or (result.get("closest") if is_meant else None)
    return plan


def _records_in(request: Json) -> Template | None:
    """None for a plain model, and for records that only an earlier release could read, which a patch may correct."""
    if "template" in request:
        with suppress(ProblemError, ValidationError):
            return read_records(TEMPLATES[keyword_of(request["template"])], request["data"], Diagnostics())
    return None


def _split(body: Any) -> tuple[Json, Json]:
    """The edits, and the keys of a request."""
    own = EditsSchema().fields
    try:
        edits = EditsSchema.read({key: body[key] for key in own if key in body} if isinstance(body, dict) else body)
    except ValidationError as error:
        raise problem_error(error) from None
    known = {field.data_key or name for name, field in ReplanSchema().fields.items()}
    if unknown := [key for key in body if key not in known]:
        raise problem_error(ValidationError({(key,): ReplanSchema.explain_unknown(key) for key in unknown}))
    for key in body.keys() & {"parent", "line"}:
        raise ProblemError(Fault(f"/{key}", "A re-plan follows the job in its path. Leave this key out."))
    return edits, {key: value for key, value in body.items() if key not in own}


def _with_lists(data: Json, records: Template, patch: Json) -> Json:
    """A list that was left out is written out before it is patched, with the records that others' ids have made."""
    implied = {index.key: [each.id for each in index] for index in records.references().values() if index.is_implied}
    lists = [key for key, field in records.schema().fields.items() if isinstance(field, Records) or key == "rules"]
    return data | {key: implied.get(key, []) for key in lists if isinstance(patch.get(key), dict) and key not in data}


def overlaid(under: Any, over: Any) -> Any:
    """Of two things shaped as a solution. In a list, a null only holds a place."""
    if not isinstance(under, dict | list) or not isinstance(over, dict | list):
        return over
    if isinstance(under, list):
        under = {str(position): each for position, each in enumerate(under)}
    if isinstance(over, list):
        over = {str(n): each for n, each in enumerate(over) if each is not None or str(n) not in under}
    return under | {key: overlaid(under.get(key), each) for key, each in over.items()}
