"""What the service's benchmarks share: their flags, their clocks and their tables."""

import argparse
import os
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from benchmarks.service.cluster import MODES, Cluster


def parser_for(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--modes", nargs="+", choices=MODES, default=MODES)
    return parser


@contextmanager
def fresh_cluster(mode: str, **settings: Any) -> Iterator[Cluster]:
    with tempfile.TemporaryDirectory() as folder, Cluster(mode, Path(folder), **settings) as cluster:
        yield cluster


def milliseconds(action: Callable[[], object], times: int, pause: float = 0) -> list[float]:
    taken = []
    for _ in range(times):
        began = time.perf_counter()
        action()
        taken.append((time.perf_counter() - began) * 1e3)
        time.sleep(pause)
    return taken


def fsync_time(folder: Path) -> str:
    with open(folder / "fsync-probe", "wb", buffering=0) as file:

        def write() -> None:
            file.write(b"x" * 512)
            os.fsync(file.fileno())

        return f"{statistics.median(milliseconds(write, 100)):.2f} ms"


def print_heading(*columns: str) -> None:
    print_row(*columns)
    print_row(*["---"] * len(columns))


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)
