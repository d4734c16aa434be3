"""A whole request to solve a problem."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from marshmallow import ValidationError, validate

import solver
from schemas.fields import MOST_FAULTS, AnyObject, Choice, Either, Flag, Integer, ListOf, Number, ObjectOf, Text, about
from schemas.formats.source import SourceSchema
from schemas.json_text import with_accents_composed
from schemas.problem import PROBLEM_KEYS, ProblemSchema, take_problem
from schemas.solvers import SolverChoice
from schemas.strict import Object, StrictSchema, faults_in
from schemas.templates.builder import Json
from schemas.templates.instantiation import Instantiation, faults_placed, presented
from solver import Fault, Limits, ProblemError, Request, Waiver
from solver.language.garbage import without_garbage_collection
from solver.request import MOST_KEPT, Alternatives, Rows

_GAIN_FROM_SPARE_CORES = ("auto", "cp_sat")
_POSITIVE = validate.Range(min=0, min_inclusive=False)
_NOT_NEGATIVE = validate.Range(min=0)

WAIVE = about("Constraint instances to leave out, as a violation names them.")
NOW = about("Of a template: what began before this stays as it was, and nothing else begins before it.")


def time_field(**options: Any) -> Either:
    """A moment of a plan, which its template reads."""
    return Either("a time", {str: Text(), float: Number()}, **options)


@dataclass(frozen=True)
class Submission:
    request: Request
    name: str | None = None
    webhook_url: str | None = None
    takes_spare_cores: bool = False
    template: Instantiation | None = None
    import_warnings: tuple[str, ...] = ()
    parent: str | None = None
    line: str | None = None

    def request_on(self, spare_cores: int, max_threads: int) -> Request:
        threads = spare_cores if self.takes_spare_cores else self.request.threads
        return replace(self.request, threads=min(threads, max_threads))

    def solve(
        self, request: Request, on_progress: Callable[[Json], None] | None = None, **options: Any
    ) -> dict[str, Any]:
        """`solver.solve` on this request, perhaps with other limits, answered in the terms that it was sent in."""

        def report(result: Json) -> None:
            assert on_progress is not None
            on_progress(self._presented(result))

        with faults_placed(self.template):
            return self._presented(solver.solve(request, on_progress=on_progress and report, **options))

    def _presented(self, result: Json) -> Json:
        result = presented(self.template, result)
        inherited = [Fault("/source", detail).as_json() for detail in self.import_warnings]
        return result | {"warnings": inherited + result["warnings"]}


class WebhookSchema(StrictSchema):
    url = Text(required=True, validate=validate.Length(max=2_000), **about("Its host must be one the service lists."))


class WaiverSchema(StrictSchema):
    constraint = Text(required=True, **about("The constraint's name, or its pointer."))
    at = AnyObject(**about("Values of some or all of its loop variables. Without any, every instance is left out."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Waiver:
        return Waiver(**loaded)


class RowsSchema(StrictSchema):
    for_ = Text(data_key="for", required=True, **about("Makes one row for each binding of these clauses."))
    columns = ObjectOf(Text(), required=True, **about("Each column's expression."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Rows:
        return Rows(**loaded)


def _has_columns(rows: Rows) -> None:
    if not rows.columns:
        raise ValidationError({"columns": "Needs at least one column."})


class AlternativesSchema(StrictSchema):
    count = Integer(validate=validate.Range(min=1, max=20), **about("How many, the best included. 3 by default."))
    differ = Number(
        validate=validate.Range(min=0, max=1, min_inclusive=False),
        **about("The least share of its decisions in which each differs from any other. 0.1 by default."),
    )
    of = Object(RowsSchema, **about("The decisions, as rows. By default a template's rows, or else the variables."))

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Alternatives:
        return Alternatives(**loaded)


class NearSchema(StrictSchema):
    until = time_field(required=True, **about("Written as `now` is. What was to begin before it is near."))
    times = Number(required=True, validate=validate.Range(min=1), **about("Multiplies the cost of a change there."))


class RequestSchema(ProblemSchema):
    name = Text(allow_none=True, validate=validate.Length(max=1_000), **about("A label for lists."))
    solver = SolverChoice(**about("A solver's name, or an object of its name and settings. `auto` by default."))
    time_limit = Number(validate=_POSITIVE, **about("Seconds, building the model included. 30 by default."))
    stall_limit = Number(allow_none=True, validate=_POSITIVE, **about("Stop after so many seconds without progress."))
    gap = Number(allow_none=True, validate=validate.Range(min=0), **about("Stop this near the bound: 0.01 is 1%."))
    seed = Integer(validate=validate.Range(min=0), **about("Seeds every random choice. 0 by default."))
    threads = Integer(
        validate=validate.Range(min=1),
        **about("Cores to use, up to the worker's cap. By default 1, or for `auto` and `cp_sat` all that are spare."),
    )
    solutions = Either(
        'a number or "all"',
        {float: Integer(validate=validate.Range(min=1)), str: Choice(["all"])},
        **about("How many solutions to find. 1 by default."),
    )
    alternatives = Object(AlternativesSchema, allow_none=True, **about("Asks for good plans that really differ."))
    keep = Integer(validate=validate.Range(min=0, max=MOST_KEPT), **about("How many of them to return."))
    preprocess = Choice(["auto", "none", "node", "ac3", "path"], **about("Consistency to enforce before the search."))
    start = AnyObject(allow_none=True, **about("Values to begin from, shaped as a solution."))
    pin = AnyObject(allow_none=True, **about("Values that must stay, shaped as a solution."))
    now = time_field(allow_none=True, **NOW)
    change_cost = Either(
        "a number, or an object with a number for some variables",
        {
            float: Number(validate=_NOT_NEGATIVE),
            dict: ObjectOf(Either("a number", {float: Number(validate=_NOT_NEGATIVE), dict: Object(NearSchema)})),
        },
        allow_none=True,
        **about(
            "The soft cost of each variable that differs from `start`: one for all, or one for each family. "
            "A template's may also have `each`, `per_person` and `near`."
        ),
    )
    change_priority = Integer(validate=_NOT_NEGATIVE, **about("The priority of `change_cost`. 0 by default."))
    waive = ListOf(Object(WaiverSchema), **WAIVE)
    relax = Flag(**about("Without a solution, find the assignment that breaks the fewest hard instances."))
    search = Flag(**about("With false, the result is `start` with its pins, whatever that breaks."))
    conflict_time_limit = Number(
        allow_none=True, validate=_NOT_NEGATIVE, **about("Seconds for shrinking a conflict. 0 leaves it as it is.")
    )
    output = ListOf(Text(), **about("Names from `define` whose values are returned."))
    rows = Object(
        RowsSchema,
        allow_none=True,
        validate=_has_columns,
        **about("A plain model's plan as a flat list, which can be exported."),
    )
    webhook = Object(WebhookSchema, allow_none=True, **about("Called when the job ends."))
    source = Object(SourceSchema, **about("The file that the job was made from, which an export writes back."))
    parent = Text(allow_none=True, **about("The id of a job whose line of re-plans this one joins."))
    line = Text(
        allow_none=True,
        validate=validate.Regexp(r"([0-9]{16}-)?[0-9a-f]{32}\Z", error='Must be the "line" of a job.'),
        **about("The `line` of `parent`, so that this job joins it even if that one has expired."),
    )

    @classmethod
    def build(cls, loaded: dict[str, Any]) -> Any:
        if loaded.get("line") is not None and loaded.get("parent") is None:
            raise ValidationError({"line": 'This goes with "parent".'})
        is_template, costs = "template" in loaded, loaded.get("change_cost")
        if loaded.get("now") is not None and is_template and loaded.get("start") is None:
            raise ValidationError({"now": 'This needs "start", the plan whose past is to stay.'})
        for key, cost in costs.items() if isinstance(costs, dict) else ():
            if isinstance(cost, dict) != (is_template and key == "near"):
                expected = "a number" if isinstance(cost, dict) else 'an object with "until" and "times"'
                raise ValidationError({("change_cost", key): f"Must be {expected}."})
        return loaded


@without_garbage_collection()
def load_submission(document: Any, max_time_limit: float) -> Submission:
    """Checks a request's structure. Raises ProblemError."""
    try:
        return _submission(with_accents_composed(document), max_time_limit)
    except ValidationError as error:
        raise problem_error(error) from None


