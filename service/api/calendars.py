"""/v1/calendars: a line's published plan, and the addresses at which calendar programs subscribe to it."""

import hmac
import json
import re
import secrets
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from flask import Blueprint, Response, g, request, url_for
from marshmallow import ValidationError

from schemas.calendars import FeedQuery, SubscriptionRequestSchema
from schemas.fields import quoted
from schemas.job import AlternativeQuery
from schemas.json_text import read_json, write_json
from schemas.request import problem_error
from schemas.templates.spellings import spelling_key
from service.api.access import limit_rate, own_job, with_document
from service.api.context import context
from service.api.inputs import read_query, request_body
from service.api.replies import json_reply
from service.errors import RefusalError
from service.jobs.calendars import Calendar, Calendars, Subscription, calendar_id
from service.jobs.job import Job
from service.logs import timestamp
from solver.errors import did_you_mean

routes = Blueprint("calendars", __name__, url_prefix="/v1")

_MOST_LISTED = 1_000
_MOST_SUBSCRIPTIONS = 5_000
_LONGEST_BODY_BYTES = 2**12


@routes.post("/jobs/<job_id>/publish")
def publish(job_id: str) -> Response:
    query, job = read_query(AlternativeQuery), own_job(job_id)
    if not job.has_ended or job.rank is None:
        raise RefusalError(409, "Only a job that has ended with a solution can be published.")
    documents = [with_document(job, name)[1] or b"" for name in ("request", "result", "events")]
    while True:
        before = _calendars().get(calendar_id(g.owner, job.line))
        if before and before.expires_at < time.time():  # its tokens are not to come back to life
            _calendars().delete(before)
        elif calendar := _published(job, before, json.dumps(query).encode(), documents):
            return json_reply(_shown(calendar))


@routes.get("/jobs/<job_id>/calendar")
def read_of_job(job_id: str) -> Response:
    return read(calendar_id(g.owner, own_job(job_id).line))


@routes.get("/calendars")
def list_calendars() -> Response:
    found = sorted(_calendars().owned_by(g.owner, _MOST_LISTED), key=lambda each: -each.published_at)
    return json_reply({"calendars": list(map(_shown, found))})


@routes.get("/calendars/<calendar_id>")
def read(calendar_id: str) -> Response:
    return json_reply(_shown(_own(calendar_id)))


@routes.delete("/calendars/<calendar_id>")
def unpublish(calendar_id: str) -> Response:
    while not _calendars().delete(_own(calendar_id)):
        pass
    return Response(status=204)


@routes.post("/calendars/<calendar_id>/subscriptions")
def subscribe(calendar_id: str) -> Response:
    calendar = _own(calendar_id)
    only = {subject: _known_id(calendar, subject, str(id_)) for subject, id_ in _read_body().items()}

    def add(subscriptions: tuple[Subscription, ...]) -> tuple[Subscription, ...]:
        if any(each.only == only for each in subscriptions):
            return subscriptions
        if len(subscriptions) >= _MOST_SUBSCRIPTIONS:
            raise RefusalError(422, f"A calendar may have {_MOST_SUBSCRIPTIONS:,} subscriptions. Revoke some.")
        return (*subscriptions, Subscription(secrets.token_hex(8), secrets.token_hex(20), only))

    calendar = _change(calendar_id, add)
    return json_reply(_shown_subscription(calendar, next(each for each in calendar.subscriptions if each.only == only)))


@routes.delete("/calendars/<calendar_id>/subscriptions/<subscription_id>")
def revoke(calendar_id: str, subscription_id: str) -> Response:
    if all(each.id != subscription_id for each in _own(calendar_id).subscriptions):
        raise RefusalError(404, "This calendar has no such subscription.")
    _change(calendar_id, lambda subscriptions: tuple(each for each in subscriptions if each.id != subscription_id))
    return Response(status=204)


