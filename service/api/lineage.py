"""A new job's place in a line of re-plans, and the calendar events that it inherits."""

from dataclasses import replace

from service.api.access import own_job, with_document
from service.api.context import context
from service.errors import RefusalError
from service.jobs import indexes
from service.jobs.job import Job
from solver import Fault, ProblemError


def in_line(job: Job) -> tuple[Job, bytes]:
    """`job.line` is what its request gave, if anything."""
    if job.parent is None:  # named by its time as well as its id, since an idempotency key may bring an id back
        return replace(job, line=indexes.place_of(job)), b""
    try:
        relatives = [own_job(job.parent)]
    except RefusalError as refusal:
        if not job.line:
            raise ProblemError(Fault("/parent", f"{refusal} Leave this key out to begin a new line.")) from None
        relatives = []
    line = relatives[0].line if relatives else job.line
    if job.line not in ("", line):
        raise ProblemError(Fault("/line", 'This is not the line of "parent". Leave this key out.'))
    # The line's newest job may be on another branch, and its calendar may have been handed out too.
    newest = context().store.newest_replan(job.owner, line)
    relatives += [newest] if newest and newest.id != job.parent else []
    generation = 1 + max((each.generation for each in relatives), default=0)
    return replace(job, line=line, generation=generation), _events_of(relatives)


def _events_of(jobs: list[Job]) -> bytes:
    documents = [with_document(job, name)[1] or b"" for job in jobs for name in ("request", "result", "events")]
    return context().validators.run("inherit_events", *documents).bodies[0]
