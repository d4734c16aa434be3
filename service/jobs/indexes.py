"""The sorted indexes through which jobs are found. Each entry ends in a time and the job's id.

all, untried, and one for each status    <owner>/<created>-<id>
lines, of the jobs that have a parent    <owner>/<line>/<generation>-<id>
leases, expiries, webhooks               <when it is due>-<id>
"""

from service.jobs.job import Job
from service.jobs.storage import ID_LENGTH, Span

ALL, UNTRIED, QUEUED, RUNNING = "all", "untried", "queued", "running"
LINES = "lines"
LEASES, EXPIRIES, WEBHOOKS, WORKERS = "leases", "expiries", "webhooks", "workers"


def entries_of(job: Job | None) -> set[tuple[str, str]]:
    if job is None:
        return set()
    lists = [ALL, job.status, UNTRIED] if job.status == "queued" and not job.tried else [ALL, job.status]
    deadlines = {LEASES: job.lease_until, EXPIRIES: job.expires_at, WEBHOOKS: job.webhook_due}
    entries = {(index, f"{job.owner}/{place_of(job)}") for index in lists}
    if job.parent is not None:
        entries.add((LINES, f"{job.owner}/{job.line}/{job.generation:010d}-{job.id}"))
    return entries | {(index, timed(due, job.id)) for index, due in deadlines.items() if due is not None}


def timed(seconds: float, name: str = "") -> str:
    return f"{round(seconds * 1e6):016d}-{name}"


def place_of(job: Job) -> str:
    return timed(job.created_at, job.id)


def id_in(entry: str) -> str:
    return entry[-ID_LENGTH:]


def owner_in(entry: str) -> str:
    return entry.partition("/")[0]


def time_in(entry: str) -> float:
    return int(entry.rpartition("/")[2].partition("-")[0]) / 1e6


def owned_by(owner: str, index: str, before: str = "~") -> Span:
    return Span(index, after=f"{owner}/", before=f"{owner}/{before}")


def replans_in(owner: str, line: str) -> Span:
    return owned_by(f"{owner}/{line}", LINES)


def owners_after(owner: str, index: str) -> Span:
    return Span(index, after=f"{owner}/~")


def owners_before(owner: str, index: str) -> Span:
    return Span(index, before=f"{owner}/")


def due_by(now: float, index: str) -> Span:
    return Span(index, before=timed(now, "~"))
