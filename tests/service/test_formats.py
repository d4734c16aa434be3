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
REPLANS = {
    "roster": (
        {"now": "2026-05-04T12:00", "patch": {"people": {"Zoë": {"unavailable": [["2026-05-04", "2026-05-06"]]}}}},
        {"works": {"Zoë": {"d4": True, "d5": False}, "ben": {"d4": False, "d5": True}}},
    ),
    "timetable": (
        {"now": "Mon:2", "patch": {"teachers": {"t": {"unavailable": ["Mon:2"]}}}},
        {"time": {"art": {"1": "Mon:1"}, "gym": {"1": "Mon:3"}}, "room": {"art": {"1": None}, "gym": {"1": None}}},
    ),
    "schedule": (
        {"now": "2026-05-04T06:10", "patch": {"tasks": {"cut": {"duration": 45}}}},
        {"start": {"cut": 0, "trim": 45}, "machine": {"cut": "saw", "trim": "saw"}},
    ),
    "plain": ({"patch": {"total": 6}}, {"x": 3, "y": 3}),
    "infeasible": ({"patch": {"total": 2}}, {"x": 1, "y": 1}),
    # Requests that are refused now, and that a patch corrects.
    "look-alikes": ({"patch": {"people": {"ann ": None}}}, {"works": {"Ann": {"d4": True}}}),
    "bare makespan": ({"patch": {"rules": {"makespan": {"max": 9}}}}, {"start": {"a": 0}, "machine": {"a": None}}),
}


def restore(cluster, sql, *commands):
    if cluster.redis:
        with redis.Redis.from_url(cluster.redis.url) as client:
            for line in (line for name in commands for line in (SAMPLES / name).read_text("utf-8").splitlines()):
                client.execute_command(*json.loads(line))
    else:
        cluster.settings["data_dir"].mkdir()
        with closing(sqlite3.connect(cluster.settings["data_dir"] / "jobs.sqlite")) as database:
            database.executescript((SAMPLES / sql).read_text("utf-8"))


def test_format_1_is_read_and_its_unfinished_jobs_are_finished(mode, tmp_path):
    with Cluster(mode, tmp_path, lease_seconds=2) as cluster:
        restore(cluster, "1.sql", "1.redis.jsonl", "1.celery.jsonl")  # the last has a wake-up that was waiting
        listed = cluster.serve().get("/v1/jobs").json()["jobs"]
        waiting, interrupted, done = (cluster.job(job["id"], wait=60) for job in listed)
        if cluster.redis:
            eventually(lambda: not cluster.redis.client.llen("arcwise:wake-ups"))
    assert [job["name"] for job in listed] == ["waiting", "interrupted", "done"]
    assert waiting["result"]["solution"] == done["result"]["solution"] == {"x": 2, "y": 3}
    assert (interrupted["status"], len(interrupted["result"]["solution"]["mark"])) == ("completed", 16)
    assert interrupted["attempts"] > 1
    assert [line for line in cluster.log_lines() if line["level"] in ("error", "critical")] == []


@pytest.mark.parametrize("commit", ["8541812", pytest.param("fcd1a27", marks=pytest.mark.slow)])
def test_a_releases_jobs_open_whole_and_can_be_replanned(mode, tmp_path, commit):
    """Each folder has the stores that a commit's own service wrote, and what it answered about them."""
    lines = (SAMPLES / commit / f"{'redis' if mode == 'redis' else 'sqlite'}.answers.jsonl").read_text("utf-8")
    with Cluster(mode, tmp_path) as cluster:
        restore(cluster, f"{commit}/sqlite.sql", f"{commit}/redis.jsonl")
        cluster.serve()
        for answers in map(json.loads, lines.splitlines()):
            job, path = answers["job"], f"/v1/jobs/{answers['job']['id']}"
            assert cluster.get(path).json() == job | {"parent": None, "line": job["id"], "generation": 0}
            assert cluster.get(f"{path}/request").json() == answers["request"]
            if "csv" in answers:
                assert cluster.get(f"{path}/export").content.decode() == answers["csv"]

            body, expected = REPLANS[job["name"]]
            replanned = cluster.post(f"{path}/replan?wait=60", json=body).json()
            assert replanned["result"]["solution"] == expected, job["name"]
            assert [each["id"] for each in cluster.get(f"{path}/line").json()["jobs"]] == [job["id"], replanned["id"]]
            has_plan = job["result"]["solution"] is not None
            assert cluster.get(f"{path}/diff/{replanned['id']}").status_code == (200 if has_plan else 409)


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
