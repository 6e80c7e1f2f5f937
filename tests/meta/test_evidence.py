"""Each kind of evidence fails on a false claim, and refuses to pass on an empty one."""

from fractions import Fraction

import pytest
import z3
from hypothesis import settings
from hypothesis import strategies as st
from mpmath import iv

from proofs_tests.errors import Undecided
from proofs_tests.harness import (
    both,
    exhaustive,
    follows,
    implies,
    interval,
    maximum,
    minimum,
    near_miss,
    proved,
    sampled,
)
from proofs_tests.harness.evidence import checks
from proofs_tests.harness.numbers.enclosures import agree, below, enclose, pi, precision

EVIDENCE = {
    "proved": proved,
    "exhaustive": exhaustive("0 to 9", x=range(10)),
    "interval": interval("0 to 9", x=range(10)),
    "sampled": sampled(x=st.integers(0, 9)),
}


def run(check, label=None):
    tests = {name: test for name, test, _ in checks.tests_of(check)}
    (tests[label] if label else next(iter(tests.values())))()


@pytest.mark.parametrize("kind", EVIDENCE)
def test_a_near_miss_must_be_refuted(kind):
    @EVIDENCE[kind]
    @near_miss("false", floor=1)
    @near_miss("true after all", floor=-1)
    @near_miss("broken", flor=1)
    def check(x, floor=0):
        assert follows([], x * x >= floor)

    run(check, kind)
    run(check, f"{kind}-near-miss-1")
    with pytest.raises(pytest.fail.Exception, match="accepts a false claim: true after all"):
        run(check, f"{kind}-near-miss-2")
    with pytest.raises(TypeError):  # a crash refutes nothing
        run(check, f"{kind}-near-miss-3")


@pytest.mark.parametrize("kind", EVIDENCE)
def test_a_false_claim_fails(kind):
    def check(x):
        assert follows([], x != 7)

    with pytest.raises(AssertionError):
        run(EVIDENCE[kind](check))


def test_a_proved_check_may_multiply_its_hypotheses():
    def check(a, b, p, n: int):
        assert follows([a < b, 2 * p > 1, p < 1], maximum(a, a + (b - a) * p) < b)
        assert follows([n > 0], both(n >= 1, implies(a > 0, minimum(a, n) > 0)))

    run(proved(check))


def test_contradictory_hypotheses_prove_nothing():
    def check(x):
        assert follows([x > 1, x < 0], x == 5)

    with pytest.raises(Undecided, match="contradict"):
        run(proved(check))


def test_unknown_is_neither_a_proof_nor_a_refutation(monkeypatch):
    @proved
    @near_miss("false", floor=1)
    def check(x, floor=0):
        assert follows([], x * x >= floor)

    monkeypatch.setattr(z3.Solver, "check", lambda *_: z3.unknown)
    for label in ("proved", "proved-near-miss-1"):
        with pytest.raises(Undecided, match="unknown"):
            run(check, label)


@pytest.mark.parametrize(
    ("check", "complaint"),
    [
        (proved(lambda x: None), "asked z3 nothing"),
        (proved(lambda x: follows([], x > 0)), "must assert it"),
        (exhaustive("nothing", x=[])(lambda x: None), "family is empty"),
    ],
)
def test_a_check_of_nothing_fails(check, complaint):
    with pytest.raises(Undecided, match=complaint):
        run(check)


def test_a_near_miss_needs_inputs():
    with pytest.raises(TypeError, match="must declare its evidence"):
        run(near_miss("false", floor=1)(lambda floor=0: None))


def test_only_a_gap_between_enclosures_decides():
    with precision():
        assert below(Fraction(314, 100), pi())
        assert not below(pi(), Fraction(314, 100))
        assert not agree(pi(), pi() + enclose(Fraction(1, 10**55)))
        with pytest.raises(Undecided, match="overlap"):
            below(pi(), pi())
        with pytest.raises(Undecided, match="too wide"):
            agree(iv.mpf([3, 4]), pi())


def test_precision_is_scoped():
    before = iv.prec
    with pytest.raises(ZeroDivisionError), precision(200):
        raise ZeroDivisionError
    assert iv.prec == before
    with pytest.raises(Undecided, match="precision"):
        enclose(1)


def test_the_deep_profile_draws_fresh_and_many_more():
    default, deep = settings.get_profile("default"), settings.get_profile("deep")
    assert (default.derandomize, default.database) == (True, None)
    assert not deep.derandomize
    assert deep.max_examples >= 20 * default.max_examples
