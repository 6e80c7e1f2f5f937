"""What can be checked of `--coq` without Coq. tests/release runs it."""

import os
from typing import get_args

import pytest

from proofs_tests import kernel
from proofs_tests.coq import checking, export, lemmas
from tests.running import ROOT


def test_no_rule_of_the_kernel_is_forgotten():
    base = (export.HERE / "Base.v").read_text(encoding="utf-8")
    assert set(lemmas.USES) == set(get_args(kernel.Rule))
    assert all(f"Ltac prove'{rule.name} " in base for rule in (*kernel.ARITHMETIC, *kernel.AXIOMS))


@pytest.mark.parametrize(
    "text",
    [
        "Lemma a : False. Proof. Admitted.",
        "Lemma a : False. Proof. admit. Qed.",
        "Axiom a : False.",
        "Definition b := 1.\n#[local] Parameter a : False.",
        "(* fine *) Local Unset Guard Checking.",
        "#[bypass_check(guard)] Fixpoint f (n : nat) : False := f n.",
        "Section S.\nHypothesis a : False.",
    ],
)
def test_what_coq_would_not_check_is_refused(text, tmp_path):
    (tmp_path / "_CoqProject").write_text("-R . Kspm\nA.v\n")
    (tmp_path / "A.v").write_text(f"(** a, from mine.py *)\n{text}")
    assert checking.check(tmp_path).rejection.startswith("a in mine.py has `")


def test_without_coqc_it_says_how_to_get_it(monkeypatch, capsys):
    monkeypatch.setenv("PATH", "")
    assert pytest.main([str(ROOT / "proofs_tests"), "--coq"]) == pytest.ExitCode.USAGE_ERROR
    assert "apt install coq" in capsys.readouterr().err


IMPOSTORS = {
    "names no version": "echo Closed under the global context;" * 2,
    "accepts a false proof": "echo The Coq Proof Assistant, version 8.16.1",
    "8.16 or later is needed": "echo The Coq Proof Assistant, version 8.12.0",
    "install libcoq-stdlib": 'echo The Rocq Prover, version 9.0.0; [ "$1" = --version ]',
    "killed by SIGKILL": 'echo Coq version 8.16.1; [ "$1" = --version ] || kill -9 $$',
}


@pytest.fixture
def coqc_is(tmp_path, monkeypatch):
    def install(script):
        (tmp_path / "coqc").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "coqc").chmod(0o755)
        monkeypatch.setenv("PATH", str(tmp_path))

    if os.name != "posix":
        pytest.skip("the impostor is a shell script")
    return install


@pytest.mark.parametrize("sign", IMPOSTORS)
def test_a_coq_that_cannot_do_the_check_is_refused_at_the_start(sign, coqc_is, capsys):
    coqc_is(IMPOSTORS[sign])
    assert pytest.main([str(ROOT / "proofs_tests"), "--coq"]) == pytest.ExitCode.USAGE_ERROR
    assert sign in capsys.readouterr().err


@pytest.mark.parametrize(
    "lists",
    [
        ["Closed under the global context"] * 2,
        ["Axioms:"] * 2,
        ["Axioms:", checking.BENEATH_EVERY_REAL, "Closed under the global context"],
    ],
)
def test_a_theorem_about_the_reals_has_their_axioms(lists, coqc_is, tmp_path):
    coqc_is("; ".join(f"echo {line}" for line in lists))
    (tmp_path / "_CoqProject").write_text("-R . Kspm\nA.v\n")
    (tmp_path / "A.v").write_text("Print Assumptions a.\nPrint Assumptions b.\n")
    assert "lists no axiom of the reals" in checking.check(tmp_path).rejection


@pytest.mark.parametrize("script", ["kill -9 $$", "exit 137"])
def test_a_killed_coqc_rejects_nothing(script, coqc_is, tmp_path):
    coqc_is(script)
    (tmp_path / "_CoqProject").write_text("-R . Kspm\nA.v\n")
    (tmp_path / "A.v").write_text("")
    outcome = checking.check(tmp_path)
    assert outcome.rejection == "coqc was killed by SIGKILL while it checked A.v"
    assert outcome.was_stopped