def validate_submission(document: Any, max_time_limit: float, limits: Limits) -> Submission:
    """Finds every fault that shows without expanding the model. Raises ProblemError."""
    try:
        submission = load_submission(document, max_time_limit)
    except ProblemError as error:
        further = [fault for fault in _faults_in_problem(document, limits) if fault not in error.faults]
        raise ProblemError(*error.faults, *further) from None
    with faults_placed(submission.template):
        solver.validate(submission.request, limits)
    return submission


def _submission(document: Any, max_time_limit: float) -> Submission:
    loaded = RequestSchema.read(document)
    problem, template = take_problem(loaded, document)
    if template is not None:
        loaded |= {key: template.plain.get(key) for key in ("start", "pin", "change_cost")}
        if loaded.get("alternatives"):
            loaded["alternatives"] = AlternativesSchema.read(template.plain["alternatives"])
    name, webhook, parent, line = (loaded.pop(key, None) for key in ("name", "webhook", "parent", "line"))
    import_warnings = tuple(loaded.pop("source", {}).get("warnings", ()))
    settings = loaded.pop("solver", {"name": Request.solver})
    if loaded.setdefault("time_limit", min(Request.time_limit, max_time_limit)) > max_time_limit:
        cause = f"The time limit is in seconds, and at most {max_time_limit:g} (ARCWISE_MAX_TIME_LIMIT)."
        raise ValidationError({"time_limit": cause})
    request = Request(problem=problem, solver=settings.pop("name"), settings=settings, **loaded)
    takes_spare_cores = "threads" not in loaded and request.solver in _GAIN_FROM_SPARE_CORES
    return Submission(
        request, name, webhook and webhook["url"], takes_spare_cores, template, import_warnings, parent, line
    )


def problem_error(error: ValidationError) -> ProblemError:
    return ProblemError(*islice(faults_in(error.messages), MOST_FAULTS))


def _faults_in_problem(document: Any, limits: Limits) -> list[Fault]:
    """What is wrong inside a well-formed problem, so that a faulty option beside it does not hide that."""
    if not isinstance(document, dict):
        return []
    document = {key: document[key] for key in PROBLEM_KEYS if key in document}
    try:
        loaded = ProblemSchema.read(document)
    except ValidationError:
        return []
    try:
        problem, template = take_problem(loaded, document)
        with faults_placed(template):
            solver.validate(Request(problem=problem), limits)
    except ValidationError as error:
        return problem_error(error).faults
    except ProblemError as error:
        return error.faults
    return []
