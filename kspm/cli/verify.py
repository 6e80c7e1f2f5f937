"""`kspm verify`: runs the installed `proofs_tests`, whatever the current folder holds."""

import argparse
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

SUITE = Path(__file__).resolve().parents[2] / "proofs_tests"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = "Check the proof on all cores. Any other option goes to pytest."
    add = parser.add_argument
    add("--algorithm", metavar="MODULE:FUNCTION", help="check this one; file.py:name works too")
    add("--baseline", metavar="MODULE:FUNCTION", help="also fail where this one earns more")
    add("--guarantee", metavar="SHARE", help="the share due: 1/2, or file.py:name for a function")
    add("--against", metavar="{lp,auction}", help="only this benchmark")
    add("--coq", action="store_true", help="have Coq check the proof again")
    add("--step", metavar="ID", help="check one step of the proof")
    add("--proof-report", metavar="PATH", help="write the report to a .json or .md file")


def run(pytest_options: list[str]) -> int:
    with tempfile.TemporaryDirectory(prefix="kspm-verify-") as scratch:
        environment = {
            **{key: text for key, text in os.environ.items() if not key.startswith("PYTEST_")},
            "HYPOTHESIS_STORAGE_DIRECTORY": os.path.join(scratch, "hypothesis"),
            "PYTHONDONTWRITEBYTECODE": "1",
            "PYTHONSAFEPATH": "1",  # a local random.py or kspm/ must not shadow the real one
        }
        # xdist refuses to send another host any word that is a local path, so each is wrapped.
        command = [
            *(sys.executable, "-m", "pytest", f"--config-file={SUITE / 'verify.ini'}"),
            *(f"--rootdir={SUITE.parent}", f"--confcutdir={SUITE}"),
            f"--override-ini=addopts=--strict-markers {shlex.quote(str(SUITE))}",
            f"--override-ini=cache_dir={os.path.join(scratch, 'cache')}",
            *(() if any(word.startswith("--tx") for word in pytest_options) else ("-n", "auto")),
            *pytest_options,
        ]
        return subprocess.run(command, env=environment, check=False).returncode
