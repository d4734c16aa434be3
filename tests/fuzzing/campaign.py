"""Runs trials in a child process, so that a crash or a hang is a finding like any other."""

import json
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
SOUND_VERDICTS = ("answered", "refused")


def campaign(seeds):
    """Each seed, with its verdict (answered, refused, exception, hang or crash) and what is known of the cause."""
    seed = seeds.start
    while seed < seeds.stop:
        command = [sys.executable, "-X", "faulthandler", "-m", "tests.fuzzing.trials", str(seed), str(seeds.stop)]
        child = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, errors="replace")
        for outcome in map(json.loads, child.stdout.splitlines()):
            yield seed, outcome["verdict"], outcome.get("detail", "")
            seed += 1
        if child.returncode:
            yield seed, "hang" if child.returncode == -signal.SIGPROF else "crash", child.stderr[:3000]
            seed += 1
