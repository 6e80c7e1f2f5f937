"""`--coq`: after the tests, the whole proof goes to Coq."""

import shutil
import tempfile
import time
from collections.abc import Generator
from pathlib import Path

import pytest

from proofs_tests.harness.report.verdict import Section

SECTION = pytest.StashKey[Section]()
NOT_ASKED = Section(
    {"coq": None}, ["Coq did not check the proof in this run; `--coq` has it do so."]
)
SECONDS_BETWEEN_LINES = 5


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("kspm")
    group.addoption("--coq", action="store_true", help="have Coq check the whole proof again")


def pytest_configure(config: pytest.Config) -> None:
    if config.getoption("coq") and not hasattr(config, "workerinput") and not shutil.which("coqc"):
        raise pytest.UsageError(
            "--coq needs coqc on the PATH; install Coq, on Debian with `apt install coq`"
        )


@pytest.hookimpl(wrapper=True)
def pytest_runtestloop(session: pytest.Session) -> Generator[None, object, object]:
    finished, config = (yield), session.config
    is_idle = hasattr(config, "workerinput") or config.getoption("collectonly")
    if config.getoption("coq") and not is_idle:
        config.stash[SECTION] = _checked(config.pluginmanager.get_plugin("terminalreporter"))
    return finished


def pytest_proof_section(config: pytest.Config) -> Section:
    return config.stash.get(SECTION, NOT_ASKED)


def _checked(terminal: pytest.TerminalReporter | None) -> Section:
    from proofs_tests.coq import checking, export  # they load every lemma

    last_shown = -float("inf")

    def progress(words: str) -> None:
        nonlocal last_shown
        is_due = time.monotonic() > last_shown + SECONDS_BETWEEN_LINES
        if terminal and (is_due or words.startswith("checking")):
            last_shown = time.monotonic()
            terminal.write_line(f"Coq: {words}")
            terminal.flush()

    with tempfile.TemporaryDirectory(prefix="kspm-coq-") as folder:
        try:
            lemmas = export.export(Path(folder), progress=progress)
        except Exception as fault:  # a lemma's own code may raise anything
            lemmas, outcome = 0, checking.Outcome([], f"it could not be written for Coq ({fault})")
        else:
            outcome = checking.check(Path(folder), progress)
    version, accepted = checking.version(), not outcome.rejection
    record = {
        "version": version,
        "accepted": accepted,
        "lemmas": lemmas,
        "assumptions": outcome.assumptions,
    }
    if accepted:
        lines = [
            f"Coq {version} checked the proof in this run. It accepts the theorem, with the real "
            f"π, and all {lemmas} lemmas, from the axioms of its real numbers alone."
        ]
    else:
        lines = [f"Coq {version} did not accept the proof.", *outcome.detail.splitlines()]
    return Section({"coq": record}, lines, objection=outcome.rejection, stands_alone=True)
