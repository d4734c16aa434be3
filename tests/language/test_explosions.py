"""Short requests that stand for enormous values."""

import pytest

from solver import ProblemError
from tests.solving import build_json, solve_json

BIT = {"min": 0, "max": 1}


def rule(text, **rest):
    return {"variables": {"x": BIT}, "constraints": [text], **rest}


def chain(first, step, length):
    steps = {f"d{number + 1}": step.replace("@", f"d{number}") for number in range(length)}
    return rule(f"x == d{length}", define={"d0": first} | steps)


EXPLOSIONS = {
    "tower of powers": (rule("x < 9**9**9"), "64 bits"),
    "repeated squaring": (chain("3", "@ * @", 80), "64 bits"),
    "long range": (rule("x < sum(range(10**12))"), "ARCWISE_MAX_NODES"),
    "long string": (rule("x == 'a' * 10**10"), "ARCWISE_MAX_NODES"),
    "repeats of repeats": (rule("x == [[[0] * 10**4] * 10**4] * 10**4"), "ARCWISE_MAX_NODES"),
    "doubling data": (chain("1", "[@, @]", 80), "ARCWISE_MAX_NODES"),
    "doubling terms": (chain("x", "[@, @]", 80), "ARCWISE_MAX_NODES"),
    "combinations": (rule("x < len(combinations(range(1000), 500))"), "ARCWISE_MAX_NODES"),
    "wrapping without end": (chain("x", "[@]", 300), "nested too deeply"),
    "brackets": (rule("(" * 5000 + "x" + ")" * 5000), "ARCWISE_MAX_EXPRESSION_DEPTH"),
    "signs": (rule("-" * 5000 + "x"), "ARCWISE_MAX_EXPRESSION_DEPTH"),
    "huge shape": ({"variables": {"x": BIT | {"shape": [10**6, 10**6]}}}, "ARCWISE_MAX_VARIABLES"),
    "many axes": ({"variables": {"x": BIT | {"shape": [1] * 5000}}}, "at most 32 axes"),
    "many keys": ({"variables": {"x": BIT | {"for": "i in [[0] * 5000]"}}}, "at most 32 parts"),
}


@pytest.mark.parametrize("name", EXPLOSIONS)
def test_an_explosion_is_refused_by_name(name):
    request, cause = EXPLOSIONS[name]
    with pytest.raises(ProblemError, match=cause):
        build_json(request)


def test_the_time_limit_ends_the_listing_of_24_million_pairs():
    result = solve_json(rule("x < len(combinations(range(7000), 2))", time_limit=0.05))
    assert (result["outcome"], result["stop_reason"]) == ("unknown", "time_limit")
