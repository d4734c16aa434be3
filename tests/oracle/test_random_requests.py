import ast
import json
from collections import Counter

import pytest

from tests.oracle import brute_force, random_changeovers, random_globals, random_request, random_round
from tests.oracle.expressions import parse
from tests.oracle.functions import FUNCTIONS, METHODS
from tests.oracle.interpreter import Problem
from tests.oracle.values import OPERATORS


@pytest.fixture(scope="module")
def requests():
    return [random_request(seed) for seed in range(300)]


def parts(request):
    """Each variable, definition and constraint that is written as an object, and the objective."""
    written = [*request["variables"].values(), *request.get("define", {}).values(), *request["constraints"]]
    return [request.get("objective", {}), *(part for part in written if isinstance(part, dict))]


def expressions(request):
    yield from (
        part for part in [*request.get("define", {}).values(), *request["constraints"]] if isinstance(part, str)
    )
    for part in parts(request):
        yield from (part[key] for key in ("expr", "cost", "values", "min", "max") if isinstance(part.get(key), str))
        yield from [f"0 for {part['for']}"] if "for" in part else []


def constructs(request):
    yield from request
    yield from (key for part in parts(request) for key in part)
    for node in (node for text in expressions(request) for node in ast.walk(parse(text))):
        yield type(node).__name__
        match node:
            case ast.Call(ast.Name(name) | ast.Attribute(_, name)) | ast.keyword(name):
                yield f"{name}()"


def test_every_construct_of_the_language_is_used(requests):
    requests = [*requests, random_round(0), random_changeovers(0), *map(random_globals, range(10))]
    used = {construct for request in requests for construct in constructs(request)}
    keys = "data define pin values min max type shape for key default expr cost scope allowed forbidden name"
    syntax = "And Or Not USub IfExp ListComp GeneratorExp Tuple Slice Subscript Attribute"
    wanted = {*keys.split(), "weight", "priority", "minimize", "maximize", *syntax.split(), *OPERATORS}
    wanted |= {f"{name}()" for name in [*FUNCTIONS, *METHODS, "var", "default", "edges"]}
    assert wanted - used == set()


def test_every_kind_of_value_is_in_some_domain(requests):
    kinds = {type(value).__name__ for request in requests for domain in Problem(request).domains for value in domain}
    assert kinds == {"int", "Fraction", "bool", "str", "dict", "NoneType"}


def test_models_have_none_few_and_many_solutions(requests):
    counts = [len(brute_force(request)) for request in requests[:100]]
    shares = Counter("none" if count == 0 else "few" if count <= 10 else "many" for count in counts)
    assert min(shares["none"], shares["few"], shares["many"]) >= 10


def test_a_seed_gives_one_request_within_the_size(requests):
    assert json.dumps(random_request(7)) == json.dumps(requests[7])
    assert max(Problem(request).size for request in requests) <= 200
