"""The child's main loop. It has one thread, so the solver is free to fork."""

import gc
import sys
import traceback
from contextlib import suppress
from typing import Any

from service.config import Config, read_config
from service.errors import RefusalError
from service.sandbox import memory
from service.sandbox.channel import Answer, Channel, Message
from service.sandbox.tasks import TASKS, model_cache
from solver import ProblemError


def main() -> None:
    channel, config = Channel(int(sys.argv[1])), read_config()
    memory.cap_this_process(config.max_memory_bytes)
    model_cache(config)  # which notes the process's size before any task
    gc.freeze()
    gc.set_threshold(50_000)  # reading a large request makes millions of objects, and no garbage
    with suppress(EOFError, ConnectionError):
        channel.send("ready")
        while True:
            _serve(channel.receive(), channel, config)


def _serve(task: Message, channel: Channel, config: Config) -> None:
    if task.kind != "stop":  # one that came just too late for its task
        kind, (head, body) = _run(task, channel, config)
        channel.send(kind, body, **{"reusable": model_cache(config).trim(), **head})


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
    return _refused(memory.refusal_past(config.max_memory_bytes), reusable=False)


def _refused(refusal: RefusalError, **notes: Any) -> tuple[str, Answer]:
    return "refused", ({"error": refusal.document, **notes}, b"")


if __name__ == "__main__":
    main()
