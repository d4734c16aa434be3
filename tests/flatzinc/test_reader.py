import re
from contextlib import suppress
from random import Random

import pytest

import arcwise
from solver import Limits, ProblemError
from tests.flatzinc.random_models import DISCRETE, RandomModel
from tests.flatzinc.solving import model_of, solve_text

EVERY_FORM = """% a comment, with "maximize" in it: é
predicate my_own(array [int] of var int: x, var bool: b);
int: three = 0x3;
set of int: odd = {1, 0o3, 5};
array [1..2] of int: weights = [1, -1];
array [1..2] of set of int: unused = [1..2, {}];
var 1..5: a :: output_var :: mzn_path("a;\\"b");
var {1, 3, 5}: b :: var_is_introduced;
var int: total :: output_var :: is_defined_var;
var bool: large :: output_var;
var 0..9: alias :: output_var = a;
array [1..2] of var 2..3: old;
array [1..4] of var int: grid :: output_array([0..1, 1..2]) = [a, 7, old[1], total];
array [1..0] of var int: none :: output_array([1..0]) = [];
constraint int_lin_eq([1, 1, -1], [a, b, total], 0) :: defines_var(total);
constraint int_lin_le(weights, [old[2], old[1]], -1) :: domain;
constraint int_le_reif(three, a, large);
constraint set_in(a, odd);
constraint int_lt(a, b);
constraint int_le(total, 100000000000000000);
constraint set_in(total, 1..infinity);
solve :: seq_search([int_search(grid, first_fail, indomain_max, complete), restart_luby(5)]) minimize b;
"""


def test_an_empty_array_of_set_variables_is_printed():
    text = "array [1..0] of var set of int: none :: output_array([1..0]) = []; solve satisfy;"
    assert solve_text(text)["dzn"] == "none = array1d(1..0, []);\n"


def test_every_form_of_the_syntax_is_read():
    result = arcwise.solve({"flatzinc": EVERY_FORM.replace("\n", "\r\n")})
    outputs = {"a": 1, "total": 4, "large": False, "alias": 1, "grid": [[1, 7], [3, 4]], "none": []}
    assert (result["outcome"], result["solution"]) == ("optimal", outputs | {"b": 3, "old[2]": 2})
    assert result["dzn"].splitlines()[2:] == [
        "large = false;",
        "alias = 1;",
        "grid = array2d(0..1, 1..2, [1, 7, 3, 4]);",
        "none = array1d(1..0, []);",
    ]


def test_only_the_decisions_are_variables():
    model = model_of(EVERY_FORM)
    paths = [model.path_of(variable) for variable in range(model.variable_count())]
    assert paths == [["grid", 0, 1], ["grid", 1, 1], ["b"], ["old[2]"]]


def test_a_job_resumes_from_its_own_solution():
    solution = solve_text(EVERY_FORM)["solution"]
    assert solve_text(EVERY_FORM, options={"resume_from": solution, "cancelled": lambda: True})["solution"] == solution


def test_a_long_chain_of_products_neither_recurses_nor_overflows():
    lines = [f"var 0..9: x{i} :: output_var;" for i in range(3001)]
    lines += [f"constraint int_times(x{i}, x{i}, x{i + 1});" for i in reversed(range(3000))]
    result = solve_text("\n".join([*lines, "solve maximize x0;"]), solver="backtracking")
    assert (result["outcome"], result["objective"]) == ("optimal", 1)


@pytest.mark.parametrize(
    ("rest", "outcome"),
    [
        ("constraint int_le(5, x); solve minimize x;", "optimal"),
        ("constraint int_le(5, x); solve maximize x;", "feasible"),
        ("constraint int_le(3000000000, x); solve satisfy;", "unknown"),
        ("constraint int_le(5, x); constraint int_le(x, 4); solve satisfy;", "infeasible"),
    ],
)
def test_no_proof_rests_on_an_assumed_bound(rest, outcome):
    assert solve_text(f"var int: x :: output_var; {rest}")["outcome"] == outcome


