"""Stores written in each released format still open. Never regenerate a sample: add one beside it."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
import redis

from benchmarks.service.cluster import Cluster, eventually
from service.config import Config, ConfigError
from service.export.files import Lineage, export
from service.jobs.backend import check_backend

SAMPLES = Path(__file__).parent / "formats"


def restore(cluster, version):
    if cluster.redis:
        with redis.Redis.from_url(cluster.redis.url) as client:
            for part in ("redis", "celery"):  # the store, and a wake-up that was waiting
                for line in (SAMPLES / f"{version}.{part}.jsonl").read_text().splitlines():
                    client.execute_command(*json.loads(line))
    else:
        cluster.settings["data_dir"].mkdir()
        with closing(sqlite3.connect(cluster.settings["data_dir"] / "jobs.sqlite")) as database:
            database.executescript((SAMPLES / f"{version}.sql").read_text())


def test_format_1_is_read_and_its_unfinished_jobs_are_finished(mode, tmp_path):
    with Cluster(mode, tmp_path, lease_seconds=2) as cluster:
        restore(cluster, 1)
        listed = cluster.serve().get("/v1/jobs").json()["jobs"]
        waiting, interrupted, done = (cluster.job(job["id"], wait=60) for job in listed)
        if cluster.redis:
            eventually(lambda: not cluster.redis.client.llen("arcwise:wake-ups"))
    assert [job["name"] for job in listed] == ["waiting", "interrupted", "done"]
    assert waiting["result"]["solution"] == done["result"]["solution"] == {"x": 2, "y": 3}
    assert (interrupted["status"], len(interrupted["result"]["solution"]["mark"])) == ("completed", 16)
    assert interrupted["attempts"] > 1
    assert [line for line in cluster.log_lines() if line["level"] in ("error", "critical")] == []


@pytest.mark.parametrize(
    "job", list(map(json.loads, (SAMPLES / "1.exports.jsonl").read_text().splitlines())), ids=lambda job: job["name"]
)
def test_a_stored_job_exports_as_it_did_though_its_request_is_now_read_more_strictly(job):
    assert export(job["request"], job["result"], "csv", job["wanted"], 0).decode() == job["csv"]


@pytest.mark.parametrize(
    "job",
    list(map(json.loads, (SAMPLES / "1.calendars.jsonl").read_text().splitlines())),
    ids=lambda job: job["request"]["template"],
)
def test_a_stored_job_and_its_replans_keep_the_uids_that_calendars_hold(job):
    def calendar(generation):
        lineage = Lineage(line="0" * 32, generation=generation)  # a stored job's line is its id
        return export(job["request"], job["result"], "ics", {}, 1_798_000_000, lineage).decode()

    assert calendar(0) == job["ics"]
    assert calendar(1) == job["ics"].replace("SEQUENCE:62310400", "SEQUENCE:62310402") != job["ics"]


def test_a_later_format_is_refused(mode, tmp_path):
    with Cluster(mode, tmp_path) as cluster:
        if cluster.redis:
            redis.Redis.from_url(cluster.redis.url).set("arcwise:format", 2)
        else:
            sqlite3.connect(tmp_path / "jobs.sqlite").execute("PRAGMA user_version = 2")
        with pytest.raises(ConfigError, match="holds format 2, and this version of Arcwise reads format 1"):
            check_backend(Config(data_dir=str(tmp_path), redis_url=cluster.settings.get("redis_url", "")))
