"""Holds the verdict to the committed Statement.v. With `--coq`, the whole proof goes to Coq."""

import tempfile
import time
from collections.abc import Generator
from pathlib import Path

import pytest

from proofs_tests.coq import checking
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
    is_asked_for = config.getoption("coq") and not hasattr(config, "workerinput")
    if is_asked_for and (cause := checking.why_it_cannot_run()):
        raise pytest.UsageError(f"--coq: {cause}")


@pytest.hookimpl(wrapper=True)
def pytest_runtestloop(session: pytest.Session) -> Generator[None, object, object]:
    finished, config = (yield), session.config
    is_idle = hasattr(config, "workerinput") or config.getoption("collectonly")
    if config.getoption("coq") and not is_idle:
        config.stash[SECTION] = _checked(config.pluginmanager.get_plugin("terminalreporter"))
    return finished


def pytest_proof_section(config: pytest.Config, proves_a_claim: bool) -> Section:
    if SECTION in config.stash:
        return config.stash[SECTION]
    return NOT_ASKED._replace(objection=_why_stale() if proves_a_claim else "")


def _why_stale() -> str:
    """Returns a complaint if the committed Statement.v is not what would be proved, since that is
    the page that people read."""
    from proofs_tests.coq import export  # it loads every lemma

    try:
        is_current = export.is_committed(export.statement_file())
    except export.Unstated:
        return ""  # the verdict names that claim itself
    return "" if is_current else export.STALE


def _checked(terminal: pytest.TerminalReporter | None) -> Section:
    from proofs_tests.coq import export

    last_shown = -float("inf")

    def progress(words: str) -> None:
        nonlocal last_shown
        is_due = time.monotonic() > last_shown + SECONDS_BETWEEN_LINES
        if terminal and (is_due or words.startswith("checking")):
            last_shown = time.monotonic()
            terminal.write_line(f"Coq: {words}")
            terminal.flush()

    lemmas = 0
    with tempfile.TemporaryDirectory(prefix="kspm-coq-") as folder:
        try:
            if not (refusal := _why_stale()):
                lemmas = export.export(Path(folder), progress=progress)
        except Exception as fault:  # a lemma's own code may raise anything
            refusal = f"it could not be written for Coq ({fault})"
        outcome = (
            checking.CoqResult([], refusal) if refusal else checking.check(Path(folder), progress)
        )
    version, accepted = checking.version(), not outcome.rejection
    record = {
        "version": version or "unknown",
        "accepted": accepted,
        "lemmas": lemmas,
        "assumptions": outcome.assumptions,
    }
    if accepted:
        lines = [
            f"Coq {version} checked the proof in this run. It accepts the plain statement, "
            f"Plain.v, with the real π; the bound on time; and all {lemmas} lemmas, from the "
            "axioms of its real numbers alone. It also proves Optimal.v, of all mechanisms, and "
            "Short.v: the algorithm's numbers stay short."
        ]
    elif outcome.was_stopped:
        lines = [f"Coq did not check the proof in this run: {outcome.rejection}."]
        return Section({"coq": record}, lines, stands_alone=True, fails_the_run=True)
    elif refusal:
        lines = ["Coq did not check the proof in this run."]
    else:
        lines = [f"Coq {version} did not accept the proof.", *outcome.detail.splitlines()]
    theorems = export.ONLY_IN_COQ if accepted else ()
    return Section(
        {"coq": record}, lines, objection=outcome.rejection, stands_alone=True, theorems=theorems
    )
