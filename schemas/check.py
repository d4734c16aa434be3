"""Requests to check a plan: one that is sent whole, or a job's with some changes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from marshmallow import ValidationError, validate

from schemas.fields import AnyList, AnyObject, Flag, ListOf, Text, about
from schemas.json_text import with_accents_composed
from schemas.problem import ProblemSchema, read_plain_problem, take_problem
from schemas.replan.request import PATCH
from schemas.request import NOW, WAIVE, Submission, WaiverSchema, problem_error, time_field
from schemas.strict import Object, StrictSchema
from schemas.templates.instantiation import Instantiation, faults_placed, presented
from schemas.templates.replanning import Candidate, GivenPlan
from solver import Limits, Request, Suggest
from solver.solving.checking import AssignmentChecker

_SUGGEST = about("Ranks the values that one variable could take.")
_CANDIDATES = about('Of a template: ranks who or what could take one row, such as `{"shift": "s1"}`.')


@dataclass(frozen=True)
class Check:
    solution: dict[str, Any] | None  # None stands for the request's `start`
    edits: dict[str, Any] | None = None
    suggest: Suggest | None = None
    candidates: dict[str, Any] | None = None
    name: str | None = None


class SuggestSchema(StrictSchema):
    variable = AnyList(required=True, validate=validate.Length(min=1), **about("Its name, then its keys."))
    free = ListOf(AnyList(validate=validate.Length(min=1)), **about("Variables that may change along with it."))
    swaps = Flag(**about("Also try exchanging values with each other member of its family."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Suggest:
        return Suggest(**loaded)


class PlanSchema(StrictSchema):
    name = Text(allow_none=True, validate=validate.Length(max=1_000), **about("A label, repeated in the answer."))
    solution = AnyObject(required=True, **about("Some or all of the values, shaped as a solution."))
    set = AnyObject(allow_none=True, **about("Edits to lay over it. A template adds what follows from them."))
    suggest = Object(SuggestSchema, allow_none=True, **_SUGGEST)
    candidates = AnyObject(allow_none=True, **_CANDIDATES)


class CheckRequestSchema(ProblemSchema, PlanSchema):
    waive = ListOf(Object(WaiverSchema), **WAIVE)
    now = time_field(allow_none=True, **NOW)


class JobCheckRequestSchema(StrictSchema):
    set = AnyObject(allow_none=True, **about("Values to change in the job's solution, shaped as a solution."))
    suggest = Object(SuggestSchema, allow_none=True, **_SUGGEST)
    candidates = AnyObject(allow_none=True, **_CANDIDATES)
    patch = AnyObject(allow_none=True, **PATCH)
    now = time_field(allow_none=True, **NOW)


PLAN_KEYS = frozenset(PlanSchema().fields)


class PlanChecker:
    """A request's model, built once for many checks, which it answers in the terms that the request was sent in."""

    def __init__(self, submission: Submission, limits: Limits, cancelled: Callable[[], bool] | None = None) -> None:
        self._template, self._request = submission.template, submission.request
        self._build = partial(AssignmentChecker, limits=limits, cancelled=cancelled)
        with faults_placed(self._template):
            self._checker = self._build(self._request)

    def check(
        self,
        solution: dict[str, Any] | None,
        edits: dict[str, Any] | None = None,
        suggest: Suggest | None = None,
        candidates: dict[str, Any] | None = None,
    ) -> dict[str, Any]:
        """Without a solution, it checks the request's `start`."""
        solution = with_accents_composed(solution)  # an earlier release may have stored it otherwise
        try:
            if self._template is not None:
                solution, edits = (values and self._template.records.in_units(values) for values in (solution, edits))
            if self._template is not None and edits:
                edits = self._template.with_consequences(self._request.start if solution is None else solution, edits)
            template, checker = self._for({"solution": solution, "set": edits, "suggest": suggest})
            groups = self._candidates(template, candidates, solution, edits)
        except ValidationError as error:
            raise problem_error(error) from None
        trials = None if groups is None else [[each.edits for each in group] for group in groups]
        if template is not None:
            solution, edits = (values and template.records.narrowed(values) for values in (solution, edits))
        with faults_placed(template):
            verdict = checker.check(solution, edits, suggest, candidates=trials, with_plan=template is not None)
            verdict = presented(template, verdict)
        verdict.pop("solution", None)
        if groups is not None:
            verdict["candidates"] = [_labelled(entry, groups) for entry in verdict["candidates"]]
        return verdict

    def answer(self, check: Check) -> dict[str, Any]:
        verdict = self.check(check.solution, check.edits, check.suggest, check.candidates)
        return verdict if check.name is None else {"name": check.name, **verdict}

    def _for(self, plan: dict[str, Any]) -> tuple[Instantiation | None, AssignmentChecker]:
        """A plan that needs another model is likely to be followed by more of its kind, so that model is kept."""
        template = self._template and self._template.for_check(plan)
        if template is not None and template is not self._template:
            with faults_placed(template):
                self._checker = self._build(replace(self._request, problem=read_plain_problem(template.plain)))
            self._template = template
        return template, self._checker

    def _candidates(
        self, template: Instantiation | None, wanted: dict[str, Any] | None, solution: Any, edits: Any
    ) -> list[list[Candidate]] | None:
        if wanted is None:
            return None
        if template is None:
            raise ValidationError({"candidates": 'Only a template has candidates. In a plain model, use "suggest".'})
        return template.candidates(wanted, GivenPlan(self._request.start if solution is None else solution, edits))


def _labelled(entry: dict[str, Any], groups: list[list[Candidate]]) -> dict[str, Any]:
    group, member = entry.pop("position")
    candidate: Candidate = groups[group][member]
    return candidate.label | {"set": candidate.edits} | entry


def load_checked_request(document: Any) -> Submission:
    """Validates the whole of a check, and gives what its model is built from. Raises ProblemError."""
    loaded = _read(CheckRequestSchema, document)
    try:
        problem, template = take_problem(loaded, document)
    except ValidationError as error:
        raise problem_error(error) from None
    return Submission(Request(problem=problem, waive=loaded.get("waive", [])), template=template)


def load_check(document: dict[str, Any]) -> Check:
    """Reads only the plan, which is all that changes from one check of a model to the next."""
    loaded = _read(PlanSchema, {key: document[key] for key in PLAN_KEYS & document.keys()})
    return Check(edits=loaded.pop("set", None), **loaded)


def load_job_check(document: Any) -> tuple[Check, dict[str, Any]]:
    """The check, which is yet to be given its solution, and the keys that change the job's request."""
    loaded = _read(JobCheckRequestSchema, document)
    check = Check(None, loaded.get("set"), loaded.get("suggest"), loaded.get("candidates"))
    return check, {key: document[key] for key in ("patch", "now") if key in document}


def _read(schema: type[StrictSchema], document: Any) -> dict[str, Any]:
    try:
        loaded: dict[str, Any] = schema.read(document)
    except ValidationError as error:
        raise problem_error(error) from None
    return loaded
