"""The manual's examples run, and its lists are whole."""

import json
import re
import shlex

import pytest

from benchmarks.service.cluster import ROOT
from schemas.request import RequestSchema
from schemas.result import ResultSchema
from service.config import SETTINGS, variable_for
from service.jobs.metrics import Metrics
from service.jobs.storage.sqlite import SqliteStorage
from tests.cases import matches
from tests.service.settings import KEY

LOCAL = "http://127.0.0.1:8000"


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "example"), [("../README.md", 0), ("../README.md", 1), ("api.md", 0), ("api.md", 1), ("api.md", 2)]
)
def test_each_curl_example_gets_the_answer_shown(embedded, name, example):
    command, shown = re.findall(r"```sh\n(curl.*?)```\n```json\n(.*?)```", page(name), re.DOTALL)[example]
    _, url, _, body = shlex.split(command)
    answer = embedded.post(url.removeprefix(LOCAL).replace("wait=10", "wait=60"), data=body).json()
    assert matches(json.loads(shown), answer), answer


def test_the_clients_example_runs(embedded, capsys):
    code = re.search(r"```python\n(.*?)```", page("integration.md"), re.DOTALL)[1]
    exec(code.replace(f'"{LOCAL}"', f'"{embedded.url}", "{KEY}"'), {})
    assert "'status': 'completed'" in capsys.readouterr().out.splitlines()[-1]


def test_every_setting_key_and_metric_is_documented(tmp_path):
    storage = SqliteStorage(tmp_path)
    storage.prepare()
    assert set(re.findall(r"^\| `(ARCWISE_\w+)`", page("running.md"), re.MULTILINE)) == set(map(variable_for, SETTINGS))
    assert [key for key in RequestSchema().fields | ResultSchema().fields if f"`{key}`" not in page("api.md")] == []
    assert [each.name for each in Metrics(storage).collect() if f"`{each.name}" not in page("deploying.md")] == []


def test_every_link_leads_to_a_file_and_a_heading():
    broken = []
    for source in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        prose = re.sub(r"```.*?```|`[^`\n]*`", "", source.read_text("utf-8"), flags=re.DOTALL)
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
            target = source.parent / path if path else source
            if not target.exists() or (anchor and anchor not in anchors_of(target)):
                broken.append((source.name, path, anchor))
    assert broken == []


def anchors_of(path):
    headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}
