"""Runs coqc on an exported folder, and holds what it accepts to the axioms of its real numbers."""

import re
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

AXIOMS_OF_THE_REALS = (
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "Classical_Prop.classic",
    "FunctionalExtensionality.functional_extensionality_dep",
)
# Print Assumptions would show what these add. This finds them sooner, and where nothing uses them.
UNCHECKED = re.compile(
    r"(?:\A|(?<=\.)\s)\s*(?:#\[[^]]*\]|Local\s|Global\s|Export\s|\s)*"
    r"(?P<sentence>(?:Axiom|Parameter|Conjecture|Variable|Symbol)s?|Hypothes[ie]s|Context|Declare"
    r"|Primitive|Admit|Admitted|Abort|Unset\s+\w+\s+Checking|Set\s+Definitional)\b"
    r"|\b(?P<word>admit|give_up|bypass_check)\b(?=\s*[.;(])"
)
SOURCE = re.compile(r"^\(\*\* (\S+), from (.+) \*\)$", re.MULTILINE)
LINES_OF_AN_ERROR = 12


class Outcome(NamedTuple):
    assumptions: list[str]
    rejection: str = ""  # empty if Coq accepted it all
    detail: str = ""


def version() -> str:
    done = subprocess.run(["coqc", "--version"], capture_output=True, text=True, check=False)
    found = re.search(r"version (\S+)", done.stdout)
    return found[1] if found else "unknown"


def check(folder: Path, progress: Callable[[str], None] = lambda _: None) -> Outcome:
    options, *files = (folder / "_CoqProject").read_text(encoding="utf-8").splitlines()
    for name in files:
        text = _without_comments((folder / name).read_text(encoding="utf-8"))
        if found := UNCHECKED.search(text):
            word = found["sentence"] or found["word"]
            place = _place(folder / name, text.count("\n", 0, found.end()) + 1)
            return Outcome([], f"{place} has `{word}`, which Coq would not check")
    printed = ""
    for number, name in enumerate(files, 1):
        progress(f"checking {name}, file {number} of {len(files)}")
        command = ["coqc", "-q", *options.split(), name]
        done = subprocess.run(
            command, cwd=folder, capture_output=True, encoding="utf-8", check=False
        )
        if done.returncode:
            lines = re.findall(r'^File ".*", line (\d+)', done.stderr, re.MULTILINE)
            place = _place(folder / name, int(lines[-1])) if lines else name
            error = done.stderr[done.stderr.rfind("Error") :].splitlines()[:LINES_OF_AN_ERROR]
            return Outcome([], f"Coq rejects {place}", "\n".join(line[:200] for line in error))
        printed = done.stdout
    return _assumed(printed, (folder / files[-1]).read_text(encoding="utf-8"))


def _assumed(printed: str, last_file: str) -> Outcome:
    """Each entry starts a line: an axiom's name, or that of a definition with a check left out."""
    entries = [line.split()[0] for line in printed.splitlines() if line[:1].strip()]
    headings = [entry for entry in entries if entry in ("Axioms:", "Closed")]
    assumptions = sorted(set(entries) - set(headings))
    if not headings or len(headings) != last_file.count("Print Assumptions"):
        return Outcome(assumptions, "Coq did not list what the proof assumes")
    if extra := [name for name in assumptions if name not in AXIOMS_OF_THE_REALS]:
        return Outcome(assumptions, f"the proof in Coq also assumes {', '.join(extra)}")
    return Outcome(assumptions)


def _without_comments(text: str) -> str:
    return re.sub(r"\(\*.*?\*\)", lambda found: "\n" * found[0].count("\n"), text, flags=re.DOTALL)


def _place(path: Path, line: int) -> str:
    before = "\n".join(path.read_text(encoding="utf-8").split("\n")[:line])
    sources = SOURCE.findall(before)
    return "{} in {}".format(*sources[-1]) if sources else f"line {line} of {path.name}"
