"""Runs work in a child process. A library call cannot be interrupted, but a process can be ended at once."""

import os
import signal
import threading
import traceback
from collections.abc import Callable
from multiprocessing.connection import Connection, Pipe
from typing import NoReturn, TypeVar

from solver.engines.monitor import Monitor

News = TypeVar("News")
Work = Callable[[Callable[[News], None]], None]  # is given a function to send its news to

_SECONDS_BETWEEN_LOOKS = 0.02
_STANDARD_OUTPUT = 1


def run_apart(work: Work[News], receive: Callable[[News], None], monitor: Monitor) -> bool:
    """Whether the work came to its end before the monitor said to stop."""
    ours, theirs = Pipe()
    child = os.fork()
    if not child:
        ours.close()
        _serve(work, theirs)
    theirs.close()
    try:
        return _listen(ours, receive, monitor)
    finally:
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
        ours.close()


def _listen(connection: Connection, receive: Callable[[News], None], monitor: Monitor) -> bool:
    while not monitor.should_stop():
        if connection.poll(_SECONDS_BETWEEN_LOOKS):
            try:
                news = connection.recv()
            except EOFError:
                raise RuntimeError(f"the process that ran {monitor.solver} died") from None
            if news is None:
                return True
            if isinstance(news, Exception):
                raise news
            receive(news)
    return False


def _serve(work: Work[News], connection: Connection) -> NoReturn:
    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what an interrupt means
        os.dup2(os.open(os.devnull, os.O_WRONLY), _STANDARD_OUTPUT)  # HiGHS prints, even when told not to
        threading.Thread(target=_end_with_parent, args=(connection,), daemon=True).start()
        work(connection.send)
        connection.send(None)
    except MemoryError:
        connection.send(MemoryError())
    except Exception:
        connection.send(RuntimeError(traceback.format_exc()))
    finally:
        os._exit(0)


def _end_with_parent(connection: Connection) -> None:
    connection.poll(None)  # the parent never writes, so this returns when it is gone
    os._exit(0)
