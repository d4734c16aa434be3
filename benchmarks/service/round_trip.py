"""A small job's round trip with ?wait, through the queue, beside a bare Flask route under gunicorn."""

import socket
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from statistics import median

from flask import Flask

from benchmarks.service.cluster import ROOT, SMALL_JOB, Cluster
from benchmarks.service.measuring import fresh_cluster, fsync_time, milliseconds, parser_for, print_heading, print_row

bare = Flask(__name__)
bare.add_url_rule("/", "nothing", lambda: {}, methods=["POST"])


@contextmanager
def bare_route() -> Iterator[str]:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        options = f"--bind fd://{listener.fileno()} --threads 4 --keep-alive 60 --no-control-socket --log-level error"
        command = [sys.executable, "-m", "gunicorn", *options.split(), "benchmarks.service.round_trip:bare"]
        with subprocess.Popen(command, cwd=ROOT, pass_fds=[listener.fileno()]) as server:
            try:
                yield f"http://127.0.0.1:{listener.getsockname()[1]}/"
            finally:
                server.terminate()


def measure(cluster: Cluster, bare_url: str, times: int) -> tuple[list[float], list[float]]:
    def solve() -> None:
        assert cluster.solve(SMALL_JOB)["result"]["solution"] == {"x": 2, "y": 3}

    jobs, bares = [], []
    for _ in range(11):  # in turns, so that both see the same machine; the first turn warms up
        jobs.append(milliseconds(solve, times // 10))
        bares.append(milliseconds(lambda: cluster.session.post(bare_url, json=SMALL_JOB).json(), times // 10))
    return sorted(each for turn in jobs[1:] for each in turn), [each for turn in bares[1:] for each in turn]


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--jobs", type=int, default=500)
    arguments = parser.parse_args()
    print_heading("Mode", "Job, median", "Job, 95th percentile", "Bare route, median", "Ratio", "fsync")
    print_row("Target", "under 30 ms", "", "", "at most 10", "")
    for mode in arguments.modes:
        with bare_route() as bare_url, fresh_cluster(mode, workers=2) as cluster:
            jobs, bares = measure(cluster.serve(), bare_url, max(arguments.jobs, 10))
            figures = [f"{figure:.1f} ms" for figure in (median(jobs), jobs[len(jobs) * 95 // 100], median(bares))]
            print_row(mode, *figures, f"{median(jobs) / median(bares):.1f}", fsync_time(cluster.folder))


if __name__ == "__main__":
    main()
