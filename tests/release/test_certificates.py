"""Coq's checker of certificates, beside the one in Python."""

import random
import sys
from fractions import Fraction

import pytest

from proofs_tests.certificate import checker, in_coq
from tests.certificates.examples import LIES, STORED, TINY, TRUE, certified, parsed
from tests.running import run

MARKETS = 100  # in each of the three ways


@pytest.fixture(autouse=True)
def own_cache(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.getbasetemp() / "cache"))


def test_coq_rejects_each_lie():
    said = in_coq.verdicts([parsed(TRUE | change) for change in ({}, *LIES.values())])
    assert said == [True] + [False] * len(LIES)


@pytest.mark.parametrize("flags", [[], ["--exact"], ["--improve"]])
def test_coq_accepts_the_answers_of_kspm(flags, tmp_path, seed):
    draws = random.Random(seed)
    certificates = [certified(draws, tmp_path, *flags) for _ in range(MARKETS)]
    assert in_coq.verdicts(certificates) == [True] * MARKETS


def test_the_checkers_agree_on_altered_certificates(tmp_path, seed):
    draws, altered = random.Random(seed), []
    for _ in range(MARKETS):
        one = certified(draws, tmp_path, "--exact")
        step = draws.choice([-1, 1]) * draws.choice([TINY, Fraction(1, 7)])
        changes = {key: getattr(one, key) + step for key in ("tau", "at_least", "at_most")}
        changes["units"] = draws.randint(1, 5)
        changes["offers"] = [(buyer, price + step) for buyer, price in one.offers][::-1]
        altered.append(one._replace(**dict([draws.choice(list(changes.items()))])))
    holds = [not checker.why_it_fails(one) for one in altered]
    assert in_coq.verdicts(altered) == holds
    assert set(holds) == {True, False}


def test_the_command():
    command = sys.executable, "-m", "kspm", "verify", "--certificate", STORED, "--coq"
    done = run(*command)
    assert (done.returncode, "checked by Coq" in done.stdout) == (0, True)
    without_coq = run(*command, PATH="")
    assert (without_coq.returncode, "was not checked" in without_coq.stdout) == (2, True)


STUB = """From Coq Require Import ZArith QArith.
From Kspm Require Import Claim.
Definition check (ticks : Z) (tau : Q) (c : certificate) := true.
"""


@pytest.mark.parametrize("damage", ["cut", "stub"])
def test_a_bad_cache_is_never_believed_and_is_compiled_afresh(tmp_path, monkeypatch, damage):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert in_coq.verdicts([parsed(TRUE)]) == [True]
    (compiled,) = tmp_path.glob("kspm/*/Check.vo")
    size = compiled.stat().st_size
    compiled.write_bytes(compiled.read_bytes()[:100])
    if damage == "stub":
        compiled.with_suffix(".v").write_text(STUB)
        assert run("coqc", "-R", ".", "Kspm", "Check.v", cwd=compiled.parent).returncode == 0
    assert in_coq.verdicts([parsed(TRUE | {"at_least": "9999"}), parsed(TRUE)]) == [False, True]
    assert compiled.stat().st_size > size / 2


def test_a_relative_cache_is_ignored(monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", "cache")
    assert in_coq._cache().is_absolute()
