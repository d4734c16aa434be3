"""Work in a forked process, which can be paused or killed at any moment, and streams what it finds as raw bytes."""

import ctypes
import json
import mmap
import os
import selectors
import signal
import struct
import sys
import threading
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import NoReturn, Protocol

from solver.engines.monitor import Monitor
from solver.engines.solver import Ending
from solver.errors import Fault, ProblemError
from solver.model.assignment import Assignment, assignment_from_bytes
from solver.model.model import Cost
from solver.native.budget import OutOfTimeError

_SOLUTION, _NEXT, _ATTEMPT, _BOUND, _COUNT, _ENDING, _REFUSAL, _FAILURE, _NO_MEMORY, _NEWS = range(10)
_HEADER = struct.Struct("<BQ")
_CHUNK = 1 << 16
_PR_SET_PDEATHSIG = 1


class Sink(Protocol):
    """The part of a monitor that takes an engine's finds."""

    def offer(self, assignment: Assignment) -> object: ...
    def offer_next(self, assignment: Assignment) -> object: ...
    def offer_attempt(self, assignment: Assignment) -> object: ...
    def offer_bound(self, bound: Cost) -> object: ...
    def count(self, name: str, amount: int) -> object: ...


class Uplink:
    """The child's sink. Any of its threads may use it."""

    def __init__(self, pipe: int) -> None:
        self._pipe = os.fdopen(pipe, "wb")
        self._lock = threading.Lock()

    def offer(self, assignment: Assignment) -> None:
        self.send(_SOLUTION, assignment.to_bytes())

    def offer_next(self, assignment: Assignment) -> None:
        self.send(_NEXT, assignment.to_bytes())

    def offer_attempt(self, assignment: Assignment) -> None:
        self.send(_ATTEMPT, assignment.to_bytes())

    def offer_bound(self, bound: Cost) -> None:
        self.send(_BOUND, json.dumps(bound).encode())

    def count(self, name: str, amount: int) -> None:
        self.send(_COUNT, json.dumps([name, amount]).encode())

    def tell(self, news: bytes) -> None:
        """Something that only this engine's own parent understands."""
        self.send(_NEWS, news)

    def send(self, kind: int, content: bytes) -> None:
        with self._lock:
            try:
                self._pipe.write(_HEADER.pack(kind, len(content)) + content)
                self._pipe.flush()
            except BrokenPipeError:
                os._exit(0)


class Fork:
    """The parent's end. A child that is over with neither `ending` nor `refusal` has crashed or run out of memory."""

    def __init__(self, work: Callable[[Uplink], Ending]) -> None:
        self.ending: Ending | None = None
        self.refusal: ProblemError | None = None
        self.lacks_memory = False
        self.is_over = False
        self._unread = bytearray()
        parent = os.getpid()
        self._inherited = resident_bytes(parent)
        self.pipe, far_end = os.pipe()
        try:
            self._process = os.fork()
            if self._process == 0:
                os.close(self.pipe)
                _serve(work, Uplink(far_end), parent)
        except OSError:
            os.close(self.pipe)
            raise
        finally:
            os.close(far_end)
        os.set_blocking(self.pipe, False)

    def growth(self) -> int:
        """Roughly how many bytes the child holds that the parent does not."""
        return max(0, resident_bytes(self._process) - self._inherited)

    def pause(self) -> None:
        os.kill(self._process, signal.SIGSTOP)

    def resume(self) -> None:
        os.kill(self._process, signal.SIGCONT)

    def kill(self) -> None:
        if not self.is_over:
            self.is_over = True
            os.close(self.pipe)
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(self._process, signal.SIGKILL)
                os.waitpid(self._process, 0)

    def deliver(self, monitor: Monitor, on_news: Callable[[bytes], None] | None = None) -> Cost | None:
        """Hands on some of what has arrived, and returns the least cost in it.

        It never waits, since the child may be paused in mid-message.
        """
        costs = []
        for kind, content in self._messages():
            if kind == _SOLUTION:
                monitor.offer(assignment_from_bytes(content))
                costs.append(monitor.checker.cost())
            elif kind == _NEXT:
                monitor.offer_next(assignment_from_bytes(content))
            elif kind == _ATTEMPT:
                monitor.offer_attempt(assignment_from_bytes(content))
            elif kind == _BOUND:
                monitor.offer_bound(tuple(json.loads(content)))
            elif kind == _COUNT:
                monitor.count(*json.loads(content))
            elif kind == _ENDING:
                self.ending = Ending[content.decode()]
                self.kill()
            elif kind == _REFUSAL:
                self.refusal = ProblemError(Fault("/solver", content.decode()))
                self.kill()
            elif kind == _NO_MEMORY:
                self.lacks_memory = True
            elif kind == _NEWS and on_news is not None:
                on_news(content)
            else:
                raise RuntimeError(f"{monitor.solver} failed in its own process:\n{content.decode()}")
        return min(costs, default=None)

    def _messages(self) -> Iterator[tuple[int, bytes]]:
        try:
            chunk = os.read(self.pipe, _CHUNK)
        except BlockingIOError:
            return
        if not chunk:
            self.kill()
        self._unread += chunk
        while len(self._unread) >= _HEADER.size:
            kind, size = _HEADER.unpack_from(self._unread)
            end = _HEADER.size + size
            if len(self._unread) < end:
                return
            content = bytes(self._unread[_HEADER.size : end])
            del self._unread[:end]
            yield kind, content


def with_news(forks: Iterable[Fork], seconds: float) -> list[Fork]:
    """Those that have something to deliver, after waiting for at most so long."""
    with selectors.PollSelector() as selector:
        for fork in forks:
            if not fork.is_over:
                selector.register(fork.pipe, selectors.EVENT_READ, fork)
        return [key.data for key, _ in selector.select(seconds)]


def resident_bytes(process: int) -> int:
    """Without mapped files, which a fork does not count until it reads them. 0 where the system does not tell."""
    try:
        with open(f"/proc/{process}/statm", "rb") as sizes:
            _, resident, of_files, *_ = sizes.read().split()
        return (int(resident) - int(of_files)) * mmap.PAGESIZE
    except OSError:
        return 0


def _serve(work: Callable[[Uplink], Ending], uplink: Uplink, parent: int) -> NoReturn:
    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # a terminal's interrupt is the parent's to handle
        if sys.platform == "linux":
            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() == parent:
            uplink.send(_ENDING, work(uplink).name.encode())
    except OutOfTimeError:
        uplink.send(_ENDING, Ending.STOPPED.name.encode())
    except ProblemError as error:
        uplink.send(_REFUSAL, error.faults[0].detail.encode())
    except (MemoryError, ImportError):  # a library that does not fit in memory fails to import
        uplink.send(_NO_MEMORY, b"")
    except Exception:
        uplink.send(_FAILURE, traceback.format_exc().encode())
    finally:
        os._exit(0)
