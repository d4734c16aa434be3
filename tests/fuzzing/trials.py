"""`python -m tests.fuzzing.trials FIRST END` solves each seed's request, and prints a line of JSON on how it went."""

import faulthandler
import json
import signal
import sys
import traceback
from random import Random

from solver import Limits, ProblemError
from solver.registry import SOLVERS
from tests.cases import load_cases
from tests.fuzzing.mutations import mutated
from tests.oracle import random_changeovers, random_request, random_round, random_start
from tests.random_settings import random_solver
from tests.solving import solve_json

TIME_LIMIT = 0.1
HANG_CPU_SECONDS = 10
SMALL = Limits(max_variables=5_000, max_nodes=200_000)
CASES = [case["request"] for case in load_cases("textbook", "edges", "errors")]


def fuzzed_request(seed):
    """A damaged request; or one in five times a sound one, too large for brute force, which keeps an engine busy."""
    rng = Random(seed)
    roll = rng.random()
    generate = rng.choice([random_request] * 4 + [random_round, random_changeovers])
    request = rng.choice(CASES) if roll < 0.2 else generate(seed, size=rng.choice([200, 10**9]))
    options = {"solutions": rng.choice([1, 1, 3, "all"]), "preprocess": rng.choice(["auto", "none", "ac3", "path"])}
    if roll > 0.2 and rng.random() < 0.2:
        options["start"] = random_start(request, seed)
    name = rng.choice(list(SOLVERS))
    if SOLVERS[name].kind == "local" and options["solutions"] == "all":
        options["solutions"] = 1
    request = request | (options if SOLVERS[name].kind not in ("consistency", "continuous") else {})
    request = mutated(rng, request) if roll < 0.8 else request
    return request | {"solver": random_solver(rng, name), "time_limit": TIME_LIMIT}


def trial(seed):
    request = fuzzed_request(seed)
    signal.setitimer(signal.ITIMER_PROF, HANG_CPU_SECONDS)  # CPU time, so that a busy machine makes no hang
    try:
        json.dumps(solve_json(request, limits=SMALL), allow_nan=False)
    except ProblemError as refusal:
        json.dumps([fault.as_json() for fault in refusal.faults], allow_nan=False)
        return "refused"
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    return "answered"


def main(first, end):
    faulthandler.register(signal.SIGPROF, chain=True)
    for seed in range(first, end):
        try:
            outcome = {"verdict": trial(seed)}
        except Exception:
            outcome = {"verdict": "exception", "detail": traceback.format_exc(limit=-4)}
        print(json.dumps(outcome), flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
