"""The docs quote the code exactly, and their links lead somewhere."""

import re

import pytest

from proofs_tests.examples.lemma_cases import case_of
from proofs_tests.harness.evidence.lemmas import explained
from proofs_tests.kernel import NotProved, prove
from proofs_tests.steps import STEPS
from tests.pages import PAGES, blocks
from tests.running import ROOT

ANCHORS = [*(step.replace(".", "") for step in STEPS), "definitions"]


@pytest.fixture(autouse=True)
def in_the_checkout(monkeypatch):
    monkeypatch.chdir(ROOT)


def test_the_statement_is_quoted_exactly():
    source = (ROOT / "proofs_tests/statement.py").read_text(encoding="utf-8")
    assert blocks("docs/lemmas.md", "python")[0] in source


def test_the_plain_statement_is_shown_whole():
    source = (ROOT / "proofs_tests/coq/Plain.v").read_text(encoding="utf-8")
    assert blocks("docs/statement.md", "coq") == [source]
    assert f"the {len(source.splitlines())} lines of" in (ROOT / "README.md").read_text("utf-8")


def test_the_worked_lemma_is_proved_and_needs_its_step():
    def lemma_of(source):
        names = {}
        exec(source, names)
        return names["sales_never_exceed_demand"]

    source = blocks("docs/lemmas.md", "python")[1]
    assert prove(lemma_of(source), 0)
    unfinished = lemma_of(source[: source.index("    yield multiply")])
    with pytest.raises(NotProved) as failure:
        prove(unfinished, 0)
    lines = explained(unfinished, failure.value, case_of).splitlines()
    assert [lines[0], *lines[2:]] == blocks("docs/lemmas.md", "text")[0].splitlines()


def test_links_lead_somewhere():
    for page in PAGES:
        for name, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text("utf-8")):
            target = page.parent / (name or page.name)
            assert target.is_file(), f"{page.name} links to {name}"
            if target.name == "proof.md" and anchor:  # this run may be writing that page
                assert anchor in ANCHORS, f"{page.name} links to {name}#{anchor}"
            elif anchor and target.suffix == ".py":  # a definition's line
                line = target.read_text("utf-8").splitlines()[int(anchor.removeprefix("L")) - 1]
                assert line.lstrip().startswith(("@", "def ")), f"{name}#{anchor} is {line!r}"
            elif anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
                anchors = [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
                assert anchor in anchors, f"{page.name} links to {name}#{anchor}"
