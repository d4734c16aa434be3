"""The app factory."""

from flask import Flask

from service.api import (
    access,
    check,
    console,
    cors,
    docs,
    errors,
    events,
    export,
    jobs,
    operations,
    replies,
    solvers,
    templates,
    tracing,
)
from service.api.checkers import Checkers
from service.api.context import Context
from service.api.keys import Keys
from service.api.room import Room
from service.api.watchers import Watchers
from service.config import Config
from service.jobs.backend import open_backend


def create_app(config: Config) -> Flask:
    store, _ = open_backend(config)
    watchers = Watchers(config.max_waiters)
    store.storage.listen(watchers.wake)
    app = Flask(__name__, static_folder=None)
    app.url_map.merge_slashes = False
    app.extensions["arcwise"] = Context(
        config=config,
        store=store,
        keys=Keys(config.api_keys),
        watchers=watchers,
        checkers=Checkers(config),
        validators=Checkers(config),
        room=Room(),
    )
    for before in (tracing.begin, cors.screen, access.admit):
        app.before_request(before)
    for after in (tracing.end, cors.allow, replies.compress):  # Flask runs these last to first
        app.after_request(after)
    app.register_error_handler(Exception, errors.answer)
    for resource in (jobs, events, check, export, solvers, templates, operations, docs, console):
        app.register_blueprint(resource.routes)
    return app
