"""The `arcwise` command and its settings."""

import argparse
import json
import os
import pty
import signal
import socket
import subprocess
import sys

import pytest

from benchmarks.service.cluster import LONG_JOB, ROOT, SMALL_JOB, free_port
from service.cli import main
from service.config import Config, ConfigError, add_flags, read_config
from service.sockets import check_exposure, listen
from tests.service.settings import KEY


@pytest.fixture(autouse=True)
def plain_environment(monkeypatch):
    for name in [name for name in os.environ if name.startswith("ARCWISE_")]:
        monkeypatch.delenv(name)
    for command in ("serve", "api"):
        monkeypatch.setattr(f"service.cli.{command}.log_as_json", lambda level: None)


@pytest.fixture
def file_of(tmp_path):
    def write(request, encoding="utf-8"):
        (tmp_path / "request.json").write_text(json.dumps(request), encoding)
        return str(tmp_path / "request.json")

    return write


@pytest.fixture(params=["here", "on a server"])
def where(request):
    return [] if request.param == "here" else ["--url", request.getfixturevalue("embedded").url, "--api-key", KEY]


def test_solve_prints_the_result_and_flags_override_the_file(file_of, where, capfd):
    path = file_of(SMALL_JOB | {"solver": {"name": "backtracking", "inference": "none"}}, "utf-16")
    assert main(["solve", path, "--solver", "min-conflicts", "--time-limit", "20", *where]) == 0
    result = json.loads(capfd.readouterr().out)
    assert (result["solver"], result["solution"]) == ("min_conflicts", {"x": 2, "y": 3})


def test_replan_goes_on_from_the_job_that_solve_names(file_of, embedded, capfd):
    server = ["--url", embedded.url, "--api-key", KEY]
    tasks = [
        {"id": name, "duration": 2, "machines": ["saw"], "after": after} for name, after in (("a", []), ("b", ["a"]))
    ]
    assert main(["solve", file_of({"template": "schedule", "data": {"tasks": tasks}}), *server]) == 0
    parent = json.loads(capfd.readouterr().out)["job"]
    changes = file_of({"patch": {"tasks": {"a": {"duration": 5}}}})
    assert main(["replan", parent, changes, "--now", "1", "--change-cost", "3", *server]) == 0
    result = json.loads(capfd.readouterr().out)
    assert (result["changes"], result["objective"]) == ([{"variable": ["start", "b"], "from": 2, "to": 5}], 10)
    assert embedded.job(result["job"])["parent"] == parent
    assert main(["replan", "0" * 32, *server]) == 2
    assert "There is no such job." in capfd.readouterr().err


def test_solve_reports_a_fault_with_its_place(file_of, where, capfd):
    assert main(["solve", file_of(SMALL_JOB | {"constraints": ["x < yy"]}), *where]) == 1
    out, err = capfd.readouterr()
    assert (out, err.startswith("/constraints/0, column 5: "), '"yy"' in err) == ("", True, True)


def test_on_a_terminal_solve_shows_progress_and_ctrl_c_gives_the_best_so_far(file_of, where):
    terminal, screen = pty.openpty()
    command = [sys.executable, "-m", "service", "solve", file_of(LONG_JOB), *where]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=screen) as process:
        os.close(screen)
        shown = b""
        while b"feasible, objective" not in shown:
            shown += os.read(terminal, 1000)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.stdout.read())
    os.close(terminal)
    assert b"\r\x1b[K" in shown
    assert (process.returncode, result["stop_reason"], len(result["solution"]["mark"])) == (130, "cancelled", 16)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("solve nowhere.json", "Cannot read nowhere.json: No such file or directory."),
        ("serve --workers many", '--workers (ARCWISE_WORKERS) must be a whole number of at least 1, not "many".'),
        ("serve --api-keys ,", "ARCWISE_API_KEYS is set, but lists nothing."),
        ("serve --webhook-hosts a.example", "Webhooks need ARCWISE_WEBHOOK_SECRET."),
        ("serve --cors-origins a.example", "ARCWISE_CORS_ORIGINS must be origins"),
        ("serve --redis-url localhost", "ARCWISE_REDIS_URL must begin with redis://"),
        ("serve --allow-anonymous perhaps", 'ARCWISE_ALLOW_ANONYMOUS must be true or false, not "perhaps".'),
        ("serve --data-dir /dev/null/jobs", "Cannot keep jobs in /dev/null/jobs (ARCWISE_DATA_DIR)."),
    ],
)
def test_a_bad_setting_stops_the_command_and_says_what_to_change(words, message, capfd):
    assert main(words.split()) == 2
    assert capfd.readouterr().err.startswith(f"arcwise: {message}")


@pytest.mark.parametrize("command", ["serve", "api"])
@pytest.mark.parametrize("host", ["0.0.0.0", "0", "[::]"])
def test_listening_beyond_loopback_without_keys_is_refused(command, host, tmp_path, capfd):
    assert main([command, "--host", host, "--data-dir", str(tmp_path)]) == 2
    assert f"Without API keys, whoever can reach {host} (--host)" in capfd.readouterr().err


@pytest.mark.parametrize("flags", ["--api-keys key", "--allow-anonymous", "--allow-anonymous=yes"])
def test_keys_or_the_operators_word_allow_any_address(flags):
    add_flags(parser := argparse.ArgumentParser())
    with pytest.raises(ConfigError):
        check_exposure("0.0.0.0", read_config(parser.parse_args(["--allow-anonymous=false"])))
    check_exposure("0.0.0.0", read_config(parser.parse_args(flags.split())))


def test_a_port_in_use_is_reported(tmp_path, capfd):
    with socket.create_server(("127.0.0.1", port := free_port())):
        assert main(["serve", "--port", str(port), "--data-dir", str(tmp_path)]) == 2
    assert f"127.0.0.1:{port} (--host, --port): Address already in use." in capfd.readouterr().err


def test_a_client_that_connects_before_gunicorn_is_up_is_answered_without_nagles_delay():
    with listen(Config(port=0)) as listener, socket.create_connection(listener.getsockname()):
        connection, _ = listener.accept()
        assert connection.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)


def test_settings_survive_the_environment_and_sizes_take_units(monkeypatch):
    config = Config(api_keys=("a", "b"), max_body_bytes=2**20, lease_seconds=2.5, allow_data_loss=True)
    for name, text in (config.as_environment() | {"ARCWISE_MAX_BODY_BYTES": "1MiB"}).items():
        monkeypatch.setenv(name, text)
    assert read_config() == config
    assert (config.host, config.port) == ("127.0.0.1", 8000)


def test_solve_exports_the_plan_in_the_format_of_the_extension(file_of, where, tmp_path, capfd):
    path = file_of({"template": "schedule", "data": {"tasks": [{"id": "cut", "duration": 3}]}, "threads": 0})
    flags = ["--threads", "1", "--seed", "0", "--stall-limit", "5", "--export", str(tmp_path / "plan.CSV")]
    assert main(["solve", path, *flags, *where]) == 0
    assert (tmp_path / "plan.CSV").read_text().splitlines()[1] == "cut,,,0,3,0"
    assert json.loads(capfd.readouterr().out)["objective"] == 3


@pytest.mark.parametrize(("name", "cause"), [("a.txt", ".csv"), ("absent/a.csv", "folder"), ("a.csv", "template")])
def test_an_export_that_cannot_work_is_refused_before_the_search(file_of, name, cause, capfd):
    assert main(["solve", file_of(SMALL_JOB), "--export", name]) == 2
    out, err = capfd.readouterr()
    assert (out, cause in err) == ("", True)
