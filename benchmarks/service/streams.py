"""Reading a job, and solving a small one, while many event streams are open and every worker is busy."""

import os
import selectors
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from statistics import median

from benchmarks.service.cluster import LONG_JOB, SMALL_JOB, Cluster
from benchmarks.service.measuring import fresh_cluster, fsync_time, milliseconds, parser_for, print_heading, print_row


@contextmanager
def following(cluster: Cluster, job_ids: list[str], streams: int) -> Iterator[None]:
    """Holds streams open on the running jobs, and reads them from one thread."""
    selector, done = selectors.DefaultSelector(), threading.Event()
    connections = [socket.create_connection(("127.0.0.1", cluster.settings["port"])) for _ in range(streams)]
    for number, connection in enumerate(connections):
        connection.sendall(f"GET /v1/jobs/{job_ids[number % len(job_ids)]}/events HTTP/1.1\r\nHost: x\r\n\r\n".encode())
        assert connection.recv(15) == b"HTTP/1.1 200 OK"
        selector.register(connection, selectors.EVENT_READ)

    def read() -> None:
        while not done.is_set():
            for key, _ in selector.select(0.1):
                os.read(key.fd, 2**16)

    reader = threading.Thread(target=read)
    reader.start()
    try:
        yield
    finally:
        done.set()
        reader.join()
        for connection in connections:
            connection.close()


def measure(cluster: Cluster, streams: int, reads: int) -> list[str]:
    ended = cluster.solve(SMALL_JOB)["id"]
    time.sleep(1)  # for every process to finish starting
    idle = median(milliseconds(lambda: cluster.job(ended), reads, pause=0.01))
    running = [cluster.submit(LONG_JOB) for _ in range(cluster.settings["workers"])]
    for job_id in running:
        cluster.await_solution(job_id)

    def solve() -> None:
        assert cluster.solve(SMALL_JOB)["result"]["solution"] == {"x": 2, "y": 3}

    with following(cluster, running, streams):
        busy = median(milliseconds(lambda: cluster.job(ended), reads, pause=0.01))
        slowest = max(milliseconds(solve, 10, pause=0.1))
    assert all(cluster.job(job_id)["status"] == "running" for job_id in running)
    return [f"{idle:.1f} ms", f"{busy:.1f} ms", f"{busy / idle:.1f}", f"{slowest / 1e3:.2f} s"]


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--streams", type=int, default=200)
    parser.add_argument("--reads", type=int, default=300)
    arguments = parser.parse_args()
    print_heading("Mode", "Median read, idle", "Median read, busy", "Ratio", "Slowest of 10 small jobs", "fsync")
    print_row("Target", "", "", "at most 3", "under 2 s", "")
    for mode in arguments.modes:
        with fresh_cluster(mode, workers=os.cpu_count()) as cluster:
            print_row(mode, *measure(cluster.serve(), arguments.streams, arguments.reads), fsync_time(cluster.folder))


if __name__ == "__main__":
    main()
