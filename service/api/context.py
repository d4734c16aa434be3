"""What the routes work with. The app factory makes one for each app."""

from dataclasses import dataclass

from flask import current_app

from service.api.checkers import Checkers
from service.api.keys import Keys
from service.api.room import Room
from service.api.watchers import Watchers
from service.config import Config
from service.jobs.store import Store


@dataclass(frozen=True)
class Context:
    config: Config
    store: Store
    keys: Keys
    watchers: Watchers
    checkers: Checkers
    validators: Checkers  # apart, so that slow checks hold up no submission
    room: Room


def context() -> Context:
    found: Context = current_app.extensions["arcwise"]
    return found
