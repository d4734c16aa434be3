"""The templates' guides, typed into a shell as a reader would."""

import json
import re
import subprocess
import sys

import pytest

from benchmarks.service.cluster import ROOT, Cluster
from schemas.templates.catalog import TEMPLATES
from tests.cases import matches
from tests.service.conftest import find_program

GUIDES = ["templates", *TEMPLATES, "fet", "workbooks", "calendars", "minizinc"]
STEP = re.compile(r"```sh\n(.*?)```(?:\n```json\n(.*?)```)?", re.DOTALL)


@pytest.fixture(scope="module")
def keyless(tmp_path_factory):
    with Cluster("embedded", tmp_path_factory.mktemp("guides")) as cluster:
        yield cluster.serve()


@pytest.mark.parametrize("guide", GUIDES)
def test_each_command_of_a_guide_prints_what_is_shown_under_it(keyless, tmp_path, guide):
    find_program("curl"), find_program("jq")
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    steps = STEP.findall((ROOT / "docs" / f"{guide}.md").read_text("utf-8"))
    script = "".join(f"{commands}printf '\\0'\n" for commands, _ in steps)
    script = re.sub(r"wait=\d+", "wait=60", script.replace("http://127.0.0.1:8000", keyless.url))
    script = f'arcwise() {{ PYTHONPATH="{ROOT}" "{sys.executable}" -m service "$@"; }}\n{script}'
    run = subprocess.run(["bash", "-euo", "pipefail", "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    shown = [
        (json.loads(text), printed) for (_, text), printed in zip(steps, run.stdout.split("\0"), strict=False) if text
    ]
    assert shown
    for expected, printed in shown:
        assert matches(expected, json.loads(printed)), printed
