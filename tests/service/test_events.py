"""Server-sent events, read through the Python client."""

import pytest

from benchmarks.service.cluster import LONG_JOB, SMALL_JOB
from service.client import Client, ServiceError
from tests.service.settings import KEY


@pytest.fixture
def client(service):
    return Client(service.url, KEY)


def test_a_stream_shows_improving_solutions_and_ends_with_the_job(client):
    job_id, events = client.submit(LONG_JOB)["id"], []
    for event in client.stream(job_id):
        events.append(event)
        if event.kind == "solution":
            client.cancel(job_id)
    solutions = [event.data for event in events if event.kind == "solution"]
    ids = [int(event.id) for event in events]
    assert ids == sorted(set(ids))
    assert [event.kind for event in events[-3:]] == ["progress", "solution", "status"]
    assert (events[-1].data["status"], solutions[0]["stop_reason"]) == ("cancelled", None)
    assert solutions[-1] == client.get(job_id)["result"]
    assert solutions[-1]["objective"] <= solutions[0]["objective"]


def test_a_stream_resumes_after_the_last_event_seen(service, client):
    job_id = client.solve(SMALL_JOB)["id"]
    progress, solution, status = client.stream(job_id)

    def after(event):
        reply = service.get(f"/v1/jobs/{job_id}/events", headers={"Last-Event-ID": event.id})
        return reply.status_code, [line[7:] for line in reply.text.splitlines() if line.startswith("event: ")]

    assert list(map(after, (progress, solution, status))) == [
        (200, ["solution", "status"]),
        (200, ["status"]),
        (204, []),
    ]
    assert [event.kind for event in client.stream(job_id, brief=True)] == ["progress", "status"]


def test_deleting_a_job_ends_its_stream(service, client):
    job_id = client.submit(LONG_JOB)["id"]
    events = client.stream(job_id)
    next(events)
    service.session.delete(f"{service.url}/v1/jobs/{job_id}")
    with pytest.raises(ServiceError, match="no such job"):
        list(events)


def test_waiting_can_time_out_and_leaves_the_job_running(client):
    job_id = client.submit(LONG_JOB)["id"]
    with pytest.raises(TimeoutError):
        client.wait(job_id, timeout=0.1)
    assert client.get(job_id)["finished_at"] is None
