"""Solves on a server, for `--url`."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import requests

from service.cli.progress import Progress
from service.client import Client, Job, ServiceError
from service.config import ConfigError
from solver import Fault, ProblemError

_FIRST_CONTACT_SECONDS = 3


def solve_remotely(body: bytes, url: str, api_key: str | None, progress: Progress, parent: str | None = None) -> Job:
    """The ended job of a request, or of a re-plan of `parent`. Ctrl-C cancels it, and gives its best so far."""
    with _calling(url) as url:
        client = Client(url, api_key, patience=_FIRST_CONTACT_SECONDS)
        job = client.submit(body) if parent is None else client.submit_replan(parent, body)
        job = _follow(Client(url, api_key), job["id"], progress)
    if job["error"]:
        raise _problem_error(job["error"])
    return job


def export_remotely(job_id: str, file_format: str, delimiter: str | None, url: str, api_key: str | None) -> bytes:
    with _calling(url) as url:
        return Client(url, api_key).export(job_id, format=file_format, delimiter=delimiter)


@contextmanager
def _calling(url: str) -> Iterator[str]:
    """Gives the URL with its scheme, and turns what goes wrong there into the command's errors."""
    url = url if "://" in url else f"http://{url}"
    try:
        yield url
    except ServiceError as error:
        if error.status in (400, 413, 422) and "errors" in error.document:
            raise _problem_error(error.document) from None
        hint = " Give --api-key, or set ARCWISE_API_KEY." if error.status == 401 else ""
        raise ConfigError(f"{error}{hint}") from None
    except requests.RequestException as error:
        raise ConfigError(f"No Arcwise answers at {url} ({type(error).__name__}).") from None


def _follow(client: Client, job_id: str, progress: Progress) -> Job:
    try:
        for event in client.stream(job_id, brief=True):
            if event.kind == "progress":
                progress.show(event.data)
            elif event.data["status"] in ("queued", "running") and not event.data["result"]:
                progress.say(event.data["status"])
    except KeyboardInterrupt:
        return client.cancel(job_id)
    return client.get(job_id)


def _problem_error(document: dict[str, Any]) -> ProblemError:
    faults = (Fault(each["pointer"], each["detail"], each.get("column"), each.get("at")) for each in document["errors"])
    return ProblemError(*faults)
