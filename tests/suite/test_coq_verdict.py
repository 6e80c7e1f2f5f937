"""What can be checked of `--coq` without Coq. tests/release runs it."""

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
