"""The service's settings. Each is a flag (`--data-dir`) and an environment variable (`ARCWISE_DATA_DIR`)."""

import argparse
import base64
import binascii
import dataclasses
import math
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from solver.request import Limits

T = TypeVar("T")
_MIB = 2**20
_UNITS = {"": 1, "k": 2**10, "m": 2**20, "g": 2**30}
_BOOLEANS = {"true": True, "yes": True, "on": True, "1": True, "false": False, "no": False, "off": False, "0": False}
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
DEFAULT_DATA_DIR = "arcwise-data"
PATH_PREFIX = r"(/[A-Za-z0-9_~-][A-Za-z0-9_.~-]*)+"


class ConfigError(Exception):
    """The service cannot start as it is set up."""


def _setting(default: T, description: str, *, least: float = 1, most: float = math.inf) -> T:
    return dataclasses.field(default=default, metadata={"description": description, "least": least, "most": most})


@dataclass(frozen=True, kw_only=True, repr=False)  # no repr, which would show the secrets
class Config:
    host: str = _setting("127.0.0.1", "The address to listen on.")
    port: int = _setting(8000, "The port to listen on; 0 picks a free one.", least=0, most=65535)
    data_dir: str = _setting("", f"Where the embedded store keeps its jobs; ./{DEFAULT_DATA_DIR} by default.")
    redis_url: str = _setting("", "Keep jobs in this Redis and run them through Celery.")
    allow_data_loss: bool = _setting(False, "Accept a Redis that evicts keys, or has no append-only file.")
    workers: int = _setting(CORES, "How many jobs a worker process runs at once; one to a core by default.")
    max_threads: int = _setting(CORES, "The most cores that one job may use; all by default.")
    log_level: str = _setting("info", "One of debug, info, warning and error.")

    api_keys: tuple[str, ...] = _setting((), "Comma-separated keys. With any, every caller needs one.")
    allow_anonymous: bool = _setting(False, "Listen beyond loopback even without API keys.")
    rate_limit: int = _setting(0, "Requests a minute for one key; 0 is no limit.", least=0)
    cors_origins: tuple[str, ...] = _setting((), "Comma-separated origins whose pages may call the API, or *.")
    allowed_hosts: tuple[str, ...] = _setting((), "Comma-separated further names, or name:port, of this service.")
    path_prefix: str = _setting("", "The path under which a proxy serves the API, such as /arcwise.")
    webhook_hosts: tuple[str, ...] = _setting((), "Comma-separated hosts, or host:port, that webhooks may call.")
    webhook_secret: str = _setting("", "Signs webhooks: whsec_ and 24 or more bytes in base64. List two to rotate.")

    max_body_bytes: int = _setting(32 * _MIB, "The largest request, after gzip is undone.")
    max_json_depth: int = _setting(64, "How deeply a request's JSON may nest.", most=200)
    max_expression_length: int = _setting(Limits.max_expression_length, "Characters in one expression.")
    max_expression_depth: int = _setting(Limits.max_expression_depth, "How deeply an expression's brackets may nest.")
    max_variables: int = _setting(Limits.max_variables, "Variables in one problem.")
    max_nodes: int = _setting(Limits.max_nodes, "Expression nodes in one problem, once expanded.")
    max_memory_bytes: int = _setting(4096 * _MIB, "Memory for each process of one job.", least=128 * _MIB)
    max_result_bytes: int = _setting(256 * _MIB, "The largest result.", most=500 * _MIB)
    max_time_limit: float = _setting(3600.0, "The largest time_limit, in seconds.", least=0.001)
    max_check_seconds: float = _setting(60.0, "How long a check, or validating a request, may take.", least=0.001)
    max_check_cache_bytes: int = _setting(512 * _MIB, "Memory for one checker's cached models; 0 is none.", least=0)
    max_queued: int = _setting(10_000, "Queued jobs for one key.")
    max_waiters: int = _setting(500, "Event streams and ?wait requests open at once in one API process.")
    max_crashes: int = _setting(3, "A job fails once it has lost its worker this many times.")

    keep_seconds: float = _setting(7 * 86_400.0, "How long an ended job is kept.", most=1e9)
    keep_calendar_seconds: float = _setting(90 * 86_400.0, "How long a calendar outlives its last event.", most=1e9)
    lease_seconds: float = _setting(15.0, "How long a silent worker keeps its jobs.", most=86_400)
    trial_seconds: float = _setting(1.0, "How long a new job is tried while all slots are busy; 0 is never.", least=0)
    checkers: int = _setting(2, "Processes that one key may use at once for checks, and again for large requests.")

    def __post_init__(self) -> None:
        if self.log_level.lower() not in ("debug", "info", "warning", "error"):
            raise ConfigError("ARCWISE_LOG_LEVEL must be one of debug, info, warning and error.")
        if self.redis_url and not self.redis_url.startswith(("redis://", "rediss://")):
            raise ConfigError("ARCWISE_REDIS_URL must begin with redis:// or rediss://.")
        if not all(re.fullmatch(r"[!-~]+", key) for key in self.api_keys):
            raise ConfigError("ARCWISE_API_KEYS must be printable ASCII without spaces, separated by commas.")
        if not all(re.fullmatch(r"\*|[\w+.-]+://[^/*\s]+/?", origin) for origin in self.cors_origins):
            raise ConfigError("ARCWISE_CORS_ORIGINS must be origins such as https://app.example.com, or *.")
        if any("/" in host or "*" in host for host in self.allowed_hosts):
            raise ConfigError("ARCWISE_ALLOWED_HOSTS must be exact hosts, such as example.com or example.com:8080.")
        if self.path_prefix and not re.fullmatch(f"(?!/(v1|docs|console)/?$){PATH_PREFIX}/?", self.path_prefix):
            raise ConfigError("ARCWISE_PATH_PREFIX must be a path such as /arcwise, and none of the API's own.")
        if any("/" in host or "*" in host for host in self.webhook_hosts):
            raise ConfigError("ARCWISE_WEBHOOK_HOSTS must be exact hosts, such as example.com or example.com:8443.")
        if self.webhook_hosts and min(map(len, self.webhook_keys)) < 24:
            raise ConfigError("Webhooks need ARCWISE_WEBHOOK_SECRET. Make one: echo whsec_$(openssl rand -base64 32)")

    @property
    def limits(self) -> Limits:
        return Limits(**{field.name: getattr(self, field.name) for field in dataclasses.fields(Limits)})

    @property
    def webhook_keys(self) -> list[bytes]:
        return [_webhook_key(secret.strip()) for secret in self.webhook_secret.split(",")]

    def as_environment(self) -> dict[str, str]:
        return {
            variable_for(name): ",".join(value) if isinstance(value, tuple) else str(value)
            for name, value in vars(self).items()
        }


