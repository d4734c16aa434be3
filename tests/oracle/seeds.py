"""Which seeds a test tries. `SEEDS=20 pytest ...` tries twenty times as many."""

import os

BATCH = 100


def seed_batches(count, first=0):
    """Ranges, each short enough to be one test."""
    end = first + round(count * float(os.environ.get("SEEDS", "1")))
    return [range(start, min(start + BATCH, end)) for start in range(first, end, BATCH)]
