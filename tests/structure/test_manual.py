import json
import re
from pathlib import Path

import pytest

from tests.cases import assert_as_expected
from tests.solving import solve_json


@pytest.mark.parametrize(("page", "count"), [("consistency", 3), ("structural-solvers", 2)])
def test_each_request_gives_the_result_shown_below_it(page, count):
    text = (Path(__file__).parents[2] / "docs" / f"{page}.md").read_text("utf-8")
    blocks = [json.loads(block) for block in re.findall(r"```json\n(.*?)```", text, re.DOTALL)]
    assert len(blocks) == 2 * count
    for request, shown in zip(blocks[::2], blocks[1::2], strict=True):
        assert_as_expected(shown, solve_json(request))
