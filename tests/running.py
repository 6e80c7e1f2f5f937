"""Runs pytest as a user does, in a process of its own."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FOLDERS = ("kspm", "proofs_tests", "tests", "docs")


def start(*command, cwd=ROOT, **environment):
    inherited = {key: text for key, text in os.environ.items() if not key.startswith("PYTEST_")}
    return subprocess.Popen(
        list(map(str, command)),
        cwd=cwd,
        env=inherited | environment,
        text=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    )


def finished(process):
    with process:
        try:
            said, _ = process.communicate()
        except BaseException:
            process.kill()
            raise
    return subprocess.CompletedProcess(process.args, process.returncode, said)


def run(*command, **keywords):
    return finished(start(*command, **keywords))


def start_pytest(*options, cache=False, **keywords):
    command = sys.executable, "-m", "pytest", *["-pno:cacheprovider"] * (not cache)
    return start(*command, *options, **keywords)


def run_pytest(*options, **keywords):
    return finished(start_pytest(*options, **keywords))


def copy_project(folder):
    """With Python's bytecode, for a quick start. pytest's own would name the original files."""
    ignore = shutil.ignore_patterns("*-pytest-*", "*.pyc.*")  # the second are being written
    for name in FOLDERS:
        shutil.copytree(ROOT / name, folder / name, ignore=ignore)
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, folder)
    return folder


def broken_project(folder, file, old, new):
    path = copy_project(folder) / file
    text = path.read_text(encoding="utf-8")
    assert text.count(old) == 1
    path.write_text(text.replace(old, new), encoding="utf-8")
    return folder
