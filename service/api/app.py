"""The app factory."""

from flask import Flask

from service.api import (
    access,
    calendars,
    check,
    console,
    docs,
    errors,
    events,
    export,
    importing,
    jobs,
    operations,
    origins,
    replan,
    replies,
    solvers,
    templates,
    tracing,
)
from service.api.context import Context
from service.api.keys import Keys
from service.api.memory_limiter import MemoryLimiter
from service.api.prefix import with_path_prefix
from service.api.sandbox_pool import SandboxPool
from service.api.watchers import Watchers
from service.config import Config
from service.jobs.backend import open_backend


def create_app(config: Config) -> Flask:
    store, _ = open_backend(config)
    watchers = Watchers(config.max_waiters)
    store.storage.listen(watchers.wake)
    app = Flask(__name__, static_folder=None)
    app.url_map.merge_slashes = False
    app.wsgi_app = with_path_prefix(app.wsgi_app, config.path_prefix)  # type: ignore[assignment]
    app.extensions["arcwise"] = Context(
        config=config,
        store=store,
        keys=Keys(config.api_keys),
        watchers=watchers,
        checkers=SandboxPool(config),
        validators=SandboxPool(config),
        memory=MemoryLimiter(),
    )
    for before in (tracing.begin, origins.refuse_unknown_host, origins.refuse_unlisted_page, access.admit):
        app.before_request(before)
    for after in (tracing.end, origins.allow, replies.compress):  # Flask runs these last to first
        app.after_request(after)
    app.register_error_handler(Exception, errors.answer)
    for resource in (
        jobs,
        replan,
        events,
        check,
        importing,
        export,
        calendars,
        solvers,
        templates,
        operations,
        docs,
        console,
    ):
        app.register_blueprint(resource.routes)
    return app
