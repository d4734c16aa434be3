"""Turns whatever a route raises into a problem document."""

import logging

from flask import Response, g, request
from werkzeug.exceptions import HTTPException, MethodNotAllowed, NotFound

from schemas.json_text import write_json
from service.errors import RefusalError
from service.jobs.storage import UnavailableError
from service.logs import facts
from solver import ProblemError

log = logging.getLogger(__name__)


def answer(error: Exception) -> Response:
    refusal = _refusal_for(error)
    response = Response(write_json(refusal.document), refusal.status, mimetype="application/problem+json")
    if refusal.status in (429, 503):
        response.headers["Retry-After"] = str(refusal.retry_after)
    if refusal.status == 401:
        response.headers["WWW-Authenticate"] = "Bearer"
    if isinstance(error, MethodNotAllowed):
        response.allow = sorted(error.valid_methods or ())
    return response


def _refusal_for(error: Exception) -> RefusalError:
    if isinstance(error, RefusalError):
        return error
    if isinstance(error, ProblemError):
        return RefusalError.of(error)
    if isinstance(error, NotFound):
        return RefusalError(404, "There is no such route. /docs lists them.")
    if isinstance(error, MethodNotAllowed):
        return RefusalError(405, f"This route does not take {request.method}.")
    if isinstance(error, HTTPException):
        return RefusalError(error.code or 500, error.description or error.name)
    details = facts(request_id=g.get("request_id"))
    if isinstance(error, UnavailableError):
        log.warning("the store is unavailable: %s", error, extra=details)
        return RefusalError(503, "The job store cannot be reached, or is full. Try again shortly.")
    log.error("a request failed", exc_info=error, extra=details)
    return RefusalError(500, "A fault in Arcwise itself. The log has details under this answer's X-Request-Id.")
