"""`arcwise api`: the half that takes requests."""

import argparse

from service.api.server import Server
from service.config import add_flags, read_config
from service.jobs.backend import check_backend
from service.logs import log_as_json
from service.sockets import listen

add_arguments = add_flags


def run(arguments: argparse.Namespace) -> int:
    config = read_config(arguments)
    log_as_json(config.log_level)
    check_backend(config)
    Server(config, listen(config)).run()
    return 0
