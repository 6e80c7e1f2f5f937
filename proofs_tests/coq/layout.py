"""Text that breaks into lines only where it must."""

from typing import NamedTuple, TypeAlias

WIDTH = 96


class Group(NamedTuple):
    """Its parts stand on one line with spaces between, or else each on a line of its own."""

    parts: "list[Text]"
    indent: int = 0  # of each line but the first
    before: str = ""
    after: str = ""


Text: TypeAlias = str | Group


def around(before: str, text: Text, after: str = "") -> Text:
    if isinstance(text, str):
        return f"{before}{text}{after}"
    return text._replace(before=before + text.before, after=text.after + after)


def flat(text: Text) -> str:
    if isinstance(text, str):
        return text
    return f"{text.before}{' '.join(map(flat, text.parts))}{text.after}"


def laid_out(text: Text, column: int = 0) -> str:
    if isinstance(text, str) or column + len(line := flat(text)) <= WIDTH:
        return text if isinstance(text, str) else line
    first, *others = text.parts
    inner = column + len(text.before)
    margin = (column if text.indent else inner) + text.indent
    lines = [laid_out(first, inner), *(" " * margin + laid_out(part, margin) for part in others)]
    return text.before + "\n".join(lines) + text.after


def comment(words: str | None) -> str:
    """Returns the words as a comment of Coq's, with a line break; or nothing, for none."""
    if not words:
        return ""
    safe = words.replace("*)", "* )").replace("(*", "( *").replace('"', "'")
    lines = [line.strip() for line in safe.strip().splitlines() if line.strip()]
    return "(* " + "\n   ".join(lines) + " *)\n"
