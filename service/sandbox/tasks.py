"""What a sandbox can be asked to do."""

import json
import math
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import solver
from schemas.json_text import read_json, write_json
from schemas.request import load_check, load_submission, validate_submission
from service.config import Config
from service.errors import RefusalError
from service.sandbox.channel import Channel, Message

Answer = tuple[dict[str, Any], bytes]

_SUMMARY_KEYS = frozenset(
    {"outcome", "stop_reason", "solver", "objective", "bound", "levels", "count", "exhausted", "max_violation", "stats"}
)


def admit(raw: bytes, config: Config) -> Answer:
    """Validates a request. Gives what the job's record needs of it, and its text as UTF-8."""
    document, text = read_json(raw, config.max_json_depth)
    submission = validate_submission(document, config.max_time_limit, config.limits)
    return {
        "name": submission.name,
        "webhook_url": submission.webhook_url,
        "solver": submission.request.solver,
        "time_limit": submission.request.time_limit,
    }, text


def _admit(task: Message, _: Channel, config: Config) -> Answer:
    label, text = admit(task.bodies[0], config)
    return {"label": label}, b"" if text is task.bodies[0] else text


def _check(task: Message, channel: Channel, config: Config) -> Answer:
    check = load_check(read_json(task.bodies[0], config.max_json_depth)[0])
    verdict = solver.check(check.problem, check.solution, limits=config.limits, cancelled=channel.has_news)
    return {}, write_json(verdict if check.name is None else {"name": check.name, **verdict})


def _solve(task: Message, channel: Channel, config: Config) -> Answer:
    began = time.monotonic()
    submission = load_submission(json.loads(task.bodies.pop(0)), max_time_limit=math.inf)
    earlier = json.loads(task.bodies.pop())["solution"] if task.bodies else None
    time_left = max(task.head["time_limit"] - (time.monotonic() - began), 0.001)
    request = replace(submission.request_on(task.head["spare_cores"], config.max_threads), time_limit=time_left)

    def on_progress(result: dict[str, Any]) -> None:
        head, bulk = _split(result, request, config)
        channel.send("progress", bulk, **head)

    result = solver.solve(
        request, limits=config.limits, on_progress=on_progress, cancelled=channel.has_news, resume_from=earlier
    )
    return _split(result, request, config)


def _split(result: dict[str, Any], request: solver.Request, config: Config) -> Answer:
    """A result as its summary, which the service reads, and its bulk, which is only ever passed on."""
    bulk = write_json({key: value for key, value in result.items() if key not in _SUMMARY_KEYS})
    if len(bulk) > config.max_result_bytes:
        cause = f"The result is larger than {config.max_result_bytes} bytes (ARCWISE_MAX_RESULT_BYTES)."
        raise RefusalError(422, cause)
    summary = json.loads(write_json({key: value for key, value in result.items() if key in _SUMMARY_KEYS}))
    return {"summary": summary, "rank": _rank(result, request)}, bulk


def _rank(result: dict[str, Any], request: solver.Request) -> list[float] | None:
    """Orders a job's solutions: lower is better."""
    if result.get("solution") is None:
        return None
    objective = request.problem.objective
    sign = -1 if objective and objective.sense == "maximize" else 1
    return [*(level["cost"] for level in result.get("levels", [])), sign * (result.get("objective") or 0)]


TASKS: dict[str, Callable[[Message, Channel, Config], Answer]] = {"admit": _admit, "check": _check, "solve": _solve}