def test_a_conflict_gives_the_lines():
    text = "var 1..9: x;\nvar 1..9: y;\nconstraint int_lt(x, y);\nconstraint int_ne(x, 4);\nconstraint int_le(y, x);\n"
    conflict = arcwise.solve({"flatzinc": text + "solve satisfy;"})["conflict"]
    assert [(each["constraint"], each["at"]) for each in conflict] == [("int_lt", {"line": 3}), ("int_le", {"line": 5})]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", 'line 1: the file ends without a "solve" item'),
        ("var 1..3: x\nsolve satisfy;", 'line 2: expected ";", but found "solve satisfy;"'),
        ('include "globals.mzn";', "expected a declaration, a constraint or a solve item of FlatZinc"),
        ("int: n;", "This must be FlatZinc, as from minizinc --compile"),
        ("var bool: b; var bool: b;", '"b" is declared twice'),
        ("var set of 1..3: s;", "no set variables here. Compile the model with --solver arcwise"),
        ("constraint int_le(x, 1);", '"x" is not declared'),
        ("constraint gecode_circuit([1]); solve satisfy;", 'there is no constraint "gecode_circuit"'),
        ("constraint float_asin(0.5, 0.5); solve satisfy;", 'no engine here can take "float_asin"'),
        ("constraint int_le(1); solve satisfy;", "int_le does not take 1 arguments"),
        ("constraint int_le(1, true); solve satisfy;", "argument 2 of int_le must be of type var int"),
        ("constraint int_lin_le([1], [], 0); solve satisfy;", "must be of one length"),
        ("constraint int_le(1, 99999999999999999999); solve satisfy;", "not a number that 64 bits can hold"),
        ("var 0..99999999999: x;\nconstraint int_times(x, x, 4); solve satisfy;", "line 2: this cannot be held"),
        ("array [1..2] of var int: a :: output_array([1..3]) = [1, 2];", "do not fit its items"),
        ("array [1..99999999999] of var bool: a;", "ARCWISE_MAX_VARIABLES"),
        ("solve :: " + "a(" * 999, "ARCWISE_MAX_EXPRESSION_DEPTH"),
        ("var 1..3: n; var 0.0..9.0: r; constraint float_sin(r, 0.5); solve satisfy;", "/solver"),
    ],
)
def test_a_faulty_file_is_refused_with_its_line_and_cause(text, message):
    with pytest.raises(ProblemError, match=re.escape(message)):
        arcwise.solve({"flatzinc": text})


def test_the_limit_on_nodes_holds():
    with pytest.raises(ProblemError, match="ARCWISE_MAX_NODES"):
        arcwise.solve({"flatzinc": EVERY_FORM}, limits=Limits(max_nodes=8))


@pytest.mark.parametrize("key", ["variables", "start", "pin"])
def test_a_key_that_cannot_be_honoured_is_refused(key):
    with pytest.raises(ProblemError, match=f'/{key}: Does not go with "flatzinc"'):
        arcwise.solve({"flatzinc": "solve satisfy;", key: {}})


def test_a_discrete_solver_refuses_floats():
    with pytest.raises(ProblemError, match="annealing cannot take real variables"):
        solve_text("var 0.0..1.0: r; solve satisfy;", solver="annealing")


_ODD_TOKENS = [
    *("0", "-1", "1.5", "1e999", "-infinity", "4611686018427387903", "-9223372036854775808", "true", "x", "{}", "[]"),
    *("1..0", "0.5..2", "1..infinity", "0..9007199254740992", "[[1]]", '"', "\0", "%", "::", "var", "float", "int"),
]


@pytest.mark.parametrize(
    "seeds", [range(400), pytest.param(range(30_000), marks=pytest.mark.slow)], ids=["few", "many"]
)
def test_a_damaged_file_is_solved_or_refused(seeds):
    outcomes = set()
    for seed in seeds:
        rng = Random(seed)
        text = RandomModel(rng.choice(DISCRETE), seed).text("maximize x") if seed % 3 else EVERY_FORM
        tokens = re.findall(r"-?\d+\.\.-?\d+|-?\w+|::|\n|\S", text)
        values = [i for i, token in enumerate(tokens) if re.fullmatch(r"[-\d.]+|\w", token)]
        for _ in range(rng.randint(1, 2)):
            position = rng.choice(values) if rng.random() < 0.8 else rng.randrange(len(tokens))
            tokens[position] = rng.choice([*_ODD_TOKENS, "", *rng.sample(tokens, 4)])
        with suppress(ProblemError):
            outcomes.add(solve_text(" ".join(tokens), solver="backtracking", time_limit=0.2)["outcome"])
    assert outcomes >= {"optimal", "infeasible"}
