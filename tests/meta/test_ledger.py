"""From outcomes to statuses, and on to the reports."""

import io
import re

import pytest

from proofs_tests.harness.report import ledger, terminal
from proofs_tests.harness.report.markdown import Page
from proofs_tests.harness.report.record import as_record
from proofs_tests.harness.report.verdict import Verdict
from proofs_tests.steps import STEPS
from tests.running import ROOT

ROLES = ("check", "near-miss", "counterexample")
ENTRIES = [
    ledger.Entry(
        id=f"f.py::{step}[{role}]", step=step, role=role, evidence="sampled", covers="", claim=""
    )
    for step in STEPS
    for role in ROLES
]


def results(without=None, outcome=None, demanded=STEPS):
    entries = [entry for entry in ENTRIES if entry["id"] != f"f.py::{without}"]
    outcomes = {entry["id"]: "passed" for entry in entries}
    outcomes |= {f"f.py::{test}": status for test, status in (outcome or {}).items()}
    return ledger.results(entries, outcomes, demanded)


def not_passed(found):
    return {result.step.id: result.status for result in found if result.status != "passed"}


def test_each_step_follows_those_that_it_rests_on():
    order = list(STEPS)
    for place, step in enumerate(STEPS.values()):
        assert set(step.depends_on) <= set(order[:place])


def test_all_pass():
    assert not_passed(results()) == {}


@pytest.mark.parametrize("role", ROLES)
def test_a_missing_role_fails_a_full_run_only(role):
    assert not_passed(results(without=f"dual[{role}]")) == {"dual": "failed"}
    assert not_passed(results(without=f"dual[{role}]", demanded=[])) == {"dual": "not run"}


def test_a_skipped_test_is_no_pass():
    assert not_passed(results(outcome={"slack[check]": "not run"})) == {"slack": "failed"}


def test_a_failure_shows_what_it_undermines():
    found = results(outcome={"slack[near-miss]": "failed"})
    record = next(s for s in as_record(found, Verdict())["steps"] if s["id"] == "slack")
    assert record["status"] == "failed"
    assert {"lemma-5.2.2", "theorem-14"} <= set(record["undermines"])
    assert "stirling" not in record["undermines"]
    assert "slack failed, which undermines: lemma-5.2.2" in "\n".join(terminal.as_table(found))
    assert 'theorem_14["theorem-14"]:::undermined' in Page(found, Verdict(), ROOT).text()


def test_a_failure_never_folds_away():
    text = Page(results(outcome={"slack[near-miss]": "failed"}), Verdict(), ROOT).text()
    unfolded = re.sub("<details>.*?</details>", "", text, flags=re.DOTALL)
    assert "near-miss, **failed**" in unfolded
    assert "**Failed:** [slack](#slack)" in text[: text.index("| Step |")]


@pytest.mark.parametrize(("folder", "is_linked"), [("docs", True), (".", True), ("..", False)])
def test_links_are_relative_and_only_within_the_checkout(folder, is_linked):
    text = Page(results(), Verdict(), ROOT / folder).text()
    targets = re.findall(r"\]\(([^)#]+)\)", text)
    assert bool(targets) == is_linked
    assert all((ROOT / folder / target).is_file() for target in targets)


@pytest.mark.parametrize(
    ("second", "claims", "words"),
    [
        ("passed", "ab", "is proved for every market and K, from an axiom."),
        ("passed", "abz", "is not proved: no lemma of this run shows z as"),
        ("passed", "", "is not proved: statement.py has no claim."),
        ("failed", "ab", "is not proved: a lemma failed."),
        ("not run", "ab", "is not proved by this run, which left out its lemmas."),
    ],
)
def test_the_theorem_needs_a_lemma_for_each_claim(second, claims, words):
    shared = {
        "step": "theorem-14",
        "role": "check",
        "evidence": "proved",
        "covers": "",
        "claim": "",
    }
    entries = [ledger.Entry(id=name, lemma=name, whole=name != "c", **shared) for name in "abc"]
    outcomes = {"a": "passed", "b": second, "c": "passed"}
    found = ledger.results(entries, outcomes, [])
    passed = [name for name in "ab" if outcomes[name] == "passed"]
    verdict = Verdict(claims, {name: {"axioms": ["an axiom"], "claims": [name]} for name in passed})
    theorem = next(result for result in found if result.step.id == "theorem-14")
    assert theorem.lemmas == ["a", "b"] * (second == "passed")
    assert theorem.evidence == ["proved"] * (second == "passed")
    assert verdict.conclusion(found)[0].startswith(f"Theorem 14 {words}")


def test_a_step_with_whole_lemmas_needs_a_near_miss_of_one():
    lemma = {**ENTRIES[0], "id": "lemma", "evidence": "proved", "lemma": "a", "whole": True}
    entries = [*ENTRIES, lemma]
    found = ledger.results(entries, {entry["id"]: "passed" for entry in entries}, STEPS)
    assert (found[0].status, found[0].gaps) == ("failed", ["no near-miss of a lemma"])


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_a_narrow_terminal_gets_plain_characters(encoding, monkeypatch):
    monkeypatch.setattr("sys.stdout", io.TextIOWrapper(io.BytesIO(), encoding))
    assert terminal.printable("a\nexp(x)·y ≥ 1 − π") == "a\nexp(x)*y >= 1 - pi"
