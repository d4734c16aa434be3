"""/v1/templates: what there is, and the workbook and the plain problem of each."""

from functools import cache
from typing import Any

from flask import Blueprint, Response

from schemas.fields import quoted
from schemas.formats.xlsx.format import MEDIA_TYPE
from schemas.templates.catalog import TEMPLATES
from service.api.context import context
from service.api.inputs import request_body
from service.api.json_schemas import json_schema_of
from service.api.replies import file_reply, json_reply
from service.errors import RefusalError

routes = Blueprint("templates", __name__, url_prefix="/v1/templates")


@routes.get("")
def list_templates() -> Response:
    return json_reply({"templates": _described()})


@routes.post("/<name>/expand")
def expand(name: str) -> Response:
    _refuse_unknown(name)
    with request_body() as body:
        return json_reply(context().validators.run("expand", name.encode(), body).bodies[0])


@routes.get("/<name>/workbook")
def workbook(name: str) -> Response:
    from service.export.examples import example_workbook  # slow to import, and most services never need it

    _refuse_unknown(name)
    return file_reply(example_workbook(name), f"{name}.xlsx", MEDIA_TYPE)


def _refuse_unknown(name: str) -> None:
    if name not in TEMPLATES:
        raise RefusalError(404, f"There is no template {quoted(name)}. There are {', '.join(TEMPLATES)}.")


@cache
def _described() -> list[dict[str, Any]]:
    return [
        {"name": name, "summary": each.summary, "columns": each.columns, "schema": json_schema_of(each.schema)}
        for name, each in TEMPLATES.items()
    ]
