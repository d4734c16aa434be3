"""What a sandbox can be asked to do."""

import json
import math
import time
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

import solver
from schemas.alternatives import with_plan
from schemas.check import PLAN_KEYS, PlanChecker, load_check, load_checked_request, load_job_check
from schemas.fields import keyword_of
from schemas.json_text import read_json, write_json
from schemas.replan.diff import difference
from schemas.replan.novelty import mark_new
from schemas.replan.request import Replan, plan_to_start_from
from schemas.request import load_submission, validate_submission
from service.config import Config
from service.errors import RefusalError
from service.sandbox import file_tasks
from service.sandbox.channel import Answer, Channel, Message
from service.sandbox.model_cache import ModelCache

_SUMMARY_KEYS = frozenset(
    {"outcome", "stop_reason", "solver", "objective", "bound", "levels", "count", "exhausted", "max_violation", "stats"}
)


def admit(raw: bytes, config: Config) -> Answer:
    """Validates a request. Gives what the job's record needs of it, and its text as UTF-8."""
    document, text = read_json(raw, config.max_json_depth)
    submission = validate_submission(document, config.max_time_limit, config.limits)
    return {
        "name": submission.name,
        "parent": submission.parent,
        "line": submission.line or "",
        "webhook_url": submission.webhook_url,
        "solver": submission.request.solver,
        "time_limit": submission.request.time_limit,
    }, text


def _admit(task: Message, _: Channel, config: Config) -> Answer:
    body, file_options = task.bodies
    label, text = admit(
        file_tasks.request_in_file(body, config, **json.loads(file_options)) if file_options else body, config
    )
    return {"label": label}, b"" if text is body else text


def _replan(task: Message, _: Channel, config: Config) -> Answer:
    body, request, result = task.bodies[0], json.loads(task.bodies[1]), _chosen(*task.bodies[2:])
    replan = Replan(request, plan_to_start_from(request, result), read_json(body, config.max_json_depth)[0])
    with replan.faults_placed():
        label, text = admit(write_json(replan.request), config)
    return {"label": label}, text


def _diff(task: Message, _: Channel, __: Config) -> Answer:
    request, other = json.loads(task.bodies[0]), json.loads(task.bodies[3])
    before, after = _chosen(*task.bodies[1:3]), _chosen(*task.bodies[4:])
    if keyword_of(request.get("template", "")) != keyword_of(other.get("template", "")):
        raise RefusalError(422, "These jobs are of different templates, so their plans cannot be compared.")
    for which, result in (("first", before), ("second", after)):
        if result.get("solution") is None and result.get("closest") is None:
            raise RefusalError(409, f"The {which} job has no plan to compare.")
    return {}, write_json(difference(other, before, after))


def _chosen(result: bytes, alternative: bytes) -> dict[str, Any]:
    return with_plan(json.loads(result), int(alternative))


def _check(task: Message, channel: Channel, config: Config) -> Answer:
    document = read_json(task.bodies[0], config.max_json_depth)[0]
    is_object = isinstance(document, dict)  # if not, loading it says so
    modelled = {key: document[key] for key in document if key not in PLAN_KEYS} if is_object else document
    checker = model_cache(config).get(
        b"check " + json.dumps(modelled).encode(),
        lambda: PlanChecker(load_checked_request(document), config.limits, channel.has_message),
    )
    return {}, write_json(checker.answer(load_check(document)))


def _check_job(task: Message, channel: Channel, config: Config) -> Answer:
    body, submitted, bulk, alternative = task.bodies
    check, changes = load_job_check(read_json(body, config.max_json_depth)[0])
    result = _chosen(bulk, alternative)
    plan = result.get("solution") or result.get("closest") or {}

    def build(request: dict[str, Any]) -> PlanChecker:
        return PlanChecker(load_submission(request, math.inf), config.limits, channel.has_message)

    def build_changed() -> PlanChecker:
        replan = Replan(json.loads(submitted), plan, changes)
        with replan.faults_placed():
            return build(replan.request)

    if changes:
        checker = model_cache(config).get(b"replan " + submitted + write_json([plan, changes]), build_changed)
    else:
        checker = model_cache(config).get(b"job " + submitted, lambda: build(json.loads(submitted)))
    verdict = checker.answer(check if changes else replace(check, solution=plan))
    for entry in (verdict, *verdict.get("candidates", ())):
        mark_new(entry["violations"], result.get("violations", []))
    return {}, write_json(verdict)


def _expand(task: Message, _: Channel, config: Config) -> Answer:
    name, document = task.bodies[0].decode(), read_json(task.bodies[1], config.max_json_depth)[0]
    if isinstance(document, dict) and keyword_of(str(document.setdefault("template", name))) != name:
        raise solver.ProblemError(solver.Fault("/template", f'Must be "{name}", as in the path, or be left out.'))
    template = validate_submission(document, config.max_time_limit, config.limits).template
    assert template is not None
    return {}, write_json(template.plain)


@cache
def model_cache(config: Config) -> ModelCache[PlanChecker]:
    # The cache counts towards the memory cap, most of which must stay free for the next model.
    return ModelCache(min(config.max_check_cache_bytes, config.max_memory_bytes // 4))


def _solve(task: Message, channel: Channel, config: Config) -> Answer:
    began = time.monotonic()
    submission = load_submission(json.loads(task.bodies.pop(0)), max_time_limit=math.inf)
    earlier = json.loads(task.bodies.pop())["solution"] if task.bodies else None
    time_left = max(task.head["time_limit"] - (time.monotonic() - began), 0.001)
    request = replace(submission.request_on(task.head["spare_cores"], config.max_threads), time_limit=time_left)

    def on_progress(result: dict[str, Any]) -> None:
        head, bulk = _split(result, request, config)
        channel.send("progress", bulk, **head)

    result = submission.solve(
        request, limits=config.limits, on_progress=on_progress, cancelled=channel.has_message, resume_from=earlier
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
    sign = -1 if request.problem.is_maximised else 1
    return [*(level["cost"] for level in result.get("levels", [])), sign * (result.get("objective") or 0)]


TASKS: dict[str, Callable[[Message, Channel, Config], Answer]] = {
    "admit": _admit,
    "check": _check,
    "check_job": _check_job,
    "diff": _diff,
    "expand": _expand,
    "export": file_tasks.export_plan,
    "feed": file_tasks.feed,
    "import": file_tasks.import_file,
    "inherit_events": file_tasks.inherit_events,
    "publish": file_tasks.publish,
    "replan": _replan,
    "solve": _solve,
}
