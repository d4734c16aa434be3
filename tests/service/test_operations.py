"""Metrics and logs."""

from prometheus_client.parser import text_string_to_metric_families

from benchmarks.service.cluster import LONG_JOB, SMALL_JOB, eventually


def read_metrics(service):
    families = text_string_to_metric_families(service.get("/metrics").text)
    return {(sample.name, *sample.labels.values()): sample.value for family in families for sample in family.samples}


def test_metrics_count_what_another_process_did(service):
    before = read_metrics(service)
    service.solve(SMALL_JOB)
    service.await_attempt(service.submit(LONG_JOB), 1)
    service.submit(LONG_JOB)
    after = read_metrics(service)
    grown = {key: value - before.get(key, 0) for key, value in after.items()}
    assert grown["arcwise_jobs_submitted_total",] == 3
    assert grown["arcwise_jobs_ended_total", "feasible", "completed"] == 1
    assert (grown["arcwise_job_wait_seconds_count",], grown["arcwise_job_run_seconds_bucket", "+Inf"]) == (2, 1)
    assert [after[f"arcwise_{name}",] for name in ("queue_depth", "jobs_running", "workers")] == [1, 1, 1]
    assert 0 < after["arcwise_queue_age_seconds",] < 60


def test_the_log_is_json_and_follows_a_request_into_the_worker(service):
    reply = service.post("/v1/jobs?wait=60", json=SMALL_JOB, headers={"X-Request-Id": "trace-7"})

    def its_lines():
        lines = [line for line in service.log_lines() if line.get("request_id") == "trace-7"]
        return len(lines) == 4 and lines

    lines = eventually(its_lines)
    assert reply.headers["X-Request-Id"] == "trace-7"
    assert sorted(line["message"] for line in lines) == ["job completed", "job queued", "job running", "request"]
    assert {line["job_id"] for line in lines} == {reply.json()["id"]}
    assert len({line["pid"] for line in lines}) == 2
