"""/v1/templates: what there is, and the plain problem that each makes."""

from functools import cache
from typing import Any

from flask import Blueprint, Response

from schemas.fields import quoted
from schemas.templates.catalog import TEMPLATES
from service.api.context import context
from service.api.inputs import request_body
from service.api.json_schemas import json_schema_of
from service.api.replies import json_reply
from service.errors import RefusalError

routes = Blueprint("templates", __name__, url_prefix="/v1/templates")


@routes.get("")
def list_templates() -> Response:
    return json_reply({"templates": _described()})


@routes.post("/<name>/expand")
def expand(name: str) -> Response:
    if name not in TEMPLATES:
        raise RefusalError(404, f"There is no template {quoted(name)}. There are {', '.join(TEMPLATES)}.")
    with request_body() as body:
        return json_reply(context().validators.run("expand", name.encode(), body).bodies[0])


@cache
def _described() -> list[dict[str, Any]]:
    return [
        {"name": name, "summary": each.summary, "columns": each.columns, "schema": json_schema_of(each.schema)}
        for name, each in TEMPLATES.items()
    ]
