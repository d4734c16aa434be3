"""A seeded fuzzer of the request's schema, the parser and the engines. `benchmarks/fuzz.py` runs it at length."""
