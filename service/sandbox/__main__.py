"""The child's main loop. It has one thread, so the solver is free to fork."""

import resource
import sys
import traceback
from contextlib import suppress
from pathlib import Path
from typing import Any

from service.config import Config, read_config
from service.errors import RefusalError
from service.sandbox.channel import Channel, Message
from service.sandbox.tasks import TASKS, Answer
from solver import ProblemError

_BLOATED_BYTES = 300 * 2**20


def main() -> None:
    channel, config = Channel(int(sys.argv[1])), read_config()
    _cap_memory(config.max_memory_bytes)
    with suppress(EOFError, ConnectionError):
        channel.send("ready")
        while True:
            _serve(channel.receive(), channel, config)


def _cap_memory(cap: int) -> None:
    # RLIMIT_AS would also count address space that libraries reserve and never touch.
    _, hard = resource.getrlimit(resource.RLIMIT_DATA)
    with suppress(ValueError):  # macOS refuses it
        resource.setrlimit(resource.RLIMIT_DATA, (cap if hard == resource.RLIM_INFINITY else min(cap, hard), hard))


def _serve(task: Message, channel: Channel, config: Config) -> None:
    if task.kind != "stop":  # one that came just too late for its task
        kind, (head, body) = _run(task, channel, config)
        channel.send(kind, body, **{"reusable": _is_lean(), **head})


def _run(task: Message, channel: Channel, config: Config) -> tuple[str, Answer]:
    try:
        return "done", TASKS[task.kind](task, channel, config)
    except ProblemError as error:
        return _refused(RefusalError.of(error))
    except RefusalError as refusal:
        return _refused(refusal)
    except MemoryError:
        pass  # answered below, once the traceback has let go of the memory
    except Exception as error:
        refusal_for_bug = RefusalError(500, f"A fault in Arcwise itself ({type(error).__name__}). The log has details.")
        return _refused(refusal_for_bug, traceback=traceback.format_exc(), reusable=False)
    cause = f"This needs more memory than the limit of {config.max_memory_bytes >> 20} MiB (ARCWISE_MAX_MEMORY_BYTES)."
    return _refused(RefusalError(422, cause), reusable=False)


def _refused(refusal: RefusalError, **notes: Any) -> tuple[str, Answer]:
    return "refused", ({"error": refusal.document, **notes}, b"")


def _is_lean() -> bool:
    """Python seldom gives memory back, so a child that has grown is replaced."""
    if sys.platform == "linux":  # where ru_maxrss starts at the parent's
        return int(Path("/proc/self/statm").read_bytes().split()[1]) * resource.getpagesize() < _BLOATED_BYTES
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss < _BLOATED_BYTES


if __name__ == "__main__":
    main()
