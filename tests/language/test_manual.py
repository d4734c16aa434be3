import json
import re
from pathlib import Path

import pytest

from solver import ProblemError
from solver.language.functions.catalog import FUNCTIONS
from tests.cases import assert_as_expected
from tests.solving import solve_json

MANUAL = (Path(__file__).parents[2] / "docs" / "language.md").read_text("utf-8")
BLOCKS = [json.loads(block) for block in re.findall(r"```json\n(.*?)```", MANUAL, re.DOTALL)]
UNDEFINED_TERMS = re.findall(r"^\| `(.+)` \| ([\d, ]+) \|$", MANUAL, re.MULTILINE)


@pytest.mark.parametrize(("problem", "answer"), list(zip(BLOCKS[::2], BLOCKS[1::2], strict=True)))
def test_each_request_gives_the_answer_shown(problem, answer):
    if "pointer" not in answer:
        assert_as_expected(answer, solve_json(problem))
        return
    with pytest.raises(ProblemError) as refusal:
        solve_json(problem)
    assert [fault.as_json() for fault in refusal.value.faults] == [answer]


def test_the_table_of_undefined_terms_is_right():
    assert len(UNDEFINED_TERMS) == 5
    for constraint, values in UNDEFINED_TERMS:
        result = solve_json({"variables": {"x": {"min": 0, "max": 3}}, "constraints": [constraint], "solutions": "all"})
        assert sorted(solution["x"] for solution in result["solutions"]) == json.loads(f"[{values}]"), constraint


def test_every_function_is_documented():
    assert [name for name in FUNCTIONS if not re.search(rf"`{name}[`(]", MANUAL)] == []
