"""The table of steps, and lines that any terminal can show."""

import sys
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator

import pytest

from proofs_tests.harness.report.ledger import NOT_RUN, StepResult, remarked, tally, undermined_by
from proofs_tests.steps import PAPER_NAMES

PLAIN = str.maketrans(
    {"≥": ">=", "≤": "<=", "≠": "!=", "−": "-", "·": "*", "⇒": "=>", "π": "pi", "…": "..."}
)


def as_table(results: list[StepResult]) -> Iterator[str]:
    """Yields the table of steps, or nothing if the run touched none."""
    touched = [
        result
        for result in results
        if result.status != NOT_RUN or any(status != NOT_RUN for _, status in result.checks)
    ]
    if not touched:
        return
    rows = [("step", "in the paper", "verdict", "evidence", "status")]
    for one in touched:
        step, evidence = one.step, ", ".join(one.evidence)
        rows += [
            (step.id, PAPER_NAMES.get(step.id, ""), step.verdict, evidence, remarked(one, results))
        ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  ".join(map(str.ljust, row, widths)).rstrip()
    for result in results:
        if later := undermined_by(result):
            warning = f"{result.step.id} failed, which undermines: {', '.join(later)}"
            yield from textwrap.wrap(warning, 100, subsequent_indent="  ", break_on_hyphens=False)
    yield tally(results)


def write(terminal: pytest.TerminalReporter, title: str, lines: Iterable[str]) -> None:
    terminal.section(printable(title))
    terminal.write_line(printable("\n".join(lines)))


def printable(text: str) -> str:
    """Returns the text with only what cannot be encoded escaped. pytest would escape all of a text,
    line breaks too, for one character that does not fit."""
    encoding = getattr(sys.stdout, "encoding", None) or "ascii"
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        plain = unicodedata.normalize("NFKC", text.translate(PLAIN))
        return plain.encode(encoding, "backslashreplace").decode(encoding)
    return text
