import subprocess
import sys

from benchmarks.service.cluster import ROOT


def files_in(folder):
    return {path.relative_to(folder) for path in folder.rglob("*") if path.is_file()}


def test_the_package_holds_every_file_of_the_console_and_every_example(tmp_path):
    steps = ["egg_info", "--egg-base", tmp_path, "build_py", "--build-lib", tmp_path]
    subprocess.run([sys.executable, "setup.py", "-q", *steps], cwd=ROOT, check=True, capture_output=True)
    built = tmp_path / "service/console"
    assert files_in(built) >= files_in(ROOT / "service/console")
    assert (built / "examples/school.json").read_bytes() == (ROOT / "examples/school.json").read_bytes()
    assert not (built / "examples").is_symlink()
    assert files_in(tmp_path / "service/minizinc") == files_in(ROOT / "service/minizinc")
