"""Requests that wait on a job. They sleep until the store announces a change, and are capped below the thread count."""

import threading

from service.errors import RefusalError

_LOOK_ANYWAY_SECONDS = 2  # an announcement can be missed


class Watch:
    def __init__(self, watchers: "Watchers", job_id: str) -> None:
        self.job_id = job_id
        self.changed = threading.Event()
        self._watchers = watchers

    def sleep(self, seconds: float = _LOOK_ANYWAY_SECONDS) -> bool:
        """Returns when the job may have changed. False means give up: the time is over, or the API is stopping."""
        if seconds <= 0 or self._watchers.closing:
            return False
        self.changed.wait(min(seconds, _LOOK_ANYWAY_SECONDS))
        self.changed.clear()
        return True

    def close(self) -> None:
        self._watchers.forget(self)

    def __enter__(self) -> "Watch":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class Watchers:
    def __init__(self, most: int) -> None:
        self.closing = False
        self._most = most
        self._open = 0
        self._by_job: dict[str, set[Watch]] = {}
        self._lock = threading.Lock()

    def watch(self, job_id: str) -> Watch | None:
        """None if too many are open. Begin to watch before reading the job, so that no change falls in between."""
        with self._lock:
            if self._open >= self._most:
                return None
            watch = Watch(self, job_id)
            self._by_job.setdefault(job_id, set()).add(watch)
            self._open += 1
            return watch

    def refusal(self) -> RefusalError:
        return RefusalError(503, f"{self._most} clients are waiting already (ARCWISE_MAX_WAITERS). Poll, or try again.")

    def forget(self, watch: Watch) -> None:
        with self._lock:
            if watch in (watches := self._by_job.get(watch.job_id, set())):
                watches.remove(watch)
                self._open -= 1
                if not watches:
                    del self._by_job[watch.job_id]

    def wake(self, job_id: str) -> None:
        with self._lock:
            watches = list(self._by_job.get(job_id, ()))
        for watch in watches:
            watch.changed.set()

    def close(self) -> None:
        """Sends every waiter away, so that the API can stop."""
        self.closing = True
        for job_id in list(self._by_job):
            self.wake(job_id)
