"""The API's own sandboxes. It expands no model itself, and parses no large request."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from queue import Empty, LifoQueue

from service.config import Config
from service.errors import RefusalError
from service.logs import facts
from service.sandbox.channel import Message
from service.sandbox.parent import CrashError, Sandbox

log = logging.getLogger(__name__)

_PATIENCE_SECONDS = 20
_MOST_IN_LINE = 32


class Checkers:
    def __init__(self, config: Config) -> None:
        self._seconds = config.max_check_seconds
        self._places = threading.Semaphore(config.checkers + _MOST_IN_LINE)  # each holds one of the API's threads
        self._idle: LifoQueue[Sandbox] = LifoQueue()
        for _ in range(config.checkers):
            self._idle.put(Sandbox(config))

    def run(self, task: str, *bodies: bytes) -> Message:
        with self._sandbox() as sandbox:
            sandbox.begin(task, *bodies)
            answer = sandbox.await_answer(self._seconds)
            if answer is None or not answer.head["reusable"]:
                sandbox.close()
        if answer is None:
            detail = f"This takes longer than the limit of {self._seconds:g} seconds (ARCWISE_MAX_CHECK_SECONDS)."
            raise RefusalError(422, detail)
        if traceback := answer.head.get("traceback"):
            log.error("a check raised", extra=facts(traceback=traceback))
        if error := answer.head.get("error"):
            raise RefusalError(error["status"], error["detail"], error["errors"])
        return answer

    @contextmanager
    def _sandbox(self) -> Iterator[Sandbox]:
        busy = RefusalError(503, "Every checker is busy (ARCWISE_CHECKERS). Try again shortly.")
        if not self._places.acquire(blocking=False):
            raise busy
        try:
            sandbox = self._idle.get(timeout=_PATIENCE_SECONDS)
        except Empty:
            self._places.release()
            raise busy from None
        try:
            yield sandbox
        except CrashError as crash:
            raise RefusalError(503, f"The process that was reading this request {crash}.") from None
        finally:
            self._idle.put(sandbox)
            self._places.release()
