"""A brute-force interpreter of a request's JSON, and random requests for it. It shares no code with `solver`.

    request = random_request(seed) | {"solver": "backtracking", "solutions": "all"}
    assert_agrees(request, solve_json(request))

random_request(seed, size=200, optimise=None)   a valid discrete request with at most `size` assignments
random_round(seed, size=700)                    one about a `circuit`, in any of its wordings
random_changeovers(seed, size=700)              one about tasks with setup times
random_budgets(seed, bits=None)                 a linear one: conditional sums up to 2^50, and at-most-ones
random_large_terms(seed, bits=None)             one with large values under any operator
random_globals(seed)                            one with `regular`, `inverse` and the other decomposed globals
random_start(request, seed)                     a value for every variable, for `start`
brute_force(request)                            every solution as a `Scored`, best first
every_assignment(request)                       every assignment as a `Scored`, solution or not
score(request, solution)                        one assignment as a `Scored`, in a model of any size
arc_consistent_domains(request)                 shaped as a solution, or None if a domain is emptied
assert_agrees(request, result)                  a complete solver, or `ac3`, gave the whole right answer
assert_never_lies(request, result)              all that the result claims is true: for local search

The interpreter takes valid discrete requests only: it does not look for faults in the data.
"""

from tests.oracle.agreement import assert_agrees, assert_never_lies
from tests.oracle.enumeration import Scored, arc_consistent_domains, brute_force, every_assignment, score
from tests.oracle.random_globals import random_globals
from tests.oracle.random_magnitudes import random_budgets, random_large_terms
from tests.oracle.random_requests import random_request, random_start
from tests.oracle.random_sequences import random_changeovers, random_round

__all__ = [
    "Scored",
    "arc_consistent_domains",
    "assert_agrees",
    "assert_never_lies",
    "brute_force",
    "every_assignment",
    "random_budgets",
    "random_changeovers",
    "random_globals",
    "random_large_terms",
    "random_request",
    "random_round",
    "random_start",
    "score",
]
