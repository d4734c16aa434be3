"""`arcwise worker`: the half that solves."""

import argparse

from service.config import add_flags, read_config
from service.jobs.worker import Worker
from service.logs import log_as_json

add_arguments = add_flags


def run(arguments: argparse.Namespace) -> int:
    config = read_config(arguments)
    log_as_json(config.log_level)
    Worker(config).run()
    return 0