@routes.get("/calendars/<calendar_id>/feed.ics")
def feed(calendar_id: str) -> Response:
    """The token stands in for the API key. It is in the query, which is never logged."""
    token, calendar = read_query(FeedQuery)["token"].encode(errors="replace"), _live(calendar_id)
    held = calendar.subscriptions if calendar and context().keys.knows(calendar.owner) else ()
    subscription = next((each for each in held if hmac.compare_digest(each.token.encode(), token)), None)
    if calendar is None or subscription is None:
        raise _no_subscription()
    g.owner = f"calendar-{calendar.id}"  # so that its readers take turns with the owner's own calls
    limit_rate(subscription.id)
    headers = {"Cache-Control": "private, no-cache", "ETag": f'W/"{_tag(calendar)}"'}
    if request.if_none_match.contains_weak(_tag(calendar)):
        return Response(status=304, headers=headers)
    with context().memory.holding(calendar.events_bytes):
        calendar, events = _calendars().events_of(calendar)
        if calendar is None or events is None:
            raise _no_subscription()
        names = (calendar.subjects.get(subject, {}).get(id_, id_) for subject, id_ in subscription.only.items())
        lineage = {"line": calendar.line, "generation": calendar.generation}
        edition = {"planned_at": calendar.published_at, "lineage": lineage}
        order = {"name": ", ".join((calendar.name, *names)), "only": subscription.only, **edition}
        text = context().checkers.run("feed", write_json(order), events).bodies[0]
    return Response(text, mimetype="text/calendar", headers=headers)


def _published(job: Job, before: Calendar | None, query: bytes, documents: list[bytes]) -> Calendar | None:
    """None if another call has changed the calendar meanwhile."""
    earlier = before and _calendars().events_of(before)[1]
    answer = context().checkers.run("publish", query, *documents, earlier or b"")
    facts, events, now = answer.head, answer.bodies[0], time.time()
    calendar = Calendar(
        id=calendar_id(job.owner, job.line),
        owner=job.owner,
        name=facts["name"],
        job=job.id,
        line=job.line,
        generation=max(job.generation, before.generation + 1 if before else 0),
        published_at=now,
        expires_at=max(now, facts["ends_at"]) + context().config.keep_calendar_seconds,
        subjects=facts["subjects"],
        events_bytes=len(events),
        subscriptions=before.subscriptions if before else (),
    )
    return _calendars().save(before, calendar, events)


def _change(id_: str, step: Callable[[tuple[Subscription, ...]], tuple[Subscription, ...]]) -> Calendar:
    while True:
        before = _own(id_)
        if after := _calendars().save(before, replace(before, subscriptions=step(before.subscriptions))):
            return after


def _read_body() -> dict[str, Any]:
    with request_body() as body:
        if len(body) > _LONGEST_BODY_BYTES:
            raise RefusalError(413, 'A subscription only names whose calendar it is, as in {"person": "n1"}.')
        try:
            wanted: dict[str, Any] = SubscriptionRequestSchema.read(read_json(body or b"{}", 2)[0])
        except ValidationError as error:
            raise problem_error(error) from None
    return wanted


def _known_id(calendar: Calendar, subject: str, id_: str) -> str:
    if subject not in calendar.subjects:
        raise RefusalError(422, f'"{subject}": This calendar is narrowed by {", ".join(calendar.subjects)}.')
    ids = calendar.subjects[subject]
    found = id_ if id_ in ids else next((each for each in ids if spelling_key(each) == spelling_key(id_)), None)
    if found is None:
        raise RefusalError(422, f"The published plan has no {subject} {quoted(id_)}.{did_you_mean(id_, ids)}")
    return found


def _calendars() -> Calendars:
    return Calendars(context().store.storage)


def _live(id_: str) -> Calendar | None:
    calendar = _calendars().get(id_) if re.fullmatch("[0-9a-f]{32}", id_) else None
    return calendar if calendar and calendar.expires_at > time.time() else None


def _own(id_: str) -> Calendar:
    if (calendar := _live(id_)) is None or calendar.owner != g.owner:
        raise RefusalError(404, "There is no such calendar. It may not have been published, or have expired.")
    return calendar


def _no_subscription() -> RefusalError:
    return RefusalError(404, "There is no such subscription. It may have been revoked, or have expired.")


def _tag(calendar: Calendar) -> str:
    return f"{calendar.published_at:.3f}-{calendar.generation}"


def _shown(calendar: Calendar) -> dict[str, Any]:
    return {
        "id": calendar.id,
        "name": calendar.name,
        "job": calendar.job,
        "published_at": timestamp(calendar.published_at),
        "expires_at": timestamp(calendar.expires_at),
        "subscriptions": [_shown_subscription(calendar, each) for each in calendar.subscriptions],
    }


def _shown_subscription(calendar: Calendar, subscription: Subscription) -> dict[str, Any]:
    url = url_for(".feed", calendar_id=calendar.id, token=subscription.token)
    return {"id": subscription.id, "only": subscription.only, "url": url}
