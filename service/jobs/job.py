"""A job's record, and the steps that it can take. Nothing here touches a store or a clock."""

import json
from dataclasses import dataclass, replace
from typing import Any, Literal

from service.jobs.storage import FORMAT, ID_LENGTH, check_format

Status = Literal["queued", "running", "completed", "cancelled", "failed"]

_NOTHING_FOUND: dict[str, Any] = {"outcome": "unknown", "objective": None, "bound": None, "stats": {}}


@dataclass(frozen=True)
class Report:
    """A result from the solver: a small summary, the rank of its solution, and the rest as JSON text."""

    summary: dict[str, Any]
    rank: list[float] | None
    bulk: bytes

    @property
    def stop_reason(self) -> str | None:
        reason: str | None = self.summary["stop_reason"]
        return reason


@dataclass(frozen=True, kw_only=True)
class Job:
    id: str
    owner: str
    created_at: float
    solver: str
    time_limit: float
    name: str | None = None
    request_id: str | None = None
    digest: str | None = None  # of the request, when it came with an idempotency key
    request_bytes: int = 0
    events_bytes: int = 0  # of the calendar events that earlier jobs of its line had

    parent: str | None = None  # the job that it re-plans
    line: str = ""  # shared by a first job and all its re-plans. It ends in that job's id
    generation: int = 0  # above that of every earlier job of its line

    status: Status = "queued"
    attempts: int = 0  # also the fencing token: a worker's write is accepted only while this is unchanged
    crashes: int = 0
    tried: bool = False  # it has been run, if only speculatively
    cancelling: bool = False
    started_at: float | None = None
    finished_at: float | None = None
    expires_at: float | None = None
    lease_until: float | None = None
    seconds_run: float = 0.0

    summary: dict[str, Any] | None = None
    rank: list[float] | None = None  # of the stored solution, if there is one; lower is better
    result_bytes: int = 0
    error: dict[str, Any] | None = None

    webhook_url: str | None = None
    webhook_due: float | None = None
    webhook_tries: int = 0

    revision: int = 0  # counts every write
    status_revision: int = 0  # the last write that changed the status
    result_revision: int = 0  # the last write that changed the result

    @property
    def has_ended(self) -> bool:
        return self.status not in ("queued", "running")

    @property
    def time_left(self) -> float:
        """A job with a solution to resume from keeps its clock. One without has lost its work, and starts afresh."""
        if self.rank is None:
            return self.time_limit
        return max(self.time_limit - self.seconds_run, min(self.time_limit, 1.0))

    def is_held_as(self, claimed: "Job") -> bool:
        """Whether whoever was handed `claimed` may still write to this job."""
        return (self.status, self.attempts, self.created_at) == (claimed.status, claimed.attempts, claimed.created_at)

    def is_improved_by(self, report: Report) -> bool:
        if self.rank is None or report.summary["outcome"] in ("optimal", "unbounded"):
            return True
        return report.rank is not None and report.rank <= self.rank

    def started(self, now: float) -> "Job":
        seconds_run = 0.0 if self.rank is None else self.seconds_run
        started_at = self.started_at or now
        return replace(
            self, status="running", attempts=self.attempts + 1, started_at=started_at, seconds_run=seconds_run
        )

    def reporting(self, report: Report) -> "Job":
        summary = report.summary | {"stop_reason": None}
        return replace(self, summary=summary, rank=report.rank, result_bytes=len(report.bulk))

    def requeued(self) -> "Job":
        return replace(self, status="queued", lease_until=None, tried=True)

    def stopped(self, reason: str, now: float, keep_seconds: float) -> "Job":
        """Ends with the best result so far."""
        summary = self.summary or _NOTHING_FOUND | {"solver": self.solver}
        ended = self._ended("cancelled" if reason == "cancelled" else "completed", now, keep_seconds)
        return replace(ended, summary=summary | {"stop_reason": reason})

    def failed(self, error: dict[str, Any], now: float, keep_seconds: float) -> "Job":
        return replace(self._ended("failed", now, keep_seconds), error=error)

    def _ended(self, status: Status, now: float, keep_seconds: float) -> "Job":
        return replace(
            self,
            status=status,
            finished_at=now,
            expires_at=now + keep_seconds,
            lease_until=None,
            webhook_due=now if self.webhook_url else None,
        )

    def as_record(self) -> bytes:
        return json.dumps({"format": FORMAT, **vars(self)}, separators=(",", ":")).encode()

    @classmethod
    def from_record(cls, record: bytes) -> "Job":
        fields = json.loads(record)
        check_format(fields.pop("format"))
        return cls(**{"line": fields["id"]} | fields)


def is_legacy_line(line: str) -> bool:
    """Whether it began in a release that knew no lines, and so is named by its first job's id alone."""
    return len(line) == ID_LENGTH
