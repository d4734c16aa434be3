"""Reclaims the jobs of dead workers, and deletes expired ones. Every worker sweeps; it is safe for several to."""

import time

from service.jobs import indexes
from service.jobs.calendars import Calendars
from service.jobs.storage import UnavailableError
from service.jobs.store import Store

_BATCH = 200


class Sweeper:
    def __init__(self, store: Store, lease_seconds: float) -> None:
        self._store = store
        self._lease_seconds = lease_seconds
        self._reachable_since = time.monotonic()
        self._swept_at = time.monotonic()

    def sweep(self) -> bool:
        """Whether there is more to do at once."""
        expired = self._store.find(indexes.due_by(time.time(), indexes.EXPIRIES), _BATCH)
        for job in expired:  # first, since a full store may refuse everything else
            self._store.delete(job)
        Calendars(self._store.storage).delete_expired(_BATCH)
        lapsed = self._store.find(indexes.due_by(time.time(), indexes.LEASES), _BATCH)
        if self._others_could_have_renewed():
            try:
                for job in lapsed:
                    self._store.reclaim(job)
            except UnavailableError:
                self._reachable_since = time.monotonic()  # their workers cannot write either
                raise
        return len(expired) == _BATCH

    def _others_could_have_renewed(self) -> bool:
        """A grace period after an outage of the store, during which no worker could renew its lease."""
        now = time.monotonic()
        if now - self._swept_at > self._lease_seconds * 0.75:
            self._reachable_since = now
        self._swept_at = now
        return now - self._reachable_since > min(self._lease_seconds / 2, 2)
