"""`arcwise minizinc`: writes a solver configuration for this installation, and prints its folder."""

import argparse
import json
import os
import shlex
import sys
from hashlib import sha256
from pathlib import Path

import service
from service.cli import version
from service.config import ConfigError
from solver.registry import SOLVERS

_PACKAGE = Path(service.__file__).resolve().parent


def add_arguments(parser: argparse.ArgumentParser) -> None:
    description = "Where to write it, such as ~/.minizinc/solvers. By default, under ~/.cache/arcwise."
    parser.add_argument("--folder", type=Path, metavar="FOLDER", help=description)


def run(arguments: argparse.Namespace) -> int:
    folder = (arguments.folder or _own_folder()).absolute()
    launcher = folder / "fzn-arcwise"
    command = f"PYTHONPATH={shlex.quote(str(_PACKAGE.parent))} exec {shlex.quote(sys.executable)} -P -m service"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        _write(launcher, f'#!/bin/sh\n{command} flatzinc "$@"\n', 0o755)
        _write(folder / "arcwise.msc", json.dumps(_configuration(launcher), indent=2, ensure_ascii=False) + "\n", 0o644)
    except OSError as error:
        raise ConfigError(f"Cannot write to {folder}: {error.strerror}. Choose another place with --folder.") from None
    print(folder)
    return 0


def _own_folder() -> Path:
    """Each installation has its own."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return cache / "arcwise" / f"minizinc-{sha256(os.fsencode(f'{sys.executable} {_PACKAGE}')).hexdigest()[:12]}"


def _configuration(launcher: Path) -> dict[str, object]:
    engines = [name for name, each in SOLVERS.items() if each.kind != "consistency"]
    return {
        "id": "org.arcwise.arcwise",
        "name": "Arcwise",
        "description": "Propagation, local search, CP-SAT and HiGHS, side by side",
        "version": version(),
        "mznlib": str(_PACKAGE / "minizinc"),
        "executable": str(launcher),
        "tags": ["cp", "int", "float"],
        "stdFlags": ["-a", "-f", "-i", "-n", "-p", "-r", "-s", "-t"],
        "extraFlags": [["--engine", "Which of Arcwise's solvers to run", ":".join(["opt", *engines]), "auto"]],
        "supportsMzn": False,
        "supportsFzn": True,
        "needsSolns2Out": True,
    }


def _write(path: Path, text: str, mode: int) -> None:
    """All at once, since another MiniZinc may be reading it."""
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    draft.write_bytes(os.fsencode(text))
    draft.chmod(mode)
    draft.replace(path)
