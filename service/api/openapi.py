"""The OpenAPI document, generated from the marshmallow schemas. `make openapi` writes it to openapi.yaml."""

import json
import re
from copy import copy
from functools import cache
from typing import Any

from apispec.ext.marshmallow import MarshmallowPlugin
from marshmallow import Schema

from schemas.calendars import (
    CalendarListSchema,
    CalendarSchema,
    FeedQuery,
    SubscriptionRequestSchema,
    SubscriptionSchema,
)
from schemas.check import CheckRequestSchema, JobCheckRequestSchema
from schemas.errors import ErrorSchema
from schemas.fields import Choice, about
from schemas.job import (
    AlternativeQuery,
    BriefQuery,
    DiffQuery,
    EventSchema,
    EventsQuery,
    EventsTokenSchema,
    ExportQuery,
    HealthSchema,
    ImportedSchema,
    ImportQuery,
    JobListSchema,
    JobQuery,
    JobSchema,
    LineSchema,
    ListQuery,
    ReplanQuery,
    SolverListSchema,
    SubmitQuery,
    TemplateListSchema,
)
from schemas.replan.request import ReplanSchema
from schemas.request import RequestSchema
from schemas.result import CheckResultSchema, DiffSchema
from schemas.rows import ROWS
from schemas.strict import Object
from schemas.templates.catalog import TEMPLATES
from service.api.json_schemas import Json, empty_spec
from service.export.files import MEDIA_TYPES

_PROBLEM = {
    "variables": {"x": {"min": 0, "max": 9}, "y": {"min": 0, "max": 9}},
    "constraints": ["x + y == 12", "x < y"],
}
_RECORDS = {
    "timetable": {"days": ["Mon", "Tue"], "periods": 3, "lessons": [{"id": "maths", "teachers": ["t1"], "count": 2}]},
    "roster": {"people": ["n1"], "shifts": [{"id": "s1", "start": "2027-01-04T06:00", "end": "2027-01-04T14:00"}]},
    "schedule": {"tasks": [{"id": "cut", "duration": 3}, {"id": "weld", "duration": 2, "after": ["cut"]}]},
    "routes": {
        "places": ["depot", "mill"],
        "travel": {"distance": [[0, 4], [4, 0]]},
        "vehicles": [{"id": "van", "start": "depot"}],
        "visits": [{"id": "a", "place": "mill", "duration": 5}],
    },
}
_ERRORS = {
    400: "The body is not readable JSON, or a header is malformed.",
    401: "The API key is missing or unknown.",
    403: "The calling page's origin, or the name that the service was called by, is not listed.",
    404: "There is no such job or calendar for this key.",
    409: "The idempotency key was used for another request, or the job has no plan to export or compare.",
    413: "The request is too large.",
    415: "The body is in an encoding that the service does not read.",
    422: "The problem or the query string is invalid.",
    429: "Too many requests, or too many queued jobs. See `Retry-After`.",
    503: "The service cannot do this now. See `Retry-After`.",
}
_BINARY = {"type": "string", "format": "binary"}
_WITH_BODY = (400, 413, 415, 422)


@cache
def build_spec() -> Json:
    spec = empty_spec(MarshmallowPlugin())
    spec.components.security_scheme("key", {"type": "http", "scheme": "bearer"})
    for status, description in _ERRORS.items():
        spec.components.response(f"Error{status}", _answer(description, ErrorSchema, "application/problem+json"))
    for path, operations in (
        _job_paths() | _replan_paths() | _template_paths() | _calendar_paths() | _other_paths()
    ).items():
        ids = [
            {"name": name, "in": "path", "required": True, "schema": {"type": "string"}}
            for name in re.findall(r"\{(\w+)\}", path)
        ]
        spec.path(path, operations=operations, parameters=ids or None)
    for name, schema in ROWS.items():
        spec.components.schema(f"{name.title()}Row", schema=schema)
    document: Json = {"openapi": None} | spec.to_dict()  # with that key first
    schemas, rows = document["components"]["schemas"], [f"{name.title()}Row" for name in ROWS]
    plain_row = {"type": "object", "description": "Of a plain model's `rows`."}  # not marked as open, as below
    schemas["Result"]["properties"]["rows"]["items"] = {
        "anyOf": [{"$ref": f"#/components/schemas/{row}"} for row in rows] + [plain_row]
    }
    for row in rows:  # columns may be added, but saying so would let TypeScript accept any misspelt one
        del schemas[row]["additionalProperties"]
    for plain in ("PlainRequest", "PlainCheckRequest"):  # TypeScript tells the forms apart by a key that all have
        schemas[plain]["properties"]["template"] = {"not": {}, "enum": [None], "description": "Left out."}
    return document


