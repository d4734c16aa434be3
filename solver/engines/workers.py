"""The worker pool: forked processes that can be paused or killed at any moment, and that stream what they find."""

import ctypes
import json
import mmap
import os
import select
import signal
import struct
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from time import monotonic
from typing import Any, NoReturn, Protocol, Self

from solver.engines.monitor import Monitor
from solver.engines.solver import Ending
from solver.errors import Fault, ProblemError
from solver.model.assignment import Assignment, assignment_from_bytes
from solver.model.model import Cost
from solver.native.budget import OutOfTimeError

HAS_CPU_CLOCKS = sys.platform == "linux"

_SOLUTION, _NEXT, _ATTEMPT, _BOUND, _STATS, _ENDING, _REFUSAL, _FAILURE, _NO_MEMORY, _CUSTOM = range(10)
_HEADER = struct.Struct("<BQ")
_CHUNK = 1 << 16
_PR_SET_PDEATHSIG = 1
_POLL_SECONDS = 0.02
_SECONDS_TO_FINISH = 0.25


class Sink(Protocol):
    """The part of a monitor that receives what an engine finds."""

    def offer(self, assignment: Assignment) -> object: ...
    def offer_next(self, assignment: Assignment) -> object: ...
    def offer_attempt(self, assignment: Assignment) -> object: ...
    def offer_bound(self, bound: Cost) -> object: ...
    def count(self, name: str, amount: int) -> object: ...
    def add_stats(self, stats: dict[str, Any]) -> object: ...


class Sender:
    """A worker's sink, which writes to the parent. Any of its threads may use it."""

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
        self.add_stats({name: amount})

    def add_stats(self, stats: dict[str, Any]) -> None:
        self.send(_STATS, json.dumps(stats).encode())

    def send_custom(self, message: bytes) -> None:
        """For the worker's `on_custom`."""
        self.send(_CUSTOM, message)

    def send(self, kind: int, content: bytes) -> None:
        with self._lock:
            try:
                self._pipe.write(_HEADER.pack(kind, len(content)) + content)
                self._pipe.flush()
            except BrokenPipeError:
                os._exit(0)


class Worker:
    """The parent's handle. One that is over with neither `ending` nor `refusal` has crashed or run out of memory."""

    def __init__(self, name: str, work: Callable[[Sender], Ending]) -> None:
        self.name = name  # of the engine, which is credited with what it sends
        self.on_custom: Callable[[bytes], None] | None = None
        self.best_cost: Cost | None = None  # of the solutions that it has sent
        self.solution_count = 0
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
                _serve(work, Sender(far_end), parent)
        except OSError:
            os.close(self.pipe)
            raise
        finally:
            os.close(far_end)
        os.set_blocking(self.pipe, False)

    def growth(self) -> int:
        """Roughly how many bytes the child holds that the parent does not."""
        return max(0, resident_bytes(self._process) - self._inherited)

    def cpu_seconds(self) -> float:
        """Of all its threads, or 0 without HAS_CPU_CLOCKS."""
        try:
            with open(f"/proc/{self._process}/stat", "rb") as figures:
                user, system = figures.read().rpartition(b")")[2].split()[11:13]
            return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")
        except OSError:
            return 0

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

    def deliver(self, monitor: Monitor) -> None:
        """Passes on some of what has arrived. It never waits, since the worker may be paused in mid-message."""
        monitor.solver = self.name
        for kind, content in self._messages():
            if kind in (_SOLUTION, _NEXT):
                (monitor.offer if kind == _SOLUTION else monitor.offer_next)(assignment_from_bytes(content))
                cost = monitor.checker.cost()
                self.best_cost = min(self.best_cost or cost, cost)
                self.solution_count += 1
            elif kind == _ATTEMPT:
                monitor.offer_attempt(assignment_from_bytes(content))
            elif kind == _BOUND:
                monitor.offer_bound(tuple(json.loads(content)))
            elif kind == _STATS:
                monitor.add_stats(json.loads(content))
            elif kind == _ENDING:
                self.ending = Ending[content.decode()]
                if self.ending is Ending.EXHAUSTED and not monitor.offer_proof(self.best_cost, self.solution_count):
                    self.ending = Ending.FINISHED
                self.kill()
            elif kind == _REFUSAL:
                self.refusal = ProblemError(Fault("/solver", content.decode()))
                self.kill()
            elif kind == _NO_MEMORY:
                self.lacks_memory = True
            elif kind == _CUSTOM and self.on_custom is not None:
                self.on_custom(content)
            else:
                raise RuntimeError(f"{self.name} failed in its own process:\n{content.decode()}")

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


class WorkerPool:
    """Workers that report to one monitor. Leaving its `with` block kills them all."""

    def __init__(self, monitor: Monitor) -> None:
        self._monitor = monitor
        self._workers: list[Worker] = []
        self._stop_flag = mmap.mmap(-1, 1)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for worker in self._workers:
            worker.kill()

    def start(self, work: Callable[[Sender], Ending], name: str | None = None) -> Worker:
        self._workers.append(worker := Worker(name or self._monitor.solver, work))
        return worker

    def is_stopping(self) -> bool:
        """For a worker to poll: whether it should send its best and end."""
        return bool(self._stop_flag[0])

    def ready(self, seconds: float = _POLL_SECONDS) -> list[Worker]:
        """Those that have something to deliver, after waiting for at most so long."""
        workers, poll = {worker.pipe: worker for worker in self._live()}, select.poll()
        for pipe in workers:
            poll.register(pipe, select.POLLIN)
        return [workers[pipe] for pipe, _ in poll.poll(1000 * seconds)]

    def receive(self, seconds: float = _POLL_SECONDS) -> None:
        for worker in self.ready(seconds):
            worker.deliver(self._monitor)

    def wait(self) -> None:
        """Until every worker has ended, or the monitor says to stop."""
        while self._live() and not self._monitor.should_stop():
            self.receive()

    def stop(self) -> None:
        """Gives the workers that poll `is_stopping` a moment to send their best."""
        self._stop_flag[0] = True
        for worker in self._live():
            worker.resume()
        deadline = monotonic() + _SECONDS_TO_FINISH
        while self._live() and monotonic() < deadline:
            self.receive()

    def _live(self) -> list[Worker]:
        return [worker for worker in self._workers if not worker.is_over]


def resident_bytes(process: int) -> int:
    """Without mapped files, which a fork does not count until it reads them. 0 where the system does not tell."""
    try:
        with open(f"/proc/{process}/statm", "rb") as sizes:
            _, resident, of_files, *_ = sizes.read().split()
        return (int(resident) - int(of_files)) * mmap.PAGESIZE
    except OSError:
        return 0


def _serve(work: Callable[[Sender], Ending], sender: Sender, parent: int) -> NoReturn:
    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # a terminal's interrupt is the parent's to handle
        if sys.platform == "linux":
            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() == parent:
            sender.send(_ENDING, work(sender).name.encode())
    except OutOfTimeError:
        sender.send(_ENDING, Ending.STOPPED.name.encode())
    except ProblemError as error:
        sender.send(_REFUSAL, error.faults[0].detail.encode())
    except (MemoryError, ImportError):  # a library that does not fit in memory fails to import
        sender.send(_NO_MEMORY, b"")
    except Exception:
        sender.send(_FAILURE, traceback.format_exc().encode())
    finally:
        os._exit(0)
