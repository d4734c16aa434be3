"""An id for each request, and a line in the log."""

import logging
import re
import secrets
import time

from flask import Response, g, request

from service.logs import facts

log = logging.getLogger(__name__)


def begin() -> None:
    offered = request.headers.get("X-Request-Id", "")
    g.request_id = offered if re.fullmatch(r"[A-Za-z0-9_.:=-]{1,128}", offered) else secrets.token_hex(8)
    g.began = time.monotonic()


def end(response: Response) -> Response:
    response.headers["X-Request-Id"] = g.request_id
    response.headers["X-Content-Type-Options"] = "nosniff"
    is_routine = request.blueprint in ("operations", "console") and response.status_code in (200, 304)
    details = facts(
        request_id=g.request_id,
        method=request.method,
        path=request.path,  # without the query, which may hold a token
        status=response.status_code,
        seconds=round(time.monotonic() - g.began, 4),
        job_id=g.get("job_id") or (request.view_args or {}).get("job_id"),
    )
    log.log(logging.DEBUG if is_routine else logging.INFO, "request", extra=details)
    return response
