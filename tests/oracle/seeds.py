"""Which seeds a test tries. `SEEDS=20 pytest ...` tries twenty times as many."""

import os

import pytest

BATCH = 100


def seed_batches(count, first=0, quick=4):
    """Ranges, each short enough to be one test. Those after the first `quick` are slow tests."""
    end = first + round(count * float(os.environ.get("SEEDS", "1")))
    batches = [range(start, min(start + BATCH, end)) for start in range(first, end, BATCH)]
    if "SEEDS" in os.environ:
        return batches
    return [*batches[:quick], *(pytest.param(batch, marks=pytest.mark.slow) for batch in batches[quick:])]
