"""`python -m tests.renew_docs` runs the docs' examples, and writes what they print into the docs.

It then renews docs/proof.md by a default run, unless it is given --examples-only.
"""

import contextlib
import doctest
import io
import re
import shlex
import subprocess
import sys
import traceback

from tests.running import ROOT

PAGES = "README.md", "docs/cli.md", "docs/api.md"
BLOCK = re.compile(r"^(```(console|pycon)\n)(.*?)(?=^```$)", re.MULTILINE | re.DOTALL)


def renewed(page):
    """Returns the page's text, with the output that each example gives today."""
    names = {}

    def renew(block):
        return block[1] + (_console(block[3]) if block[2] == "console" else _pycon(block[3], names))

    with contextlib.chdir(ROOT):
        return BLOCK.sub(renew, (ROOT / page).read_text(encoding="utf-8"))


def _console(block):
    text = ""
    for command in re.findall(r"^\$ (kspm .*)", block, re.MULTILINE):
        words = [sys.executable, "-X", "utf8", "-m", *shlex.split(command)]
        done = subprocess.run(words, capture_output=True, encoding="utf-8")
        text += f"$ {command}\n{done.stderr}{done.stdout}"
    return text


def _pycon(block, names):
    text = ""
    for example in doctest.DocTestParser().get_examples(block):
        with contextlib.redirect_stdout(printed := io.StringIO()):
            try:
                exec(compile(example.source, "example", "single"), names)
            except Exception as error:
                print("Traceback (most recent call last):")
                print(*traceback.format_exception_only(error), end="")
        source = example.source.rstrip().replace("\n", "\n... ")
        text += f">>> {source}\n{printed.getvalue()}"
    return text + "\n"  # doctest needs an empty line before the fence


if __name__ == "__main__":
    for page in PAGES:
        (ROOT / page).write_text(renewed(page), encoding="utf-8")
    if "--examples-only" not in sys.argv:
        run = sys.executable, "-m", "pytest", "-n", "auto", "--proof-report=docs/proof.md"
        sys.exit(subprocess.run(run, cwd=ROOT).returncode)
