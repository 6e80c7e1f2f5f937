"""`kspm price` and `kspm verify`, away from the checkout."""

import json
import subprocess

import pytest

from proofs_tests.steps import STEPS
from tests.release.conftest import install
from tests.running import ROOT, copy_project, run

ALGORITHMS = """\
from proofs_tests.guard.built_in import design

def backwards(buyers, units):
    return list(design(buyers, units))[::-1]
"""


@pytest.fixture
def foreign_project(tmp_path):
    """A folder in which any file that pytest or Python picked up would end the run."""
    trap = "raise SystemExit('a local file was run')"
    files = {
        "pytest.ini": "[pytest]\naddopts = --no-such-option",
        "pyproject.toml": "this is not TOML",
        "mine.py": ALGORITHMS,
        **dict.fromkeys(["conftest.py", "test_mine.py", "random.py", "kspm.py"], trap),
        "proofs_tests/conftest.py": trap,
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    return tmp_path


def files_in(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*") if path.is_file()}


def assert_prices_the_example(installed, folder):
    example = ROOT / "docs/example.csv"
    done = run(installed.kspm, "price", example, "--units=2", "--format=json", cwd=folder)
    assert json.loads(done.stdout)["upper_bound"] == pytest.approx(1410)


def test_price(wheel, tmp_path):
    assert_prices_the_example(wheel, tmp_path)
    assert (wheel.packages / "kspm/py.typed").exists()


def test_verify_checks_every_step_and_writes_only_its_report(wheel, foreign_project):
    assert run(wheel.kspm, "--version").returncode == 0  # Python caches the command's bytecode
    package, folder = files_in(wheel.packages), files_in(foreign_project)
    options = "--proof-report", "report.json"
    done = run(wheel.kspm, "verify", *options, cwd=foreign_project, PYTEST_ADDOPTS="--nonsense")
    assert done.returncode == 0, done.stdout
    assert f"rootdir: {wheel.packages}" in done.stdout
    assert "worker" in done.stdout
    assert "\nkspm matches: " in done.stdout
    report = foreign_project / "report.json"
    statuses = {step["id"]: step["status"] for step in json.loads(report.read_text())["steps"]}
    assert statuses == dict.fromkeys(STEPS, "passed")
    report.unlink()
    assert (files_in(wheel.packages), files_in(foreign_project)) == (package, folder)


@pytest.mark.parametrize(
    ("name", "status", "words"),
    [
        ("mine:design", 0, "3 passed, 1 skipped"),
        ("mine.py:backwards", 1, "earns less than c(K)"),
        ("mine.py:absent", 4, "has no function 'absent'"),
    ],
)
def test_verify_an_algorithm(wheel, foreign_project, name, status, words):
    done = run(wheel.kspm, "verify", "--algorithm", name, "--max-buyers=9", cwd=foreign_project)
    assert (done.returncode, words in done.stdout) == (status, True), done.stdout
    assert "Traceback" not in done.stdout


def test_from_a_git_url(tmp_path):
    source = copy_project(tmp_path / "source")
    git = ["git", "-C", source, "-c", "user.name=kspm", "-c", "user.email=kspm@example.invalid"]
    for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Release"]):
        subprocess.run([*git, *command], check=True, capture_output=True)
    installed = install(tmp_path / "env", f"git+{source.as_uri()}")
    assert_prices_the_example(installed, tmp_path)
    done = run(installed.kspm, "verify", "--step", "smoothing", cwd=tmp_path)
    assert done.returncode == 0, done.stdout
    assert f"rootdir: {installed.packages}" in done.stdout
    assert "1 passed, 0 failed" in done.stdout
