"""The embedded queue: threads that wait on a named pipe."""

import signal
import threading
from collections.abc import Callable
from pathlib import Path

from service.jobs.bell import Bell


class LocalQueue:
    def __init__(self, folder: Path) -> None:
        self._bell = Bell(folder / "wake-ups")

    def ring(self) -> None:
        self._bell.ring()

    def serve(self, drain: Callable[[], None], slots: int, stopping: threading.Event) -> None:
        rings = threading.Semaphore(slots)

        def answer() -> None:
            while rings.acquire() and not stopping.is_set():
                drain()

        for stop_signal in (signal.SIGTERM, signal.SIGINT):
            signal.signal(stop_signal, lambda *_: threading.Thread(target=stopping.set).start())
        self._bell.listen(lambda _: rings.release())
        threads = [threading.Thread(target=answer, name=f"slot-{number}") for number in range(slots)]
        for thread in threads:
            thread.start()
        while not stopping.wait(0.5):  # a signal that another thread takes does not end a wait
            pass
        rings.release(slots)
        for thread in threads:
            thread.join()