@cache
def _forms_of(base: type[Schema]) -> dict[str, type[Schema]]:
    """A request's schema for each template, and for a plain problem, so that generated clients get its `data` typed."""

    def form(name: str, left_out: str, **keys: Any) -> type[Schema]:
        excluded = [left_out] if left_out in base().fields else []
        return type(f"{name.title()}{base.__name__}", (base,), keys | {"Meta": type("Meta", (), {"exclude": excluded})})

    variables = copy(base().fields["variables"])
    variables.required = True
    forms = {"plain": form("plain", "template", variables=variables)}
    for name, template in TEMPLATES.items():
        data = Object(template.schema, required=True, **about(template.summary))
        forms[name] = form(name, "rows", template=Choice([name], required=True), data=data)
    return forms


def _any_form_of(base: type[Schema]) -> Json:
    return {"oneOf": list(_forms_of(base).values())}


def _job_paths() -> dict[str, Json]:
    job = "/v1/jobs/{job_id}"
    submit = _submission("submitJob", "Submit a problem", SubmitQuery)
    read = _operation(
        "readJob",
        "Read a job, with its best solution so far",
        {200: _answer("The job.", JobSchema), 304: _answer("It has not changed.")},
        (404, 422),
        JobQuery,
        _header("If-None-Match", "The `ETag` of an earlier answer."),
    )
    events = _answer("Events. The schema is that of each.", EventSchema, "text/event-stream")
    follow = _operation(
        "followJob",
        "Follow a job as server-sent events",
        {200: events, 204: _answer("The job has ended, and `Last-Event-ID` was its last event.")},
        (404, 422),
        EventsQuery,
        _header("Last-Event-ID", "Resume after this event."),
    )
    verdict = {200: _answer("The verdict.", CheckResultSchema)}
    check = _operation(
        "checkJob", "Score a job's solution, with changes", verdict, (*_WITH_BODY, 404), AlternativeQuery
    )
    page, token = {200: _answer("A page.", JobListSchema)}, {200: _answer("The token.", EventsTokenSchema)}
    cancelled, request = {200: _answer("The ended job.", JobSchema)}, {200: _answer("The request.", {"type": "object"})}
    return {
        "/v1/jobs": {
            "post": submit | _body(_any_form_of(RequestSchema), _PROBLEM | {"objective": {"maximize": "x * y"}}),
            "get": _operation("listJobs", "List jobs, newest first", page, (422,), ListQuery),
        },
        job: {"get": read, "delete": _operation("deleteJob", "Stop and forget a job", {204: _answer("Gone.")}, (404,))},
        f"{job}/cancel": {
            "post": _operation("cancelJob", "Stop a job and keep its best", cancelled, (404, 422), BriefQuery)
        },
        f"{job}/check": {
            "post": check | _body(JobCheckRequestSchema, {"set": {"x": 4}, "suggest": {"variable": ["y"]}})
        },
        f"{job}/request": {"get": _operation("readRequest", "Read what was submitted", request, (404,))},
        f"{job}/events": {"get": follow},
        f"{job}/events/token": {
            "post": _operation("issueEventsToken", "Let a browser follow a job without the key", token, (404,))
        },
    }


def _replan_paths() -> dict[str, Json]:
    job = "/v1/jobs/{job_id}"
    replan = _submission("replanJob", "Make a new job from this one's request and plan", ReplanQuery, 404)
    line = _operation("readLine", "List a job's line of re-plans", {200: _answer("Its jobs.", LineSchema)}, (404,))
    difference = {200: _answer("What changes from this job's plan to the other's.", DiffSchema)}
    return {
        f"{job}/replan": {"post": replan | _body(ReplanSchema, {"set": {"x": 4}, "change_cost": 1})},
        f"{job}/line": {"get": line},
        f"{job}/diff/{{other_id}}": {
            "get": _operation("diffJobs", "Compare two plans", difference, (404, 409, 422), DiffQuery)
        },
    }


def _submission(name: str, summary: str, query: type[Schema], *errors: int) -> Json:
    return _operation(
        name,
        summary,
        {200: _answer("It ended within `wait`.", JobSchema), 202: _answer("It is stored.", JobSchema)},
        (*_WITH_BODY, 409, *errors),
        query,
        _header("Idempotency-Key", "Sending the same request again with this key gives the same job."),
    )


def _template_paths() -> dict[str, Json]:
    listing = {200: _answer("Each, with the JSON Schema of its `data`.", TemplateListSchema)}
    paths = {"/v1/templates": {"get": _operation("listTemplates", "List the templates", listing)}}
    forms = _forms_of(RequestSchema)
    for name in TEMPLATES:
        plain = {200: _answer("The same request, as a plain problem.", forms["plain"])}
        expand = _operation(f"expand{name.title()}", f"Write a {name} as a plain problem", plain, _WITH_BODY)
        paths[f"/v1/templates/{name}/expand"] = {
            "post": expand | _body(forms[name], {"template": name, "data": _RECORDS[name]})
        }
        workbook = {200: _answer("With an example in it.", _BINARY, MEDIA_TYPES["xlsx"])}
        paths[f"/v1/templates/{name}/workbook"] = {
            "get": _operation(f"read{name.title()}Workbook", f"Download a workbook for a {name}, to fill in", workbook)
        }
    text = {"schema": {"type": "string"}}
    files = {
        200: {
            "description": "The rows.",
            "content": dict.fromkeys(MEDIA_TYPES.values(), text) | {MEDIA_TYPES["xlsx"]: {"schema": _BINARY}},
        }
    }
    export = _operation("exportJob", "Download a template's solution", files, (404, 409, 422), ExportQuery)
    imported = {200: _answer("The request, and what was left out.", ImportedSchema)}
    importing = _operation(
        "importFile", "Turn another program's file into a request", imported, _WITH_BODY, ImportQuery
    )
    upload = {
        "required": True,
        "content": {"application/octet-stream": {"schema": _BINARY}},
    }
    return paths | {
        "/v1/jobs/{job_id}/export": {"get": export},
        "/v1/import": {"post": importing | {"requestBody": upload}},
    }


