"""Under load. Run one as `python -m benchmarks.service.<topic>`. Stores go in TMPDIR, whose disk counts."""
