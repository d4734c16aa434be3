"""Keeps the API and a worker running, as one process tree."""

import logging
import os
import signal
import socket
import subprocess
import time
from contextlib import suppress

from service.config import Config
from service.processes import Child, describe_exit
from service.sockets import INHERITED

log = logging.getLogger(__name__)

_STOPPING_SECONDS = 9
_SOONEST_RESTART_SECONDS = 1


class Supervisor:
    def __init__(self, config: Config, listener: socket.socket) -> None:
        self._environment = os.environ | config.as_environment()
        self._listener = listener
        self._children: dict[str, tuple[Child, float]] = {}
        self._stopping = False

    def run(self) -> None:
        for stop_signal in (signal.SIGTERM, signal.SIGINT):
            signal.signal(stop_signal, self._note_stop)
        try:
            for command in ("api", "worker"):
                self._start(command)
            while not self._stopping:
                self._replace_dead()
                time.sleep(0.1)
        finally:
            self._stop()

    def _note_stop(self, *_: object) -> None:
        self._stopping = True

    def _start(self, command: str) -> None:
        descriptors = [self._listener.fileno()] if command == "api" else []
        environment = self._environment | {INHERITED: "".join(map(str, descriptors))}
        child = Child(["service", command], environment, descriptors, if_orphaned=signal.SIGTERM)
        self._children[command] = child, time.monotonic()

    def _replace_dead(self) -> None:
        for command, (child, started_at) in list(self._children.items()):
            code = child.process.poll()
            if code is not None and time.monotonic() - started_at > _SOONEST_RESTART_SECONDS:
                log.warning("the %s %s; starting another", command, describe_exit(code))
                del self._children[command]
                child.kill()
                self._start(command)

    def _stop(self) -> None:
        self._listener.close()
        deadline = time.monotonic() + _STOPPING_SECONDS
        for child, _ in self._children.values():
            child.process.terminate()
        for child, _ in self._children.values():
            with suppress(subprocess.TimeoutExpired):
                child.process.wait(max(deadline - time.monotonic(), 0))
            child.kill()
