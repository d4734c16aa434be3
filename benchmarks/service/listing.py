"""Listing a page of jobs from a store of 100, and from one of 100,000."""

import secrets
import sqlite3
from contextlib import closing
from dataclasses import replace
from functools import partial
from statistics import median

import redis

from benchmarks.service.cluster import SMALL_JOB, Cluster
from benchmarks.service.measuring import fresh_cluster, milliseconds, parser_for, print_heading, print_row
from service.config import Config
from service.jobs import indexes
from service.jobs.backend import open_backend

_FEW = 100
_BATCH = 5_000
_QUERIES = ("", "?status=completed", "?status=failed")


def fill(cluster: Cluster, jobs: int) -> None:
    """Stores copies of one real job. They are written in bulk, as solving that many would take minutes."""
    url, folder = cluster.settings.get("redis_url", ""), cluster.settings.get("data_dir", "")
    store, _ = open_backend(Config(redis_url=url, data_dir=str(folder)))
    model = store.get(cluster.solve(SMALL_JOB)["id"])
    assert model
    for first in range(1, jobs, _BATCH):
        ages = range(first, min(first + _BATCH, jobs))
        copies = [replace(model, id=secrets.token_hex(16), created_at=model.created_at - age) for age in ages]
        if url:
            with redis.Redis.from_url(url) as client, client.pipeline(transaction=False) as pipeline:
                for job in copies:
                    pipeline.hset(
                        f"arcwise:job:{job.id}", mapping={"revision": job.revision, "record": job.as_record()}
                    )
                pipeline.execute()
        else:
            with closing(sqlite3.connect(folder / "jobs.sqlite", timeout=60)) as database, database:
                rows = [(job.id, job.revision, job.as_record()) for job in copies]
                database.executemany("INSERT INTO jobs VALUES (?, ?, ?)", rows)
        store.storage.reindex([entry for job in copies for entry in indexes.entries_of(job)], ())
    assert len(cluster.get("/v1/jobs").json()["jobs"]) == 50


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--jobs", type=int, default=100_000)
    arguments = parser.parse_args()
    print_heading("Mode", "Query", f"{_FEW} jobs", f"{arguments.jobs:,} jobs", "Ratio")
    print_row("Target", "", "", "", "about 1")
    for mode in arguments.modes:
        with fresh_cluster(mode) as small, fresh_cluster(mode) as large:
            fill(small.serve(), _FEW)
            fill(large.serve(), arguments.jobs)
            for path in (f"/v1/jobs{query}" for query in _QUERIES):
                turns = [[milliseconds(partial(each.get, path), 1)[0] for each in (small, large)] for _ in range(200)]
                few, many = (median(times) for times in zip(*turns, strict=True))
                print_row(mode, f"`{path}`", f"{few:.1f} ms", f"{many:.1f} ms", f"{many / few:.2f}")


if __name__ == "__main__":
    main()