def _webhook_key(secret: str) -> bytes:
    prefix, _, encoded = secret.partition("_")
    try:
        return base64.b64decode(encoded, validate=True) if prefix == "whsec" else b""
    except (binascii.Error, ValueError):
        return b""


SETTINGS = {field.name: field for field in dataclasses.fields(Config)}


def variable_for(name: str) -> str:
    return f"ARCWISE_{name.upper()}"


def add_flags(parser: argparse.ArgumentParser, names: Iterable[str] = SETTINGS) -> None:
    group = parser.add_argument_group("settings", "Each is also a variable: --max-nodes is ARCWISE_MAX_NODES.")
    for name in names:
        setting = SETTINGS[name]
        description = setting.metadata["description"]
        if setting.default and "by default" not in description:
            description += f" Default: {setting.default}."
        flag = f"--{name.replace('_', '-')}"
        if setting.type is bool:
            group.add_argument(flag, nargs="?", const="true", metavar="true|false", help=description)
        else:
            group.add_argument(flag, metavar=name.rpartition("_")[2].upper(), help=description)


def read_config(flags: argparse.Namespace | None = None) -> Config:
    """A flag comes first, then the environment, then the default."""
    texts = {name: getattr(flags, name, None) or os.environ.get(variable_for(name), "") for name in SETTINGS}
    return Config(**{name: _parse(SETTINGS[name], text.strip()) for name, text in texts.items() if text.strip()})


def _parse(setting: dataclasses.Field[Any], text: str) -> Any:
    if setting.type is str:
        return text
    if setting.type is bool:
        if text.lower() not in _BOOLEANS:
            raise ConfigError(f'{variable_for(setting.name)} must be true or false, not "{text}".')
        return _BOOLEANS[text.lower()]
    if setting.type in (int, float):
        return _parse_number(setting, text)
    if not (entries := tuple(entry.strip() for entry in text.split(",") if entry.strip())):
        raise ConfigError(f"{variable_for(setting.name)} is set, but lists nothing.")
    return entries


def _parse_number(setting: dataclasses.Field[Any], text: str) -> float:
    least, most = setting.metadata["least"], setting.metadata["most"]
    size = re.fullmatch(r"(\d+) ?([kmg]?)i?b?", text.lower()) if setting.name.endswith("_bytes") else None
    try:
        number = int(size[1]) * _UNITS[size[2]] if size else float(text)
    except ValueError:
        number = math.nan
    if math.isfinite(number) and least <= number <= most and (setting.type is float or number % 1 == 0):
        return number if setting.type is float else int(number)
    kind = "a number" if setting.type is float else "a whole number"
    span = f"of at least {least}" if most == math.inf else f"from {least} to {most:.0f}"
    flag = setting.name.replace("_", "-")
    raise ConfigError(f'--{flag} ({variable_for(setting.name)}) must be {kind} {span}, not "{text}".')
