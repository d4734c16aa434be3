"""Clients generated from openapi.yaml."""

import json
import subprocess
import sys

import jsonschema
import pytest

from benchmarks.service.cluster import ROOT
from schemas.rows import ROWS
from schemas.templates.catalog import TEMPLATES
from service.api.json_schemas import json_schema_of
from tests.service.conftest import find_program
from tests.service.settings import KEY

PYTHON_PROGRAM = """
import sys
from generated import AuthenticatedClient, models
from generated.api.solving import submit_job

data = {"people": ["ada"], "shifts": [{"id": "early", "start": "2027-01-04T06:00", "end": "2027-01-04T14:00"}]}
request = models.RosterRequest.from_dict({"template": "roster", "data": data})
(row,) = submit_job.sync(client=AuthenticatedClient(*sys.argv[1:]), body=request, wait=60).result.rows
print(type(row).__name__, row.person, row.shift, row.hours)
try:
    models.RosterRequest(data=request.data)
except TypeError as error:
    print("template" in str(error))
"""
TYPESCRIPT_PROGRAM = """
import type {operations, components} from "./api";
type Body = operations["submitJob"]["requestBody"]["content"]["application/json"];
const week = {days: ["Mon"], periods: 1, lessons: ["a"]};
const right: Body[] = [{template: "timetable", data: week}, {variables: {x: [1]}, data: {dayz: 1}}];
// @ts-expect-error
const misspelt: Body = {template: "timetable", data: {...week, dayz: ["Mon"]}};
// @ts-expect-error
const unnamed: Body = {data: week};
declare const row: NonNullable<components["schemas"]["Result"]["rows"]>[number];
if ("shift" in row) {
  const hours: number = row.hours;
  // @ts-expect-error
  row.hourz;
}
"""


def run(*words, cwd):
    done = subprocess.run(words, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def test_a_generated_python_client_solves_a_roster(embedded, tmp_path):
    (tmp_path / "spec.json").write_bytes(embedded.get("/openapi.json").content)
    (tmp_path / "config.json").write_text('{"post_hooks": []}')
    options = ["--path", "spec.json", "--config", "config.json", "--meta", "none", "--output-path", "generated"]
    run(sys.executable, "-m", "openapi_python_client", "generate", *options, cwd=tmp_path)
    printed = run(sys.executable, "-c", PYTHON_PROGRAM, embedded.url, KEY, cwd=tmp_path)
    assert printed.split() == ["RosterRow", "ada", "early", "8", "True"]


@pytest.mark.slow
def test_typescript_refuses_a_misspelt_record_or_column(embedded, tmp_path):
    (tmp_path / "spec.json").write_bytes(embedded.get("/openapi.json").content)
    (tmp_path / "program.ts").write_text(TYPESCRIPT_PROGRAM)
    packages = ["openapi-typescript@7", "typescript@5"]
    run(find_program("npm"), "install", "--silent", "--prefix", ".", *packages, cwd=tmp_path)
    run("npx", "openapi-typescript", "spec.json", "-o", "api.ts", cwd=tmp_path)
    assert run("npx", "tsc", "--strict", "--noEmit", "program.ts", cwd=tmp_path) == ""


@pytest.mark.parametrize("example", ["school", "ward_roster", "workshop", "field_service"])
def test_rows_are_as_the_specification_says(embedded, example):
    request = json.loads((ROOT / "examples" / f"{example}.json").read_bytes())
    job_id = embedded.submit(request | {"threads": 1})
    rows, name = embedded.await_solution(job_id)["result"]["rows"], request["template"]
    assert set(ROWS[name]().fields) >= set(rows[0]) >= set(TEMPLATES[name].columns)
    jsonschema.validate(rows, {"items": json_schema_of(ROWS[name])})
