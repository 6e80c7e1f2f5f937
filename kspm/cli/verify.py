"""`kspm verify`: runs the installed `proofs_tests`, whatever the current folder holds."""

import argparse
import json
import os
import shlex
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

SUITE = Path(__file__).resolve().parents[2] / "proofs_tests"
USERS_ENVIRONMENT = "KSPM_USERS_ENVIRONMENT"  # what to put back for the user's own code
STOP_SIGNALS = [one for one in signal.Signals if one.name in ("SIGINT", "SIGTERM", "SIGHUP")]
# Each is joined to the next word, which could pass for an option, or for a place to find tests.
JOINED = "--market-options", "--market", "--proof-report", "--plot"
SECONDS_TO_STOP = 7  # for pytest to write what it has found; CI systems kill after about ten
# The suite's plugin declares these to pytest, and converts and checks their text.
ALGORITHM_OPTIONS: dict[str, dict[str, Any]] = {
    flag: {"metavar": metavar, "help": meaning}
    for flag, metavar, meaning in [
        ("--algorithm", "MODULE:FUNCTION", "check only this one; file.py:name works too"),
        ("--baseline", "MODULE:FUNCTION", "also fail where this one earns more"),
        ("--guarantee", "SHARE", "the share due: 1/2, or file.py:name for a function"),
        ("--against", "{lp,auction,prophet}", "only this benchmark (default: lp and auction)"),
        ("--units", "K", "try only so many units; 1-6 or 1,2,5 gives a table"),
        ("--plot", "PATH", "draw the least share for each K, as .png, .svg or .pdf"),
        ("--buyers", "{alike,regular}", "try only such buyers"),
        ("--order", "{chosen,random,worst}", "the order of the offers (default: chosen)"),
        ("--market", "FILE", "also try this market, with --units; or a certificate's market"),
        ("--market-options", "OPTIONS", "how to read it, as for `kspm price`"),
        ("--search-time", "SECONDS", "for all the searches together"),
        ("--algorithm-timeout", "SECONDS", "for one market: 30 by default, 0 for no limit"),
        ("--max-buyers", "N", "try no market with more buyers"),
        ("--max-units", "N", "try no market with more units"),
        ("--max-values", "N", "try no buyer with more values"),
        ("--max-exponent", "N", "keep values within 10^-N to 10^N, and chances above 10^-N"),
    ]
}
ALGORITHM_OPTIONS["--buyers"]["action"] = "append"
ALGORITHM_OPTIONS["--worst"] = {"action": "store_true", "help": "find its least share, and where"}
# Python's own status for an error is 1, which would mean that a certificate does not hold.
PROGRAM = """
import sys, traceback
try:
    sys.path.append({folder!r})
    from proofs_tests.{name} import main
    sys.exit(main(sys.argv[1:]))
except KeyboardInterrupt:
    sys.exit(130)
except Exception:
    traceback.print_exc()
    sys.exit(2)
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = "Check the proof on all cores. Any other option goes to pytest."
    for flag, keywords in ALGORITHM_OPTIONS.items():
        parser.add_argument(flag, **keywords)
    add = parser.add_argument
    add("--hypothesis-seed", metavar="N", help="search other markets")
    add("--hypothesis-profile", metavar="deep", help="search 25 times as long")
    add("--certificate", metavar="PATH", help="check this certificate instead; may be repeated")
    add("--coq", action="store_true", help="have Coq check the proof, or the certificate")
    add("--step", metavar="NAME", help="check one step of the proof, by its id or the paper's name")
    add("--proof-report", metavar="PATH", help="write the report to a .json or .md file")


def run(options: list[str]) -> int:
    if any(word.partition("=")[0] == "--certificate" for word in options):
        return run_module("certificate.command", options)
    with _scratch_folder("kspm-verify-") as scratch:
        is_spread = any(word.startswith("--tx") or word.endswith("no:xdist") for word in options)
        # xdist refuses to send another host any word that is a local path, so each is wrapped.
        command = [
            *(sys.executable, "-m", "pytest", f"--config-file={SUITE / 'verify.ini'}"),
            *(f"--rootdir={SUITE.parent}", f"--confcutdir={SUITE}"),
            # Until pytest knows our options, it takes a file after one for a place to find tests.
            "-pproofs_tests.harness.plugin",
            f"--override-ini=addopts=--strict-markers {shlex.quote(str(SUITE))}",
            f"--override-ini=cache_dir={os.path.join(scratch, 'cache')}",
            *(() if is_spread else ("-n", "auto")),
            *options,
        ]
        return _run_to_the_end(command, scratch)


def run_module(name: str, words: list[str]) -> int:
    """Runs the `main` of a module of the suite, in its own process: kspm imports none of it."""
    program = PROGRAM.format(folder=str(SUITE.parent), name=name)
    with _scratch_folder("kspm-") as scratch:
        return _run_to_the_end([sys.executable, "-c", program, *words], scratch)


@contextmanager
def _scratch_folder(prefix: str) -> Iterator[str]:
    """Yields a temporary folder.

    Meanwhile the first signal to stop raises, and later ones cannot cut the clean-up short.
    """

    def stop(number: int, frame: object) -> None:
        for own in heeded:
            signal.signal(own, signal.SIG_IGN)
        raise KeyboardInterrupt if number == signal.SIGINT else SystemExit(128 + number)

    # One that is ignored, as under nohup, stays so.
    heeded = [number for number in STOP_SIGNALS if signal.getsignal(number) != signal.SIG_IGN]
    usual = {number: signal.signal(number, stop) for number in heeded}
    try:
        with tempfile.TemporaryDirectory(prefix=prefix, ignore_cleanup_errors=True) as scratch:
            yield scratch
    finally:
        for number, handler in usual.items():
            signal.signal(number, handler)


def _environment(scratch: str) -> dict[str, str]:
    """Returns an environment without pytest's variables, in which the suite writes only in the
    scratch folder."""
    changes: dict[str, str | None] = {
        **{name: None for name in os.environ if name.startswith("PYTEST_")},
        "HYPOTHESIS_STORAGE_DIRECTORY": os.path.join(scratch, "hypothesis"),
        "PYTHONDONTWRITEBYTECODE": "1",
        "PYTHONSAFEPATH": "1",  # a local random.py or kspm/ must not shadow the real one
        "TMPDIR": scratch,
    }
    changes[USERS_ENVIRONMENT] = json.dumps({name: os.environ.get(name) for name in changes})
    return {name: text for name, text in {**os.environ, **changes}.items() if text is not None}


def _run_to_the_end(command: list[str], scratch: str) -> int:
    """Runs the command.

    If this process is told to stop, the command ends first, with all that it started.
    """
    process = subprocess.Popen(command, env=_environment(scratch))
    try:
        return process.wait()
    except (SystemExit, KeyboardInterrupt):
        _end(process.pid)
        raise


def _end(pid: int) -> None:
    import psutil  # pricing does without it

    with suppress(psutil.Error):
        root = psutil.Process(pid)
        tree = [root, *root.children(recursive=True)]
        root.terminate()
        with suppress(psutil.TimeoutExpired):
            root.wait(SECONDS_TO_STOP)
        for member in tree:
            with suppress(psutil.Error):
                for process in *member.children(recursive=True), member:
                    process.kill()
