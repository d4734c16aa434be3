"""Small jobs a second, end to end, and the service's memory as they go by. The clients share its machine."""

import time
from concurrent.futures import ThreadPoolExecutor

import psutil

from benchmarks.service.cluster import SMALL_JOB, Cluster
from benchmarks.service.measuring import fresh_cluster, fsync_time, parser_for, print_heading, print_row

_CLIENTS = 8
_STAGES = 10


def run_jobs(cluster: Cluster, jobs: int) -> None:
    def client(share: int) -> None:
        with cluster.new_session() as session:
            for _ in range(share, jobs, _CLIENTS):
                job = session.post(f"{cluster.url}/v1/jobs?wait=60", json=SMALL_JOB).json()
                assert job["result"]["solution"] == {"x": 2, "y": 3}

    with ThreadPoolExecutor(_CLIENTS) as clients:
        list(clients.map(client, range(_CLIENTS)))


def resident_mebibytes(cluster: Cluster) -> float:
    processes = cluster.processes() + ([psutil.Process(cluster.redis.process.pid)] if cluster.redis else [])
    return sum(process.memory_info().rss for process in processes) / 2**20


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--jobs", type=int, default=20_000)
    arguments = parser.parse_args()
    stage = arguments.jobs // _STAGES
    print("Ended jobs expire after 3 s, so the rate includes deleting them. Memory is every process's, and Redis's.\n")
    marks = [f"Memory at {stage * stages:,} jobs" for stages in (2, 5, _STAGES)]
    print_heading("Mode", "Jobs a second", *marks, "fsync")
    print_row("Target", "at least 150", "", "flat", "flat", "")
    for mode in arguments.modes:
        with fresh_cluster(mode, workers=2, keep_seconds=3) as cluster:
            run_jobs(cluster.serve(), 50)
            seconds, memory = 0.0, []
            for _ in range(_STAGES):
                began = time.perf_counter()
                run_jobs(cluster, stage)
                seconds += time.perf_counter() - began
                memory.append(f"{resident_mebibytes(cluster):.0f} MiB")
            rate = f"{stage * _STAGES / seconds:.0f}"
            print_row(mode, rate, memory[1], memory[4], memory[-1], fsync_time(cluster.folder))


if __name__ == "__main__":
    main()
