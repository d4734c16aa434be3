"""What passes between a sandbox and its parent: a small JSON head, then documents as bytes that need no parsing."""

import json
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import Any

Answer = tuple[dict[str, Any], bytes]  # to a task: a head, and one body


@dataclass(frozen=True)
class Message:
    kind: str
    head: dict[str, Any]
    bodies: list[bytes]


class Channel:
    def __init__(self, descriptor: int) -> None:
        self._connection = Connection(descriptor)

    def send(self, kind: str, *bodies: bytes, **head: Any) -> None:
        self._connection.send_bytes(json.dumps([kind, head, len(bodies)]).encode())
        for body in bodies:
            self._connection.send_bytes(body)

    def receive(self) -> Message:
        kind, head, count = json.loads(self._connection.recv_bytes())
        return Message(kind, head, [self._connection.recv_bytes() for _ in range(count)])

    def has_message(self, timeout: float = 0) -> bool:
        """Whether a message is waiting, or the other end has gone."""
        return self._connection.poll(timeout)

    def close(self) -> None:
        self._connection.close()