def _calendar_paths() -> dict[str, Json]:
    path, calendar = "/v1/calendars/{calendar_id}", {200: _answer("The calendar.", CalendarSchema)}
    gone, listed = {204: _answer("Gone.")}, {200: _answer("Each, with its subscriptions.", CalendarListSchema)}
    publish = _operation(
        "publishJob", "Put a job's plan in its line's calendar", calendar, (404, 409, 422), AlternativeQuery
    )
    subscription = {200: _answer("The same one, if it is asked for again.", SubscriptionSchema)}
    subscribe = _operation("subscribe", "Get a URL for a calendar program", subscription, (*_WITH_BODY, 404))
    events = {200: _answer("The events.", {"type": "string"}, "text/calendar"), 304: _answer("They have not changed.")}
    return {
        "/v1/jobs/{job_id}/publish": {"post": publish},
        "/v1/jobs/{job_id}/calendar": {
            "get": _operation("readJobCalendar", "Read its line's calendar", calendar, (404,))
        },
        "/v1/calendars": {"get": _operation("listCalendars", "List the published calendars", listed)},
        path: {
            "get": _operation("readCalendar", "Read a calendar", calendar, (404,)),
            "delete": _operation("deleteCalendar", "Unpublish it, and revoke every subscription", gone, (404,)),
        },
        f"{path}/subscriptions": {"post": subscribe | _body(SubscriptionRequestSchema, {"person": "n1"})},
        f"{path}/subscriptions/{{subscription_id}}": {
            "delete": _operation("revoke", "Revoke a subscription", gone, (404,))
        },
        f"{path}/feed.ics": {
            "get": _operation("readFeed", "Read a subscription's events", events, (404, 422), FeedQuery)
        },
    }


def _other_paths() -> dict[str, Json]:
    check = _operation("check", "Score an assignment", {200: _answer("The verdict.", CheckResultSchema)}, _WITH_BODY)
    solvers = _operation(
        "listSolvers", "List the solvers", {200: _answer("Each, with its settings.", SolverListSchema)}
    )
    healthy, metrics = (
        _answer("Yes.", HealthSchema),
        _answer("In Prometheus's format.", {"type": "string"}, "text/plain"),
    )
    return {
        "/v1/check": {
            "post": check | _body(_any_form_of(CheckRequestSchema), _PROBLEM | {"solution": {"x": 7, "y": 5}})
        },
        "/v1/solvers": {"get": solvers},
        "/healthz": _probe("alive", "Is the API alive?", {200: healthy}),
        "/readyz": _probe("ready", "Are the store and a worker there?", {200: healthy, 503: "Error503"}),
        "/metrics": _probe("metrics", "Metrics", {200: metrics, 503: "Error503"}),
    }


def _operation(
    name: str,
    summary: str,
    answers: dict[int, Any],
    errors: tuple[int, ...] = (),
    query: type[Schema] | None = None,
    header: Json | None = None,
) -> Json:
    parameters = list(filter(None, [query and {"in": "query", "schema": query}, header]))
    return {
        "operationId": name,
        "summary": summary,
        "tags": ["Solving"],
        "security": [{"key": []}, {}],
        **({"parameters": parameters} if parameters else {}),
        "responses": answers | {status: f"Error{status}" for status in sorted({*errors, 401, 403, 429, 503})},
    }


def _probe(name: str, summary: str, answers: dict[int, Any]) -> Json:
    return {"get": {"operationId": name, "summary": summary, "tags": ["Operations"], "responses": answers}}


def _answer(description: str, schema: Any = None, media_type: str = "application/json") -> Json:
    return {"description": description} | ({"content": {media_type: {"schema": schema}}} if schema else {})


def _body(schema: type[Schema] | Json, example: Json) -> Json:
    return {"requestBody": {"required": True, "content": {"application/json": {"schema": schema, "example": example}}}}


def _header(name: str, description: str) -> Json:
    return {"name": name, "in": "header", "description": description, "schema": {"type": "string"}}


def as_yaml() -> str:
    import yaml  # needed only to develop

    unshared = json.loads(json.dumps(build_spec()))  # or YAML would have anchors
    return yaml.safe_dump(unshared, sort_keys=False, allow_unicode=True, width=120)


if __name__ == "__main__":
    print(as_yaml(), end="")
