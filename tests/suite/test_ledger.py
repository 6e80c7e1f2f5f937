"""From outcomes to statuses, and on to the reports."""

import json

import pytest

from proofs_tests.harness.report import ledger, render
from proofs_tests.harness.report.route import Route
from proofs_tests.steps import STEPS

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
    record = next(
        s for s in json.loads(render.as_json(found, Route()))["steps"] if s["id"] == "slack"
    )
    assert record["status"] == "failed"
    assert {"lemma-5.2.2", "theorem-14"} <= set(record["undermines"])
    assert "stirling" not in record["undermines"]
    assert "slack failed, which undermines: lemma-5.2.2" in "\n".join(
        render.as_table(found, Route())
    )
    assert 'theorem_14["theorem-14"]:::undermined' in render.as_markdown(found, Route())


@pytest.mark.parametrize(
    ("second", "lemmas", "words"),
    [
        ("passed", ["a", "b"], "is proved for every market and K, from an axiom."),
        ("failed", [], "is not proved: a lemma failed."),
        ("not run", [], "is not proved by this run, which left out its lemmas."),
    ],
)
def test_a_step_is_proved_only_by_all_of_its_whole_lemmas(second, lemmas, words):
    shared = {
        "step": "theorem-14",
        "role": "check",
        "evidence": "proved",
        "covers": "",
        "claim": "",
    }
    entries = [ledger.Entry(id=name, lemma=name, whole=name != "c", **shared) for name in "abc"]
    found = ledger.results(entries, {"a": "passed", "b": second, "c": "passed"}, [])
    route = Route({"a": {"axioms": ["an axiom"], "lemmas": ["a"]}})
    theorem = next(result for result in found if result.step.id == "theorem-14")
    assert (theorem.lemmas, theorem.evidence) == (lemmas, ["proved"] * bool(lemmas))
    assert list(render.as_table(found, route))[-1] == f"Theorem 14 {words}"
