"""/v1/solvers: what there is, with its settings."""

from flask import Blueprint, Response

from schemas.solvers import describe_solvers
from service.api.replies import json_reply

routes = Blueprint("solvers", __name__)


@routes.get("/v1/solvers")
def list_solvers() -> Response:
    return json_reply({"solvers": describe_solvers()})
