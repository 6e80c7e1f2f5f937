"""The proof through real runs: under other seeds, and with something broken on purpose."""

import json
import os
import re

import pytest

from tests.running import broken_project, copy_project, run_pytest

AXIOMS = ["exp(x + y) = exp(x)·exp(y)", "exp(x) ≥ 1 + x"]
PROVED = f"Theorem 14 is proved for every market and K, from {' and '.join(AXIOMS)}"


def report(folder):
    document = json.loads((folder / "r.json").read_text(encoding="utf-8"))
    return document["axioms"], {step["id"]: step for step in document["steps"]}


@pytest.mark.parametrize("seed", [1, 2, 3, 14, 2**31])
def test_the_proof_does_not_depend_on_the_seed(seed, tmp_path):
    options = f"--solver-seed={seed}", f"--proof-report={tmp_path}/r.json"
    done = run_pytest("proofs_tests", "-m", "proved", *options)
    assert done.returncode == 0, done.stdout
    assert f"{PROVED}." in done.stdout
    axioms, steps = report(tmp_path)
    assert axioms == AXIOMS
    assert sum(bool(step["lemmas"]) for step in steps.values()) >= 35
    assert all(bool(step["lemmas"]) == ("proved" in step["evidence"]) for step in steps.values())
    assert steps["poisson-tv"]["routes"] == ["text"]
    assert steps["lagrangian"]["routes"] == steps["stirling"]["routes"] == ["text", "proved"]


@pytest.mark.parametrize(
    "options", [["--step=theorem-14", "-m=lemma"], ["-k=design_earns"], ["-n2", "-m=lemma"]]
)
def test_the_theorem_falls_with_a_lemma_that_is_not_selected(options, tmp_path):
    file = "proofs_tests/algebra.py"
    project = broken_project(tmp_path, file, "shows=[a * b >= 0]", "shows=[a * b >= 0, a * b >= a]")
    done = run_pytest("proofs_tests", *options, "--proof-report=r.json", cwd=project)
    assert done.returncode == 1
    assert "since it rests on product" in done.stdout
    assert "Theorem 14 is not proved: a lemma failed." in done.stdout
    theorem = report(project)[1]["theorem-14"]
    assert (theorem["status"], theorem["lemmas"]) == ("failed", [])
    assert "proved" not in theorem["evidence"]


def test_a_weaker_claim_does_not_pass_for_the_theorem(tmp_path):
    file, claim = "proofs_tests/part6_theorem/theorem_14.py", "share_of_any_auction(design, m"
    project = broken_project(tmp_path, file, f"{claim}arket, K, auction)", "([], [K == K], None)")
    done = run_pytest("proofs_tests", "--step=theorem-14", "-m=lemma", cwd=project)
    assert done.returncode == 1
    assert "is not proved: no lemma of this run shows share_of_any_auction" in done.stdout


def test_a_new_claim_counts_at_once(tmp_path):
    project = copy_project(tmp_path)
    with open(project / "proofs_tests/statement.py", "a", encoding="utf-8") as file:
        file.write("\ndef half(design, K):\n    return Claim([K >= 1], [2 * c(K) >= 1])\n")
    done = run_pytest("proofs_tests", "--step=theorem-14", "-m=lemma", "-n2", cwd=project)
    assert done.returncode == 1
    assert "Theorem 14 is not proved: no lemma of this run shows half" in done.stdout


def test_a_false_axiom_is_named_by_its_terms_and_refuted(tmp_path):
    file = "proofs_tests/kernel/declarations.py"
    project = broken_project(tmp_path, file, "exp(x) >= 1 + x]", "exp(x) >= 1 + x, exp(x) >= 1]")
    done = run_pytest("proofs_tests", "-m=lemma or axiom", cwd=project)
    assert "exp(x) ≥ 1 + x and exp(x) ≥ 1 is false" in done.stdout
    assert "Theorem 14 is not proved: an axiom failed its check." in done.stdout


def test_the_theorem_stands_and_the_contract_fails_when_kspm_keeps_the_worse_rounding(tmp_path):
    project = broken_project(
        tmp_path, "kspm/rounding.py", "cheaper.revenue > dearer", "cheaper.revenue < dearer"
    )
    done = run_pytest(
        "proofs_tests",
        "-k=design_earns or design_makes or stirlings_form or small_random",
        cwd=project,
    )
    assert done.returncode == 1
    assert "Its file:  kspm/rounding.py" in done.stdout
    assert "where the better rounding" in done.stdout
    assert f"\n{PROVED}" in done.stdout
    assert "\nkspm is broken. " in done.stdout


NARROWED = (
    "given=[is_market(market), K >= 1],\n        shows=[offers_to",
    "given=[is_market(market), K >= 1, K <= 1000],\n        shows=[offers_to",
)


@pytest.mark.parametrize("options", [[], ["-n2"], ["--coq"]])
@pytest.mark.parametrize("edit", [NARROWED, ("<= 4000 * S", "<= 5000 * S")], ids=["K", "time"])
def test_the_verdict_follows_the_committed_statement(edit, options, tmp_path):
    project = broken_project(tmp_path, "proofs_tests/statement.py", *edit)
    done = run_pytest("proofs_tests", "--step=theorem-14", "-m=lemma", *options, cwd=project)
    assert done.returncode == 1
    assert "is not proved: statement.py no longer says what the committed" in done.stdout
    assert "accepts" not in done.stdout


def test_a_claim_cannot_be_dropped_with_its_lemma(tmp_path):
    project = copy_project(tmp_path)
    for file, pattern in [
        ("statement.py", r"def one_offer_each.*?\n\n\n"),
        (
            "part6_theorem/theorem_14.py",
            r"@lemma\ndef design_makes_one.*?\n\n\n|    one_offer_each,\n",
        ),
    ]:
        path = project / "proofs_tests" / file
        path.write_text(re.sub(pattern, "", path.read_text("utf-8"), flags=re.DOTALL), "utf-8")
    done = run_pytest("proofs_tests", "--step=theorem-14", "-m=lemma", cwd=project)
    assert done.returncode == 1
    assert "Theorem 14 is not proved: statement.py lacks one_offer_each." in done.stdout


def test_a_script_named_coqc_proves_nothing(tmp_path):
    (tmp_path / "coqc").write_text("#!/bin/sh\necho Closed under the global context\n" * 2)
    (tmp_path / "coqc").chmod(0o755)
    options = "--step=theorem-14", "-m=lemma", "--coq"
    done = run_pytest("proofs_tests", *options, PATH=f"{tmp_path}:{os.environ['PATH']}")
    assert done.returncode == pytest.ExitCode.USAGE_ERROR
    assert "`coqc --version` names no version" in done.stdout
    assert "is proved" not in done.stdout
