"""Runs coqc on an exported folder, and holds what it accepts to the axioms of its real numbers."""

import re
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

AXIOMS_OF_THE_REALS = (
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "Classical_Prop.classic",
    "FunctionalExtensionality.functional_extensionality_dep",
)
BENEATH_EVERY_REAL = AXIOMS_OF_THE_REALS[0]  # the library cannot add two reals without it
# Print Assumptions would show what these add. This finds them sooner, and where nothing uses them.
UNCHECKED = re.compile(
    r"(?:\A|(?<=\.)\s)\s*(?:#\[[^]]*\]|Local\s|Global\s|Export\s|\s)*"
    r"(?P<sentence>(?:Axiom|Parameter|Conjecture|Variable|Symbol)s?|Hypothes[ie]s|Context|Declare"
    r"|Primitive|Admit|Admitted|Abort|Unset\s+\w+\s+Checking|Set\s+Definitional)\b"
    r"|\b(?P<word>admit|give_up|bypass_check)\b(?=\s*[.;(])"
)
SOURCE = re.compile(r"^\(\*\* (\S+), from (.+) \*\)$", re.MULTILINE)
LINES_OF_AN_ERROR = 12
OLDEST = 8, 16  # the oldest that the files were run on
LIBRARIES = "From Coq Require Reals Psatz Qreals.\n"
BY_A_SIGNAL = 128  # a script around coqc adds the signal's number to this


class CoqResult(NamedTuple):
    assumptions: list[str]
    rejection: str = ""  # empty if Coq accepted it all
    detail: str = ""
    was_stopped: bool = False  # then the rejection is no verdict on the proof


def compiler() -> list[str] | None:
    """Returns the command, if there is one. Rocq may be installed without its old name."""
    if shutil.which("coqc"):
        return ["coqc"]
    return ["rocq", "compile"] if shutil.which("rocq") else None


def version() -> str | None:
    found = re.search(r"(?:Coq|Rocq).* version (\d+\.\d\S*)", run("--version").stdout)
    return found[1] if found else None


def why_it_cannot_run() -> str:
    """Returns why `coqc` cannot check our files, or an empty text. It takes a second to find out.

    A program that only pretends to be Coq is noticed if it does so carelessly, and not otherwise.
    """
    if not compiler():
        return "there is no coqc on the PATH; install Coq, on Debian with `apt install coq`"
    if (found := version()) is None:
        return "`coqc --version` names no version of Coq or Rocq"
    if tuple(map(int, re.findall(r"\d+", found)[:2])) < OLDEST:
        return f"this is Coq {found}, and {OLDEST[0]}.{OLDEST[1]} or later is needed, or Rocq 9"
    with tempfile.TemporaryDirectory(prefix="kspm-coq-") as folder:
        Path(folder, "Wrong.v").write_text("Definition wrong : False := I.\n", encoding="utf-8")
        Path(folder, "Library.v").write_text(LIBRARIES, encoding="utf-8")
        if not run("-q", "Wrong.v", cwd=folder).returncode:
            return "`coqc` accepts a false proof"
        if (done := run("-q", "Library.v", cwd=folder)).returncode:
            lacking = "Coq cannot load its standard library; on Debian, install libcoq-stdlib"
            return why_it_stopped(done) or lacking
    return ""


def why_it_stopped(done: subprocess.CompletedProcess[str]) -> str:
    """Returns how the machine ended `coqc`, or an empty text if the fault is in the file."""
    number = -done.returncode if done.returncode < 0 else done.returncode - BY_A_SIGNAL
    if number in set(signal.Signals) and (done.returncode < 0 or "Anomaly" not in done.stderr):
        return f"coqc was killed by {signal.Signals(number).name}"
    lack = re.search(r"Out of memory|Stack overflow|No space left on device", done.stderr)
    return f"coqc stopped: {lack[0].lower()}" if lack else ""


def run(*options: str, cwd: Path | str | None = None) -> subprocess.CompletedProcess[str]:
    command = [*(compiler() or ["coqc"]), *options]
    return subprocess.run(
        command, cwd=cwd, capture_output=True, encoding="utf-8", errors="replace", check=False
    )


def check(folder: Path, progress: Callable[[str], None] = lambda _: None) -> CoqResult:
    options, *files = (folder / "_CoqProject").read_text(encoding="utf-8").splitlines()
    for name in files:
        text = _without_comments((folder / name).read_text(encoding="utf-8"))
        if found := UNCHECKED.search(text):
            word = found["sentence"] or found["word"]
            place = _place(folder / name, text.count("\n", 0, found.end()) + 1)
            return CoqResult([], f"{place} has `{word}`, which Coq would not check")
    printed = ""
    for number, name in enumerate(files, 1):
        progress(f"checking {name}, file {number} of {len(files)}")
        done = run("-q", *options.split(), name, cwd=folder)
        if done.returncode and (cause := why_it_stopped(done)):
            return CoqResult([], f"{cause} while it checked {name}", was_stopped=True)
        if done.returncode:
            lines = re.findall(r'^File ".*", line (\d+)', done.stderr, re.MULTILINE)
            place = _place(folder / name, int(lines[-1])) if lines else name
            error = done.stderr[done.stderr.rfind("Error") :].splitlines()[:LINES_OF_AN_ERROR]
            return CoqResult([], f"Coq rejects {place}", "\n".join(line[:200] for line in error))
        printed = done.stdout
    return assumed(printed, (folder / files[-1]).read_text("utf-8").count("Print Assumptions"))


def assumed(printed: str, statements: int) -> CoqResult:
    """Returns what Coq's `Print Assumptions` lists, and a rejection if that is not the axioms of
    the reals. Each entry starts a line: an axiom's name, or that of a definition with a check left
    out."""
    entries = [line.split()[0] for line in printed.splitlines() if line[:1].strip()]
    headings = [entry for entry in entries if entry in ("Axioms:", "Closed")]
    assumptions = sorted(set(entries) - set(headings))
    if not headings or len(headings) != statements:
        return CoqResult(assumptions, "Coq did not list what the proof assumes")
    if extra := [name for name in assumptions if name not in AXIOMS_OF_THE_REALS]:
        return CoqResult(assumptions, f"the proof in Coq also assumes {', '.join(extra)}")
    if entries.count(BENEATH_EVERY_REAL) != len(headings):
        return CoqResult(assumptions, "`coqc` lists no axiom of the reals for a theorem about them")
    return CoqResult(assumptions)


def _without_comments(text: str) -> str:
    return re.sub(r"\(\*.*?\*\)", lambda found: "\n" * found[0].count("\n"), text, flags=re.DOTALL)


def _place(path: Path, line: int) -> str:
    before = "\n".join(path.read_text(encoding="utf-8").split("\n")[:line])
    sources = SOURCE.findall(before)
    return "{} in {}".format(*sources[-1]) if sources else f"line {line} of {path.name}"
