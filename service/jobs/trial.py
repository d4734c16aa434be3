"""Lets a quick job overtake long ones: while every slot is busy, a spare sandbox gives each new job a short trial.

A job on trial stays queued. If it ends in time, that is its result; otherwise the trial leaves no trace, so the
job's real run is the same as it would have been.
"""

import time
from contextlib import suppress

from service.jobs.attempt import STOPPING_SECONDS, log_failure, patience_for, report_in
from service.jobs.store import Store
from service.sandbox.parent import CrashError, Sandbox


def try_next_job(store: Store, sandbox: Sandbox, seconds: float) -> bool:
    """Whether there was a job to try."""
    with suppress(CrashError):
        if not sandbox.is_ready(0) or not (job := store.claim_for_trial()):
            return False
        if not (request := store.storage.record_with(job.id, "request")[1]):
            return True
        began = time.time()
        sandbox.begin("solve", request, time_limit=job.time_limit, spare_cores=1)
        answer = sandbox.await_answer(patience_for(job.time_limit) if job.time_limit <= seconds else seconds)
        if answer is None:
            sandbox.ask_to_stop()
            if not sandbox.await_answer(STOPPING_SECONDS / 2):
                sandbox.close()
        elif answer.kind == "refused":
            log_failure(job, answer)
            store.fail(job, answer.head["error"], began)
        else:
            report = report_in(answer)
            store.finish(job, report.stop_reason or "finished", report, began)
        return True
    return False
