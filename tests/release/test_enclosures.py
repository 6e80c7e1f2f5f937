"""Each transcendental enclosure contains Arb's, which is computed with many more digits."""

import re
import sys
from fractions import Fraction

import flint
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from proofs_tests.harness.numbers import enclosures
from proofs_tests.oracles import poisson
from tests.running import ROOT, run, run_pytest

NEXT_MPMATH = "1.5.0a1"
digit_counts = st.sampled_from([60, 75, 80, 100, 250])
positive = st.integers(1, 10**18) | st.fractions(Fraction(1, 10**6), 10**6, max_denominator=10**12)


def arb(number):
    return flint.arb(flint.fmpq(*number.as_integer_ratio()))


def assert_encloses(ours, theirs, digits, lost=25):
    with enclosures.precision(digits):
        low, high = enclosures.ends(ours())
    with flint.ctx.workdps(4 * digits):
        truth = theirs()
        assert arb(low) <= truth <= arb(high)
        assert arb(high - low) <= abs(truth) * arb(Fraction(1, 10 ** (digits - lost)))


@settings(max_examples=1000)
@given(st.integers(-(10**5), 10**5) | st.fractions(-1000, 1000), digit_counts)
@example(-23388, 60)  # mpmath's own interval has no width here
@example(Fraction(1, 2**300), 60)
def test_exp(x, digits):
    assert_encloses(lambda: enclosures.exp(x), lambda: arb(x).exp(), digits, lost=7)


@settings(max_examples=500)
@given(positive, digit_counts)
def test_log_and_sqrt(x, digits):
    assert_encloses(lambda: enclosures.log(x), lambda: arb(x).log(), digits)
    assert_encloses(lambda: enclosures.sqrt(x), lambda: arb(x).sqrt(), digits, lost=2)


@given(st.integers(2, 10**18), digit_counts)
def test_log_factorial(n, digits):
    assert_encloses(lambda: enclosures.log_factorial(n), lambda: arb(n + 1).lgamma(), digits, 2)


@given(st.integers(60, 400))
def test_pi(digits):
    assert_encloses(enclosures.pi, flint.arb.pi, digits, lost=2)


@pytest.mark.parametrize("K", [1, 2, 500, 10_000, 10_001, 23_388, 10**18])
def test_the_constant(K):
    def loss():
        return (K * arb(K).log() - K - arb(K + 1).lgamma()).exp()

    assert_encloses(lambda: poisson.loss(K), loss, 60)


@given(st.fractions(Fraction(1, 10**12), 60), st.integers(1, 40))
def test_poisson_capped_mean(mean, K):
    def capped_mean():
        rate = arb(mean)
        return K - (-rate).exp() * sum((K - j) * rate**j / flint.arb.fac_ui(j) for j in range(K))

    assert_encloses(lambda: poisson.poisson_capped_mean(mean, K), capped_mean, 60, lost=5)


def test_no_check_takes_a_function_from_mpmath_itself():
    used = {
        name
        for path in (ROOT / "proofs_tests").rglob("*.py")
        if path.name != "enclosures.py"
        for name in re.findall(r"\b(?:iv|mpmath)\.(\w+)", path.read_text(encoding="utf-8"))
    }
    assert used <= {"mpf", "prec", "dps"}


def test_the_interval_checks_on_mpmaths_next_release(tmp_path):
    install = "install", "-q", "--no-deps", f"--target={tmp_path}", f"mpmath=={NEXT_MPMATH}"
    assert run(sys.executable, "-m", "pip", *install).returncode == 0
    ask = "import mpmath; print(mpmath.__version__)"
    assert run(sys.executable, "-c", ask, PYTHONPATH=str(tmp_path)).stdout.strip() == NEXT_MPMATH
    done = run_pytest("proofs_tests", "-m=interval", PYTHONPATH=str(tmp_path))
    assert done.returncode == 0, done.stdout
