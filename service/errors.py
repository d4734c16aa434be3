"""Refusals and failures, as RFC 9457 problem details."""

from collections.abc import Sequence
from http import HTTPStatus
from typing import Any

from schemas.fields import MOST_FAULTS
from schemas.json_text import UnreadableError
from solver.errors import Fault, ProblemError


class RefusalError(Exception):
    """Why a request is turned down, or a job failed."""

    def __init__(self, status: int, detail: str, errors: Sequence[Any] = (), *, retry_after: int = 1) -> None:
        super().__init__(detail)
        self.status = status
        self.retry_after = retry_after
        self.document: dict[str, Any] = {
            "type": "about:blank",
            "title": HTTPStatus(status).phrase,
            "status": status,
            "detail": detail,
            "errors": list(errors) or [Fault("", detail).as_json()],
        }

    @classmethod
    def of(cls, error: ProblemError) -> "RefusalError":
        first, *others = error.faults
        detail = str(first) if first.pointer else first.detail
        if others:
            detail += f" (And {len(others)} more.)"
        faults = [fault.as_json() for fault in error.faults[:MOST_FAULTS]]
        return cls(400 if isinstance(error, UnreadableError) else 422, detail, faults)
