"""A small client for the HTTP API. It retries what is safe to retry, which with idempotency keys is everything."""

import gzip
import json
import random
import time
import uuid
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NotRequired, TypedDict, cast
from urllib.parse import quote

import requests

__all__ = ["Client", "Event", "Job", "ServiceError"]

_ENDED = ("completed", "cancelled", "failed")
_PASSING = (429, 502, 503, 504)
_BROKEN = (requests.ConnectionError, requests.Timeout, requests.exceptions.ChunkedEncodingError)
_LONG_POLL_SECONDS = 30
_WORTH_COMPRESSING_BYTES = 2**16

Body = Mapping[str, Any] | bytes


class Job(TypedDict):
    id: str
    name: str | None
    parent: str | None
    line: str
    generation: int
    status: Literal["queued", "running", "completed", "cancelled", "failed"]
    queue_position: NotRequired[int]
    attempts: int
    error: dict[str, Any] | None
    created_at: str
    started_at: str | None
    finished_at: str | None
    expires_at: str | None
    result: dict[str, Any] | None


@dataclass(frozen=True)
class Event:
    kind: str  # status, progress or solution
    data: dict[str, Any]
    id: str


class ServiceError(Exception):
    """The service refused a request. `document` is its problem details."""

    def __init__(self, status: int, document: dict[str, Any]) -> None:
        super().__init__(document.get("detail", status))
        self.status = status
        self.document = document


class Client:
    """`patience` is how many seconds a call goes on retrying while the service is away or busy."""

    def __init__(self, url: str = "http://127.0.0.1:8000", api_key: str | None = None, *, patience: float = 60) -> None:
        self._url = url.rstrip("/")
        self._patience = patience
        self._session = requests.Session()
        if api_key:
            self._session.headers["Authorization"] = f"Bearer {api_key}"

    def solve(self, request: Body) -> Job:
        """Submits a request, and returns its job once that has ended."""
        return self._ended(self.submit(request, wait=_LONG_POLL_SECONDS))

    def submit(self, request: Body, *, wait: float = 0, idempotency_key: str | None = None) -> Job:
        return self._post_job("/v1/jobs", request, wait, idempotency_key)

    def replan(self, job_id: str, changes: Body | None = None) -> Job:
        """Re-plans a job with `patch`, `set`, `now` or any key of a request, and returns the new one once it ends."""
        return self._ended(self.submit_replan(job_id, changes, wait=_LONG_POLL_SECONDS))

    def submit_replan(
        self, job_id: str, changes: Body | None = None, *, wait: float = 0, idempotency_key: str | None = None
    ) -> Job:
        return self._post_job(f"{_path(job_id)}/replan", changes or {}, wait, idempotency_key)

    def check(self, job_id: str, edits: Mapping[str, Any] | None = None) -> dict[str, Any]:
        """Scores a job's plan with `set`, `patch` or `now`, and ranks any `candidates`. It stores nothing."""
        return cast(dict[str, Any], self._call("POST", f"{_path(job_id)}/check", json=edits or {}).json())

    def diff(self, job_id: str, other_id: str) -> dict[str, Any]:
        """What changes from the first job's plan to the other's."""
        return cast(dict[str, Any], self._call("GET", f"{_path(job_id)}/diff/{quote(other_id, safe='')}").json())

    def export(self, job_id: str, **query: Any) -> bytes:
        """A job's plan as a file, such as with `format="ics", person="n1"`."""
        return self._call("GET", f"{_path(job_id)}/export", params=query).content

    def get(self, job_id: str) -> Job:
        return cast(Job, self._call("GET", _path(job_id)).json())

    def wait(self, job_id: str, *, timeout: float | None = None) -> Job:
        """The job once it has ended. Raises TimeoutError, and leaves it running, after `timeout` seconds."""
        deadline = time.monotonic() + (float("inf") if timeout is None else timeout)
        while True:
            seconds = max(min(deadline - time.monotonic(), _LONG_POLL_SECONDS), 0)
            if self._call("GET", _path(job_id), params={"wait": seconds, "brief": "true"}).json()["status"] in _ENDED:
                return self.get(job_id)
            if time.monotonic() >= deadline:
                raise TimeoutError(f"job {job_id} has not ended")

    def stream(self, job_id: str, *, brief: bool = False) -> Iterator[Event]:
        """The job's events until it ends, resuming if the connection breaks. `brief` leaves the solutions out."""
        headers: dict[str, str] = {}
        while True:
            reply = self._call("GET", f"{_path(job_id)}/events", params={"brief": brief}, headers=headers, stream=True)
            try:
                with reply:
                    for event in _events_in(reply):
                        headers["Last-Event-ID"] = event.id
                        yield event
                        if event.kind == "status" and event.data["status"] in _ENDED:
                            return
            except _BROKEN:
                pass
            time.sleep(0.2)

    def cancel(self, job_id: str) -> Job:
        return cast(Job, self._call("POST", f"{_path(job_id)}/cancel").json())

    def _post_job(self, path: str, document: Body, wait: float, idempotency_key: str | None) -> Job:
        body = document if isinstance(document, bytes) else json.dumps(document).encode()
        headers = {"Content-Type": "application/json", "Idempotency-Key": idempotency_key or str(uuid.uuid4())}
        if len(body) > _WORTH_COMPRESSING_BYTES:
            body, headers["Content-Encoding"] = gzip.compress(body, compresslevel=1), "gzip"
        return cast(Job, self._call("POST", path, params={"wait": wait}, data=body, headers=headers).json())

    def _ended(self, job: Job) -> Job:
        return job if job["status"] in _ENDED else self.wait(job["id"])

    def _call(self, method: str, path: str, **options: Any) -> requests.Response:
        deadline, pause = time.monotonic() + self._patience, 0.1
        while True:
            try:
                reply = self._session.request(method, self._url + path, timeout=(10, 150), **options)
            except _BROKEN as error:
                if isinstance(error, requests.exceptions.SSLError) or time.monotonic() + pause > deadline:
                    raise
            else:
                if reply.ok:
                    return reply
                if (asked := reply.headers.get("Retry-After", "")).isdecimal():
                    pause = max(pause, int(asked))
                if reply.status_code not in _PASSING or time.monotonic() + pause > deadline:
                    raise _refusal(reply)
                reply.close()
            time.sleep(pause * random.uniform(1, 1.2))
            pause = min(pause * 2, 2)


def _path(job_id: str) -> str:
    return f"/v1/jobs/{quote(job_id, safe='')}"


def _refusal(reply: requests.Response) -> ServiceError:
    if reply.headers.get("Content-Type") == "application/problem+json":
        return ServiceError(reply.status_code, reply.json())
    return ServiceError(reply.status_code, {"detail": f"{reply.url} answered {reply.status_code} {reply.reason}."})


def _events_in(reply: requests.Response) -> Iterator[Event]:
    fields: dict[bytes, bytes] = {}
    for line in _lines_in(reply):
        if line:
            name, _, value = line.partition(b": ")
            fields[name] = value
        elif b"data" in fields:
            yield Event(fields[b"event"].decode(), json.loads(fields.pop(b"data")), fields[b"id"].decode())


def _lines_in(reply: requests.Response) -> Iterator[bytes]:
    """Like `iter_lines`, but in linear time on a line of many megabytes."""
    pieces: list[bytes] = []
    for chunk in reply.iter_content(2**16):
        *ends, rest = chunk.split(b"\n")
        for end in ends:
            yield b"".join([*pieces, end])
            pieces.clear()
        pieces.append(rest)
