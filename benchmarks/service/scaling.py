"""CPU-bound work done by one worker process and by two, on one Redis. Each is held to a core, as if to a machine."""

import argparse
import os
import time

from benchmarks.service.cluster import Json
from benchmarks.service.measuring import fresh_cluster, fsync_time, print_heading, print_row

_COUNT_QUEENS: Json = {
    "variables": {"row": {"shape": [12], "min": 0, "max": 11}},
    "constraints": [f"all_different(row[i] + {slope} * i for i in range(12))" for slope in (-1, 0, 1)],
    "solver": "backtracking",
    "solutions": "all",
    "keep": 0,
}


def measure(workers: int, jobs: int) -> tuple[float, str]:
    cores = sorted(os.sched_getaffinity(0))
    with fresh_cluster("redis") as cluster:
        cluster.start("api")
        for core in cores[:workers]:
            os.sched_setaffinity(0, [core])  # which the worker and its solvers inherit
            cluster.start("worker")
        os.sched_setaffinity(0, cores)
        cluster.await_ready(workers)
        for batch in (2 * workers, jobs):  # the first warms up
            began = time.perf_counter()
            for job_id in [cluster.submit(_COUNT_QUEENS) for _ in range(batch)]:
                assert cluster.job(job_id, wait=60)["result"]["count"] == 14_200
        return jobs / (time.perf_counter() - began), fsync_time(cluster.folder)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=40, help="each counts the 14,200 solutions of 12 queens")
    jobs = parser.parse_args().jobs
    (one, _), (two, fsync) = measure(1, jobs), measure(2, jobs)
    print_heading("Jobs a second, one worker", "Two workers", "Ratio", "Target", "fsync")
    print_row(f"{one:.2f}", f"{two:.2f}", f"{two / one:.2f}", "at least 1.7", fsync)


if __name__ == "__main__":
    main()
