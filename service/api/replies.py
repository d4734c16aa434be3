"""JSON answers, compressed for clients that want that."""

import gzip
from typing import Any

from flask import Response, request

from schemas.json_text import write_json

_WORTH_COMPRESSING_BYTES = 1024


def json_reply(document: Any, status: int = 200) -> Response:
    """`document` may be JSON text already, as bytes."""
    body = document if isinstance(document, bytes) else write_json(document)
    return Response(body, status, mimetype="application/json")


def file_reply(file: bytes, name: str, media_type: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}"', "Cache-Control": "private, no-cache"}
    return Response(file, mimetype=media_type, headers=headers)


def compress(response: Response) -> Response:
    if not response.is_streamed and (response.content_length or 0) >= _WORTH_COMPRESSING_BYTES:
        response.vary.add("Accept-Encoding")
        if request.accept_encodings["gzip"]:
            response.set_data(gzip.compress(response.get_data(), compresslevel=1))
            response.content_encoding = "gzip"
    return response
