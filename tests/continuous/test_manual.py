import json
import re
from pathlib import Path

import pytest

from tests.cases import assert_as_expected
from tests.solving import solve_json

PAGE = (Path(__file__).parents[2] / "docs" / "continuous.md").read_text("utf-8")
BLOCKS = [json.loads(block) for block in re.findall(r"```json\n(.*?)```", PAGE, re.DOTALL)]


@pytest.mark.parametrize("example", range(4))
def test_each_request_gives_the_result_shown_below_it(example):
    assert len(BLOCKS) == 8
    assert_as_expected(BLOCKS[2 * example + 1], solve_json(BLOCKS[2 * example]))
