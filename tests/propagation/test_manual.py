import json
import re
from dataclasses import fields
from pathlib import Path

from solver.engines.propagation.catalog import BacktrackingSettings
from solver.registry import SOLVERS
from tests.cases import assert_as_expected
from tests.solving import solve_json

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "backtracking.md").read_text("utf-8")


def test_each_request_gives_the_result_shown_below_it():
    blocks = [json.loads(block) for block in re.findall(r"```json\n(.*?)```", PAGE, re.DOTALL)]
    assert len(blocks) == 4
    for request, shown in zip(blocks[::2], blocks[1::2], strict=True):
        assert_as_expected(shown, solve_json(request))


def test_every_setting_has_a_row():
    assert [field.name for field in fields(BacktrackingSettings) if f"| `{field.name}` |" not in PAGE] == []


def test_the_page_on_choosing_names_every_solver():
    page = (DOCS / "choosing-a-solver.md").read_text("utf-8")
    assert [name for name in SOLVERS if f"`{name}`" not in page] == []
