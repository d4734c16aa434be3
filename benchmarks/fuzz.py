"""Feeds seeded, damaged requests to the parser and every engine, and counts exceptions, hangs and crashes.

With --sanitize, a copy of the tree is compiled with AddressSanitizer (which needs GCC) in build/sanitized, and fuzzed.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

from tests.fuzzing.campaign import ROOT, SOUND_VERDICTS, campaign
from tests.fuzzing.trials import fuzzed_request

_FAULTS = ("exception", "hang", "crash")
_MOST_SHOWN = 20
_COPIED = ("benchmarks", "build/staged", "compiling", "schemas", "service", "solver", "tests")
_SANITIZER_FLAGS = "-fsanitize=address -fno-omit-frame-pointer -O1 -g1"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=10_000, help="how many requests to try")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--sanitize", action="store_true", help="run under AddressSanitizer")
    parser.add_argument("--show", type=int, metavar="SEED", help="print that seed's request, and stop")
    arguments = parser.parse_args()
    if arguments.show is not None:
        print(json.dumps(fuzzed_request(arguments.show)))
        return 0
    seeds = range(arguments.first, arguments.first + arguments.seeds)
    return _fuzz_sanitized(seeds) if arguments.sanitize else _fuzz(seeds)


def _fuzz(seeds: range) -> int:
    began = time.monotonic()
    counts: Counter[str] = Counter()
    for seed, verdict, detail in campaign(seeds):
        counts[verdict] += 1
        if verdict in _FAULTS and counts[verdict] <= _MOST_SHOWN:
            print(f"Seed {seed}: {verdict}\n{detail}", file=sys.stderr, flush=True)
    print(f"{len(seeds):,} requests in {time.monotonic() - began:.0f} s\n")
    print("| Verdict | Requests | Target |\n| --- | ---: | ---: |")
    for verdict in (*SOUND_VERDICTS, *_FAULTS):
        print(f"| {verdict} | {counts[verdict]:,} | {0 if verdict in _FAULTS else ''} |")
    return int(any(counts[verdict] for verdict in _FAULTS))


def _fuzz_sanitized(seeds: range) -> int:
    copy = _sanitized_copy()
    runtimes = [_library_path(name) for name in ("libasan.so", "libstdc++.so")]  # it intercepts C++ exceptions too
    environment = os.environ | {
        "LD_PRELOAD": " ".join(path for path in runtimes if Path(path).is_absolute()),
        "ASAN_OPTIONS": "detect_leaks=0:allocator_may_return_null=1",
        "PYTHONMALLOC": "malloc",  # Python's own pools would hide an overrun
        "PYTHONPATH": str(copy),
    }
    command = [sys.executable, "-m", "benchmarks.fuzz", f"--first={seeds.start}", f"--seeds={len(seeds)}"]
    return subprocess.run(command, cwd=copy, env=environment).returncode


def _sanitized_copy() -> Path:
    copy: Path = ROOT / "build" / "sanitized"
    for folder in _COPIED:
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("*.so"), dirs_exist_ok=True)
    for name in ("setup.py", "pyproject.toml", "README.md"):
        shutil.copy2(ROOT / name, copy)
    environment = os.environ | {"CFLAGS": _SANITIZER_FLAGS, "LDFLAGS": "-fsanitize=address"}
    subprocess.run([sys.executable, "setup.py", "-q", "build_ext", "--inplace"], cwd=copy, env=environment, check=True)
    return copy


def _library_path(name: str) -> str:
    return subprocess.run(
        ["gcc", f"-print-file-name={name}"], capture_output=True, text=True, check=True
    ).stdout.strip()


if __name__ == "__main__":
    sys.exit(main())
