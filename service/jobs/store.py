"""Every job's state. Each write is a compare-and-swap on the job's revision (optimistic concurrency)."""

import logging
import time
from collections.abc import Callable
from dataclasses import replace

from service.config import Config
from service.errors import RefusalError
from service.jobs import indexes
from service.jobs.job import Job, Report
from service.jobs.metrics import counts_for
from service.jobs.storage import Change, Document, Span, Storage
from service.logs import facts

log = logging.getLogger(__name__)

Step = Callable[[Job], Job | None]

_LONGEST_LINE = 1_000


class Store:
    def __init__(self, storage: Storage, wake_worker: Callable[[], None], config: Config) -> None:
        self.storage = storage
        self.wake_worker = wake_worker
        self._config = config
        self._last_served = {indexes.QUEUED: "", indexes.UNTRIED: ""}

    # Reading

    def get(self, job_id: str) -> Job | None:
        return next(map(Job.from_record, self.storage.records([job_id])), None)

    def get_with(self, job_id: str, document: Document) -> tuple[Job | None, bytes | None]:
        record, body = self.storage.record_with(job_id, document)
        return Job.from_record(record) if record else None, body

    def find(self, span: Span, limit: int, *, backwards: bool = False) -> list[Job]:
        entries = self.storage.scan(span, limit, backwards=backwards)
        return list(map(Job.from_record, self.storage.records(list(map(indexes.id_in, entries)))))

    def line_of(self, job: Job) -> list[Job]:
        """Those that have not expired, oldest first. Of a very long line, its first job and the newest."""
        first = self.get(indexes.id_in(job.line))
        replans = self.find(indexes.replans_in(job.owner, job.line), _LONGEST_LINE, backwards=True)[::-1]
        is_root = first and (first.owner, first.line, first.parent) == (job.owner, job.line, None)
        jobs = [first, *replans] if first and is_root else replans
        return [each for each in jobs if not each.expires_at or each.expires_at >= time.time()]

    def newest_replan(self, owner: str, line: str) -> Job | None:
        found = self.find(indexes.replans_in(owner, line), 1, backwards=True)
        return next((each for each in found if not each.expires_at or each.expires_at >= time.time()), None)

    # For the API

    def add(self, job: Job, request: bytes, events: bytes = b"") -> Job | None:
        """None if the id is taken. Raises QueueFullError if its owner has too many queued."""
        bound = indexes.owned_by(job.owner, indexes.QUEUED), self._config.max_queued
        documents: dict[Document, bytes] = {"request": request, "events": events} if events else {"request": request}
        return self._commit(None, replace(job, request_bytes=len(request), events_bytes=len(events)), documents, bound)

    def cancel(self, job: Job, *, at_once: bool = False) -> None:
        """A running job's worker is asked to stop, so that it can still report; `at_once` does not wait for that."""

        def step(job: Job) -> Job | None:
            if job.has_ended:
                return None
            return replace(job, cancelling=True) if job.status == "running" and not at_once else self._cancelled(job)

        self.update(job, step)

    def delete(self, job: Job) -> None:
        current: Job | None = job
        while current and current.created_at == job.created_at:
            removed = indexes.entries_of(current)
            change = Change(job_id=job.id, revision=current.revision, record=None, removed=removed, notify=True)
            current = None if self.storage.commit(change) else self.get(job.id)

    # For workers. Each takes the job as its worker last saw it, and gives None if it is no longer that worker's.

    def claim(self) -> Job | None:
        """Starts the oldest queued job of the next owner in turn."""
        while job := self._next_round_robin(indexes.QUEUED, backwards=False):
            if claimed := self._commit(job, self._leased(job.started(time.time()))):
                return claimed
        return None

    def claim_speculatively(self) -> Job | None:
        """Marks the newest untried job of the next owner in turn. It stays queued, so it needs no lease."""
        while job := self._next_round_robin(indexes.UNTRIED, backwards=True):
            if claimed := self._commit(job, replace(job, tried=True)):
                return claimed
        return None

    def renew(self, held: Job, seconds_run: float, report: Report | None = None) -> Job | None:
        return self._update_held(held, lambda job: self._leased(replace(job, seconds_run=seconds_run)), report)

    def finish(self, held: Job, reason: str, report: Report | None, began: float) -> Job | None:
        def step(job: Job) -> Job:
            started = job.started(began) if job.status == "queued" else job
            return started.stopped(reason, time.time(), self._config.keep_seconds)

        return self._update_held(held, step, report)

    def fail(self, held: Job, error: dict[str, object], began: float) -> Job | None:
        def step(job: Job) -> Job:
            started = job.started(began) if job.status == "queued" else job
            return started.failed(error, time.time(), self._config.keep_seconds)

        return self._update_held(held, step)

    def release(self, held: Job, report: Report | None) -> Job | None:
        return self._update_held(held, lambda job: self._cancelled(job) if job.cancelling else job.requeued(), report)

    def record_crash(self, held: Job, cause: str, report: Report | None = None) -> Job | None:
        return self._update_held(held, lambda job: self._crashed(job, cause), report)

    def reclaim(self, job: Job) -> None:
        """Treats a lapsed lease as a crash, unless it has been renewed meanwhile."""
        cause = "its worker fell silent"
        self.update(job, lambda job: self._crashed(job, cause) if (job.lease_until or 1e18) <= time.time() else None)

    def update(self, job: Job, step: Step, report: Report | None = None) -> Job | None:
        """Applies a step to the job's latest record. The report is stored with it, unless the stored one is better."""
        current: Job | None = job
        while current:
            accepted = report if report and current.is_improved_by(report) else None
            if (after := step(current.reporting(accepted) if accepted else current)) is None:
                return None
            if saved := self._commit(current, after, {"result": accepted.bulk} if accepted else {}):
                return saved
            current = self.get(job.id)
        return None

    def _update_held(self, held: Job, step: Step, report: Report | None = None) -> Job | None:
        return self.update(held, lambda job: step(job) if job.is_held_as(held) else None, report)

    def _leased(self, job: Job) -> Job:
        return replace(job, lease_until=time.time() + self._config.lease_seconds)

    def _cancelled(self, job: Job) -> Job:
        return job.stopped("cancelled", time.time(), self._config.keep_seconds)

    def _crashed(self, job: Job, cause: str) -> Job:
        job = replace(job, crashes=job.crashes + 1)
        if job.cancelling:
            return self._cancelled(job)
        if job.crashes < self._config.max_crashes:
            return job.requeued()
        detail = (
            f"This job lost its worker {job.crashes} times (ARCWISE_MAX_CRASHES); the last time, {cause}. "
            "It may need more memory than the machine has, or than ARCWISE_MAX_MEMORY_BYTES allows."
        )
        return job.failed(RefusalError(500, detail).document, time.time(), self._config.keep_seconds)

    def _next_round_robin(self, index: str, *, backwards: bool) -> Job | None:
        owners_beyond = indexes.owners_before if backwards else indexes.owners_after
        spans = [owners_beyond(self._last_served[index], index), Span(index)]
        if (record := self.storage.first(spans, backwards=backwards)) is None:
            return None
        job = Job.from_record(record)
        self._last_served[index] = job.owner
        return job

    def _commit(
        self,
        before: Job | None,
        after: Job,
        documents: dict[Document, bytes] | None = None,
        bound: tuple[Span, int] | None = None,
    ) -> Job | None:
        revision = after.revision + 1
        moved = before is None or before.status != after.status
        reported = before is not None and (bool(documents) or before.summary != after.summary)
        after = replace(
            after,
            revision=revision,
            status_revision=revision if moved else after.status_revision,
            result_revision=revision if reported else after.result_revision,
        )
        old, new = indexes.entries_of(before), indexes.entries_of(after)
        change = Change(
            job_id=after.id,
            revision=revision - 1,
            record=after.as_record(),
            documents=documents or {},
            added=new - old,
            removed=old - new,
            counts=counts_for(before, after) if moved else {},
            bound=bound,
            notify=before is not None and (moved or reported),
        )
        if not self.storage.commit(change):
            return None
        if moved:
            if after.status == "queued":
                self.wake_worker()
            details = facts(job_id=after.id, request_id=after.request_id, attempt=after.attempts)
            log.info("job %s", after.status, extra=details)
        return after
