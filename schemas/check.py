"""Requests to check a plan: one that is sent whole, or a job's with some changes."""

from dataclasses import dataclass
from typing import Any

from marshmallow import ValidationError, validate

from schemas.fields import AnyList, AnyObject, Flag, ListOf, Text, about
from schemas.problem import ProblemSchema, take_problem
from schemas.request import WAIVE, WaiverSchema, problem_error
from schemas.strict import Object, StrictSchema
from solver import Request, Suggest

_SUGGEST = about("Ranks the values that one variable could take.")


@dataclass(frozen=True)
class Check:
    solution: dict[str, Any]
    suggest: Suggest | None
    name: str | None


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
    suggest = Object(SuggestSchema, allow_none=True, **_SUGGEST)


class CheckRequestSchema(ProblemSchema, PlanSchema):
    unsupported = frozenset({"template"})

    waive = ListOf(Object(WaiverSchema), **WAIVE)


class JobCheckRequestSchema(StrictSchema):
    set = AnyObject(allow_none=True, **about("Values to change in the job's solution, shaped as a solution."))
    suggest = Object(SuggestSchema, allow_none=True, **_SUGGEST)


PLAN_KEYS = frozenset(PlanSchema().fields)


def load_checked_request(document: Any) -> Request:
    """Validates the whole of a check, and gives what its model is built from. Raises ProblemError."""
    loaded = _read(CheckRequestSchema, document)
    return Request(problem=take_problem(loaded), waive=loaded.get("waive", []))


def load_check(document: dict[str, Any]) -> Check:
    """Reads only the plan, which is all that changes from one check of a model to the next."""
    loaded = _read(PlanSchema, {key: document[key] for key in PLAN_KEYS & document.keys()})
    return Check(loaded["solution"], loaded.get("suggest"), loaded.get("name"))


def load_job_check(document: Any) -> tuple[dict[str, Any] | None, Suggest | None]:
    loaded = _read(JobCheckRequestSchema, document)
    return loaded.get("set"), loaded.get("suggest")


def _read(schema: type[StrictSchema], document: Any) -> dict[str, Any]:
    try:
        loaded: dict[str, Any] = schema.read(document)
    except ValidationError as error:
        raise problem_error(error) from None
    return loaded
