"""The back end, through the real MiniZinc, and the command that it runs."""

import os
import signal
import subprocess
from pathlib import Path

import pytest

from service.cli import main
from tests.flatzinc.solving import solve_text
from tests.service.conftest import find_program

GLOBALS = Path(__file__).with_name("globals.mzn")
PAIR = "var 1..3: x :: output_var; var 1..3: y; constraint int_lt(y, x);"
GOLOMB = """include "all_different.mzn";
array [1..16] of var 0..256: mark;
constraint all_different([mark[j] - mark[i] | i, j in 1..16 where i < j]);
constraint forall (i in 2..16) (mark[i - 1] < mark[i]);
solve :: int_search(mark, input_order, indomain_min) minimize mark[16];"""


@pytest.fixture(scope="module")
def minizinc(tmp_path_factory):
    folder = tmp_path_factory.mktemp("with space")
    assert main(["minizinc", "--folder", str(folder)]) == 0

    def start(*words):
        environment = os.environ | {"MZN_SOLVER_PATH": str(folder)}
        command = [find_program("minizinc"), *words]
        return subprocess.Popen(command, env=environment, cwd=folder, stdout=subprocess.PIPE, text=True)

    return start


@pytest.mark.parametrize("case", [3, *(pytest.param(each, marks=pytest.mark.slow) for each in (1, 2, 4, 5, 6, 7))])
def test_the_library_gives_the_solutions_of_the_standard_one(minizinc, tmp_path, case):
    model = [GLOBALS, "-D", f"chosen={case}"]
    expected = minizinc("--solver", "gecode", "-G", "std", "-a", *model).communicate()[0]
    flat, output = tmp_path / "model.fzn", tmp_path / "model.ozn"
    assert minizinc("--solver", "arcwise", "-c", *model, "--fzn", flat, "--ozn", output).wait() == 0
    found = []
    solve_text(flat.read_text(), solver="backtracking", solutions=9999, options={"on_solution": found.append})
    printed = "".join(f"{each['dzn']}----------\n" for each in found) + "==========\n"
    ours = subprocess.run(["minizinc", "--ozn-file", output], input=printed, capture_output=True, text=True).stdout
    assert len(found) > 1
    assert sorted(ours.split("----------\n")) == sorted(expected.split("----------\n"))


@pytest.mark.parametrize("number", [signal.SIGINT, pytest.param(signal.SIGTERM, marks=pytest.mark.slow)])
def test_solutions_come_as_they_are_found_and_an_interrupt_keeps_the_best(minizinc, tmp_path, number):
    (tmp_path / "golomb.mzn").write_text(GOLOMB)
    flags = ["-i", "-s", "-p", "2", "-r", "3", "-t", "60000", "--engine", "backtracking"]
    process = minizinc("--solver", "arcwise", *flags, tmp_path / "golomb.mzn")
    assert any(line == "----------\n" for line in process.stdout)
    process.send_signal(number)
    rest = process.communicate(timeout=20)[0]
    assert "=====" not in rest
    assert '%%%mzn-stat: engine="backtracking"' in rest


@pytest.mark.parametrize(
    ("text", "flags", "printed"),
    [
        (f"{PAIR} solve satisfy;", [], "x = 2; --"),
        (f"{PAIR} solve satisfy;", ["-a"], "x = 2; -- x = 3; -- =="),
        (f"{PAIR} solve satisfy;", ["-n", "2", "-f"], "x = 2; -- x = 3; --"),
        (f"{PAIR} solve satisfy;", ["-n", "4"], "x = 2; -- x = 3; -- =="),
        ("var 1..3: x :: output_var; var 1..9: y; solve satisfy;", ["-n", "2"], "x = 1; -- x = 2; --"),
        (f"{PAIR} solve maximize x;", [], "x = 3; -- =="),
        (f"{PAIR} constraint int_le(x, y); solve maximize x;", ["-a"], "=====UNSATISFIABLE====="),
        ("var float: r :: output_var; solve maximize r;", [], "=====UNBOUNDED====="),
        ("var 0.0..1.0: r :: output_var; constraint float_le(1.0, r); solve satisfy;", ["-a"], "r = 1.0; --"),
        ("var 0.0..3.0: r :: output_var; constraint float_le(r, 2.5); solve maximize r;", [], "r = 2.5; -- =="),
        ("solve satisfy;", ["-a"], "-- =="),
        ("solve", [], "=====ERROR====="),
    ],
)
def test_the_command_prints_what_minizinc_expects(tmp_path, capfd, text, flags, printed):
    (tmp_path / "model.fzn").write_text(text)
    assert main(["flatzinc", *flags, str(tmp_path / "model.fzn")]) == ("ERROR" in printed)
    lines = [line[:2] if len(set(line)) == 1 else line for line in capfd.readouterr().out.splitlines()]
    assert " ".join(lines) == printed
