"""Which web pages may call the API."""

from flask import Response, request

from service.api.context import context
from service.errors import RefusalError

_EXPOSED = "Content-Disposition, ETag, Location, Retry-After, X-Request-Id"
_PREFLIGHT = {
    "Access-Control-Allow-Methods": "GET, POST, DELETE",
    "Access-Control-Allow-Headers": (
        "Authorization, Cache-Control, Content-Encoding, Content-Type, Idempotency-Key, If-None-Match, Last-Event-ID, "
        "X-Request-Id"
    ),
    "Access-Control-Max-Age": "7200",
}


def screen() -> None:
    """A browser sends a plain POST from any page without asking first, and we take any content type."""
    is_foreign = request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
    if is_foreign and request.method == "POST" and not _is_listed(request.origin):
        raise RefusalError(403, "This page's origin may not call the API (ARCWISE_CORS_ORIGINS).")


def allow(response: Response) -> Response:
    if context().config.cors_origins:
        response.vary.add("Origin")
        if _is_listed(request.origin):
            response.access_control_allow_origin = request.origin
            response.headers["Access-Control-Expose-Headers"] = _EXPOSED
            if request.method == "OPTIONS":
                response.headers.update(_PREFLIGHT)
    return response


def _is_listed(origin: str | None) -> bool:
    listed = {entry.lower().removesuffix("/") for entry in context().config.cors_origins}
    return origin is not None and ("*" in listed or origin.lower() in listed)
