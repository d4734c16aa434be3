"""The library's functions. Each reads its request as the service does, so both refuse the same mistakes."""

import json
import math
from collections.abc import Callable
from typing import Any

from schemas.check import PlanChecker, load_check, load_checked_request
from schemas.json_text import DEFAULT_MAX_DEPTH, read_json
from schemas.request import Submission, validate_submission
from solver import Fault, Limits, ProblemError
from solver.request import DEFAULT_LIMITS

Json = dict[str, Any]


def solve(
    request: Json | str | bytes,
    *,
    limits: Limits = DEFAULT_LIMITS,
    on_progress: Callable[[Json], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Json:
    """Solves a problem or a template, and returns when the search ends.

    Args:
        request: What `POST /v1/jobs` takes, as a dictionary or as JSON text. `threads` is 1 unless it is given.
        limits: How large the problem may be.
        on_progress: Called with the result so far, a few times a second at most.
        cancelled: Called about every 20 ms. Once it returns true, the search ends with its best so far.

    Returns:
        A job's `result`: `outcome`, `solution`, `objective`, a template's `rows`, and the other keys in docs/api.md.
        Running out of time, or proving that there is no solution, is an `outcome` and not an error.

    Raises:
        ProblemError: The request is faulty, passes a limit, or does not suit its solver. See its `faults`.
    """
    submission = _submission(request, limits)
    return submission.solve(submission.request, limits=limits, on_progress=on_progress, cancelled=cancelled)


def check(
    request: Json | str | bytes, *, limits: Limits = DEFAULT_LIMITS, cancelled: Callable[[], bool] | None = None
) -> Json:
    """Scores a whole or partial assignment, without searching.

    Args:
        request: What `POST /v1/check` takes: a problem or a template, a `solution`, and perhaps `waive` and `suggest`.
        limits: How large the problem may be.
        cancelled: Called about every 20 ms. Once it returns true, the check gives up.

    Returns:
        `feasible`, `objective`, `costs`, `violations`, `unassigned` and `warnings`, and any `suggestions` asked for.

    Raises:
        ProblemError: The request is faulty or passes a limit, or the solution names an unknown variable.
        TimeoutError: It was cancelled.
    """
    document = _document(request)
    checker = PlanChecker(load_checked_request(document), limits, cancelled)
    return checker.answer(load_check(document))


def validate(request: Json | str | bytes, *, limits: Limits = DEFAULT_LIMITS) -> None:
    """Looks for the faults that show without building the model: in keys, records, syntax, names and settings.

    Args:
        request: As for `solve`, which may still refuse it for a fault that depends on the data.
        limits: How long and how deeply nested an expression may be.

    Raises:
        ProblemError: With the faults found.
    """
    _submission(request, limits)


def expand(request: Json | str | bytes, *, limits: Limits = DEFAULT_LIMITS) -> Json:
    """Writes out the model that a template stands for.

    Args:
        request: As for `solve`, with a `template`.
        limits: As for `validate`.

    Returns:
        The same request as a plain problem, which is exactly what is solved.

    Raises:
        ProblemError: The request is faulty, or has no template.
    """
    template = _submission(request, limits).template
    if template is None:
        raise ProblemError(Fault("/template", 'The key "template" is required: this is a plain problem already.'))
    return template.plain


def _submission(request: Json | str | bytes, limits: Limits) -> Submission:
    submission = validate_submission(_document(request), math.inf, limits)
    if submission.webhook_url is not None:
        raise ProblemError(Fault("/webhook", "Only a server calls webhooks. Take this key out."))
    return submission


def _document(request: Json | str | bytes) -> Any:
    """A dictionary goes through JSON too, which copies it, and makes lists of tuples and strings of keys."""
    if not isinstance(request, str | bytes):
        try:
            request = json.dumps(request)
        except (TypeError, ValueError, RecursionError) as error:
            raise ProblemError(Fault("", f"A request must be made of JSON values: {error}.")) from None
    text = request if isinstance(request, bytes) else request.encode(errors="surrogatepass")
    return read_json(text, DEFAULT_MAX_DEPTH)[0]
