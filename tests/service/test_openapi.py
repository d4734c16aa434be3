import re

import pytest
import schemathesis
import yaml
from hypothesis import HealthCheck, Phase, given, settings
from openapi_spec_validator import validate
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from benchmarks.service.cluster import ROOT, SMALL_JOB
from service.api.app import create_app
from service.api.openapi import as_yaml
from service.config import Config

TEXT = (ROOT / "openapi.yaml").read_text("utf-8")
SPEC = yaml.load(TEXT, yaml.CSafeLoader)
OPERATIONS = [(path, method) for path, item in SPEC["paths"].items() for method in item if method != "parameters"]
CHECKS = [not_a_server_error, status_code_conformance, content_type_conformance, response_schema_conformance]


def test_the_file_is_current_valid_and_what_is_served(embedded):
    is_current = as_yaml() == TEXT  # a diff of the two would take minutes
    assert is_current, "run `make openapi`"
    assert embedded.get("/openapi.json").json() == SPEC
    validate(SPEC)


def test_every_route_is_described(tmp_path):
    rules = create_app(Config(data_dir=str(tmp_path))).url_map.iter_rules()
    routes = {
        (re.sub("<(.*?)>", r"{\1}", rule.rule), method.lower())
        for rule in rules
        for method in rule.methods - {"HEAD", "OPTIONS"}
        if not rule.endpoint.startswith(("docs.", "console."))
    }
    assert routes == {(re.sub(r"/templates/\w+/", "/templates/{name}/", path), method) for path, method in OPERATIONS}


def _is_costly(path, method):
    """Making up a template's records takes seconds, so the quick run does that for `/v1/jobs` alone."""
    return method == "post" and re.search(r"^/v1/check|/expand$", path)


@pytest.mark.parametrize(
    ("path", "method"), [pytest.param(*each, marks=[pytest.mark.slow] * bool(_is_costly(*each))) for each in OPERATIONS]
)
def test_schemathesis_finds_no_500_and_no_answer_outside_the_spec(embedded, path, method):
    operation = schemathesis.openapi.from_dict(SPEC)[path][method]
    job_id = embedded.solve(SMALL_JOB)["id"]

    @settings(
        max_examples=25, derandomize=True, deadline=None, phases=[Phase.generate], suppress_health_check=HealthCheck
    )
    @given(operation.as_strategy() | operation.as_strategy(generation_mode=GenerationMode.NEGATIVE))
    def call(case):
        if "job_id" in (case.path_parameters or {}):
            case.path_parameters["job_id"] = job_id
        if "wait" in (case.query or {}) and method == "post":
            case.query["wait"] = 0
        case.call_and_validate(base_url=embedded.url, headers=dict(embedded.session.headers), checks=CHECKS)

    call()
