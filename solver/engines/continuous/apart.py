"""Runs work in a child process. A library call cannot be interrupted, but a process can be ended at once."""

import os
from collections.abc import Callable, Sequence
from typing import TypeVar

from solver.engines.continuous.news import from_bytes, to_bytes
from solver.engines.forks import Fork, Uplink, with_news
from solver.engines.monitor import Monitor
from solver.engines.solver import Ending

News = TypeVar("News")
Work = Callable[[Callable[[News], None]], None]  # is given a function to send its news to

_SECONDS_BETWEEN_LOOKS = 0.02
_STANDARD_OUTPUT = 1


def run_apart(
    work: Work[News], receive: Callable[[News], None], monitor: Monitor, classes: Sequence[type] = ()
) -> bool:
    """Whether the work came to its end before the monitor said to stop. The news is made of `classes`."""

    def serve(uplink: Uplink) -> Ending:
        os.dup2(os.open(os.devnull, os.O_WRONLY), _STANDARD_OUTPUT)  # HiGHS prints, even when told not to
        work(lambda news: uplink.tell(to_bytes(news)))
        return Ending.FINISHED

    fork = Fork(serve)
    try:
        while not fork.is_over and not monitor.should_stop():
            if with_news([fork], _SECONDS_BETWEEN_LOOKS):
                fork.deliver(monitor, lambda content: receive(from_bytes(content, classes)))
        if fork.refusal is not None:
            raise fork.refusal
        if fork.lacks_memory:
            raise MemoryError
        if fork.is_over and fork.ending is None:
            raise RuntimeError(f"the process that ran {monitor.solver} died")
        return fork.ending is Ending.FINISHED
    finally:
        fork.kill()
