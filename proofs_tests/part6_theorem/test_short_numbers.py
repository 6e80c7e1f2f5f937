"""The numbers in a run of the proved `design` stay short. Only two parts of that are proved."""

from fractions import Fraction

import pytest

from proofs_tests.constructions.revenue_table import Counts, after_an_offer
from proofs_tests.examples.inputs import on_markets
from proofs_tests.harness import Change, Lemmas, near_miss
from proofs_tests.kernel import when
from proofs_tests.oracles.steps_taken import run
from proofs_tests.part6_theorem import denominators
from proofs_tests.part6_theorem.test_polynomial_time import call_on

pytestmark = pytest.mark.step("short-numbers")
HALF = Fraction(1, 2)


def squaring_each_row(counts, q, one_fewer):
    own = when(counts.empty, 0, counts.chance)
    higher = when(counts.empty, Counts.EMPTY, after_an_offer(counts.rest, q, counts.chance))
    return higher.plus((1 - q) * own * own + q * one_fewer)


test_lemmas = Lemmas(
    [denominators],
    near_misses={
        denominators.an_offer_adds_one_factor: [
            Change(
                "each offer may square the rows of the table",
                after_an_offer,
                squaring_each_row,
                witness=[Counts.EMPTY.plus(HALF), HALF, 0, 2, 2],
            )
        ]
    },
)


def bits(number):
    return sum(part.bit_length() for part in Fraction(number).as_integer_ratio())


@on_markets
@near_miss("no number is longer than the input's longest", together=max, factor=1)
def test_the_numbers_stay_short(market, together=sum, factor=4):
    """No numerator or denominator in a run has over 4·L bits, where the input has L."""
    numbers = [number for buyer in market.buyers for pair in buyer.items() for number in pair]
    assert run(call_on(market)).longest <= factor * together(map(bits, [market.K, *numbers]))
