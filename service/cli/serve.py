"""`arcwise serve`: everything, in one process tree."""

import argparse
from dataclasses import replace

from service.config import DEFAULT_DATA_DIR, Config, add_flags, read_config
from service.jobs.backend import check_backend
from service.logs import log_as_json
from service.sockets import listen, url_of
from service.supervisor import Supervisor

_EXAMPLE = '{"variables": {"x": [1, 2, 3], "y": [1, 2, 3]}, "constraints": ["x + y == 5", "x < y"]}'

add_arguments = add_flags


def run(arguments: argparse.Namespace) -> int:
    config = read_config(arguments)
    config = replace(config, data_dir=config.data_dir or DEFAULT_DATA_DIR)
    log_as_json(config.log_level)
    check_backend(config)
    listener = listen(config)
    _greet(config, url_of(listener))
    Supervisor(config, listener).run()
    return 0


def _greet(config: Config, url: str) -> None:
    key = ' -H "Authorization: Bearer $KEY"' if config.api_keys else ""
    print(f"Arcwise is at {url}, with its reference at {url}/docs. Try:\n")
    print(f"  curl '{url}/v1/jobs?wait=10'{key} -d '{_EXAMPLE}'\n", flush=True)
