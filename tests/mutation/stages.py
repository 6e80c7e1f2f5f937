"""Runs mutmut in a copy of the project, so that the source is never touched."""

import contextlib
import fnmatch
import json
import os
import resource
import shutil
import subprocess
import sys
from pathlib import Path

from tests.running import FOLDERS, copy_project

MATHEMATICS = [
    "arithmetic",
    "bound",
    "local_search",
    "lp",
    "menu",
    "myerson",
    "revenue",
    "rounding",
]
MOST_BYTES = 6 * 2**30  # a mutant may ask for all the memory there is
# A mutant may loop for ever. mutmut's own limit is a multiple of all the checks' time, so minutes.
MOST_SECONDS_FOR_A_CHECK = 60  # ten times what the longest takes
OPTIONS = [
    "--hypothesis-profile=mutation",
    "-pno:cacheprovider",
    "--tb=no",
    f"--timeout={MOST_SECONDS_FOR_A_CHECK}",
]

# Two kinds of check read kspm's source, which here holds every mutant at once. They are left out.
REGRESSION = ["proofs_tests/regression", "-k=not (threshold or beside_a_whole_number)"]
CORE = ["tests/core", "tests/mutation/test_kernels.py", "--ignore=tests/core/test_package.py"]


def run_mutmut(folder, tests, mutants=()):
    """The status of each mutant, or of those that match these patterns, under these tests."""
    for name in FOLDERS:
        shutil.rmtree(folder / name, ignore_errors=True)
    copy_project(folder)
    settings = {
        "source_paths": ["kspm"],
        "only_mutate": [f"kspm/{module}.py" for module in MATHEMATICS],
        "also_copy": ["proofs_tests", "docs", "README.md"],
        "pytest_add_cli_args_test_selection": tests,
        "pytest_add_cli_args": OPTIONS,
        "timeout_multiplier": 4.0,
        "timeout_constant": 3.0,
        "use_git_change_detection": False,
    }
    with open(folder / "pyproject.toml", "a") as file:
        file.write("\n[tool.mutmut]\n")
        file.writelines(f"{key} = {json.dumps(value)}\n" for key, value in settings.items())
    _mutmut(folder, "run", *mutants)
    lines = _mutmut(folder, "results", "--all=true", stdout=subprocess.PIPE).splitlines()
    statuses = dict(line.strip().split(": ") for line in lines if "__mutmut_" in line)
    return {
        name: statuses[name] for one in mutants or "*" for name in fnmatch.filter(statuses, one)
    }


def describe(folder, mutant):
    """Its function and its changed lines, which unlike its number outlast edits elsewhere."""
    module, function = mutant.partition("__mutmut_")[0].removeprefix("kspm.").split(".x_")
    with contextlib.chdir(folder):
        from mutmut.mutation.diff_apply import get_diff_for_mutant

        diff = get_diff_for_mutant(mutant, path=Path("kspm", f"{module}.py")).splitlines()[2:]
    added, removed = (
        " ".join(line[1:].partition("  #")[0].strip() for line in diff if line[0] == sign)
        for sign in "+-"
    )
    return f"{module}.{function}: {added or f'without {removed}'}"


def _mutmut(folder, *arguments, stdout=None):
    return subprocess.run(
        [sys.executable, "-m", "mutmut", *arguments],
        cwd=folder,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "KSPM_FORGET": "1"},
        preexec_fn=_limit_memory if sys.platform == "linux" else None,
        stdout=stdout,
        text=True,
        check=True,
    ).stdout


def _limit_memory():
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
