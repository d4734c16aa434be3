"""`arcwise compare`."""

import os
import pty
import re
import shlex
import signal
import subprocess
import sys

import pytest

from benchmarks.service.cluster import ROOT
from service.cli import main
from tests.service.settings import KEY

TIMETABLE, AUSTRALIA = (str(ROOT / "examples" / name) for name in ("timetable.json", "australia.json"))


@pytest.fixture(autouse=True)
def in_an_empty_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("ARCWISE_URL", raising=False)


def rows(table):
    return [[cell.strip() for cell in line.strip("|").split("|")] for line in table.splitlines()[2:]]


@pytest.mark.parametrize("is_remote", [False, True], ids=["here", "on a server"])
def test_it_prints_a_row_for_each_solver_and_writes_the_plot(is_remote, request, capfd, tmp_path):
    where = ["--url", request.getfixturevalue("embedded").url, "--api-key", KEY] if is_remote else []
    solvers = ["Backtracking", "backtracking:inference=none:restarts=false"]
    assert main(["compare", TIMETABLE, "--solvers", ",".join(solvers), "--runs", "2", *where]) == 0
    printed = rows(capfd.readouterr().out)
    assert [row[:3] + row[-3:] for row in printed] == [[name, "2/2", "2/2", "66", "66", "66"] for name in solvers]
    assert (tmp_path / "comparison.png").read_bytes().startswith(b"\x89PNG")


def test_each_run_has_its_own_seed(capfd, tmp_path):
    (tmp_path / "any.json").write_text(
        '{"variables": {"x": {"min": 0, "max": 999}}, "objective": {"minimize": "x"}, "gap": 1,'
        ' "solver": {"name": "backtracking", "value_order": "random"}}'
    )
    assert main(["compare", "any.json", "--solvers", "backtracking", "--runs", "3", "--plot", "plot.svg"]) == 0
    assert len(set(rows(capfd.readouterr().out)[0][-3:])) == 3


def test_a_solver_that_cannot_take_the_problem_is_left_out_with_its_reason(capfd):
    assert main(["compare", AUSTRALIA, "--solvers", "tree,cutset", "--runs", "1"]) == 0
    out, err = capfd.readouterr()
    assert [row[:2] for row in rows(out)] == [["cutset", "1/1"]]
    assert re.search("tree was left out: .*cycle", err)


def test_a_misspelt_solver_is_refused_before_any_run(capfd):
    assert main(["compare", AUSTRALIA, "--solvers", "cutset,backtraking"]) == 2
    out, err = capfd.readouterr()
    assert (out, '"backtracking"' in err, "0/20" in err) == ("", True, False)


@pytest.mark.parametrize("flag", ["--runs=0", "--plot=plot.doc", "--plot=nowhere/plot.png", "--solvers=tabu:tenure"])
def test_a_bad_flag_is_refused_by_name(flag, capfd):
    with pytest.raises(SystemExit, match="2"):
        main(["compare", AUSTRALIA, "--solvers", "cutset", flag])
    assert f"argument {flag.partition('=')[0]}" in capfd.readouterr().err


def test_on_a_terminal_it_shows_a_bar_and_ctrl_c_reports_the_runs_so_far(tmp_path):
    terminal, screen = pty.openpty()
    flags = ["--solvers", "backtracking", "--runs", "1000000", "--plot", str(tmp_path / "plot.png")]
    command = [sys.executable, "-m", "service", "compare", AUSTRALIA, *flags]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=screen) as process:
        shown = b""
        while b"] 3/1000000  backtracking" not in shown:
            shown += os.read(terminal, 1000)
        process.send_signal(signal.SIGINT)
        os.read(terminal, 100_000)
        out, _ = process.communicate(timeout=60)
    os.close(screen)
    os.close(terminal)
    assert (process.returncode, rows(out.decode())[0][0]) == (130, "backtracking")
    assert (tmp_path / "plot.png").exists()


def test_the_manuals_commands_work(capfd):
    commands = re.findall(r"^arcwise (compare .*)$", (ROOT / "docs" / "comparing.md").read_text("utf-8"), re.MULTILINE)
    assert commands
    for command in commands:
        words = [str(ROOT / word) if word.startswith("examples/") else word for word in shlex.split(command)]
        assert main([*words, "--runs", "1", "--time-limit", "0.1"]) == 0
        assert len(rows(capfd.readouterr().out)) == command.count(",") + 1
