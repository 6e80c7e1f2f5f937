"""The numbers in a run of the proved `design` stay short. Coq alone proves it, as `Short.v` says.

These checks tie that statement to a real run, and hold runs to a far smaller bound.
"""

from fractions import Fraction

import pytest

from proofs_tests.constructions.revenue_table import Counts, after_an_offer
from proofs_tests.constructions.rounding import design
from proofs_tests.examples.encoding import market_term
from proofs_tests.examples.inputs import LANDMARKS, on_markets
from proofs_tests.examples.model import Instance
from proofs_tests.harness import exhaustive, near_miss
from proofs_tests.harness.evidence.evaluation import evaluate
from proofs_tests.harness.evidence.variants import variant
from proofs_tests.kernel import when
from proofs_tests.oracles.steps_taken import run
from proofs_tests.tracing import traced

pytestmark = pytest.mark.step("short-numbers")


def squaring_each_row(counts, q, one_fewer):
    own = when(counts.empty, 0, counts.chance)
    higher = when(counts.empty, Counts.EMPTY, after_an_offer(counts.rest, q, counts.chance))
    return higher.plus((1 - q) * own * own + q * one_fewer)


def design_with(new_table):
    return variant(design, after_an_offer, new_table, seed=0) if new_table else design


def computed(program, market):
    return run(program(market_term(market.buyers), market.K)).numbers


def bits(number):
    return [part.bit_length() for part in number.as_integer_ratio()]


def input_bits(market):
    numbers = [number for buyer in market.buyers for pair in buyer.items() for number in pair]
    return [sum(bits(number)) for number in [market.K, *numbers]]


def longest(program, market):
    return max(length for number in computed(program, market) for length in bits(number))


@exhaustive("the pinned markets, whose runs reach all of the program", market=LANDMARKS)
@near_miss("a run computes only whole numbers", keeps=lambda number: number.denominator == 1)
def test_the_derived_list_is_what_a_run_computes(market, keeps=lambda _: True):
    """An evaluator that shares no code with `tracing.py` meets exactly the listed numbers."""
    listed = evaluate(traced(design)(market_term(market.buyers), market.K))
    assert {number for (number,) in listed if keeps(number)} == computed(design, market)


@on_markets
@near_miss("no number is longer than the input's longest", together=max, factor=1)
def test_the_numbers_stay_short(market, together=sum, factor=4):
    """No numerator or denominator in a run has over 4·L bits, where the input has L."""
    assert longest(design, market) <= factor * together(input_bits(market))


@exhaustive("n = 5, 9 and 13 alike buyers, of whom one mixes two prices", n=[5, 9, 13])
@near_miss("each offer may square the rows of the table", new_table=squaring_each_row)
def test_the_table_stays_short(n, new_table=None):
    """The same bound, where a row of the table passes through n rounds."""
    market = Instance([{3: Fraction(2, 3), 4: Fraction(1, 3)}] * n, n // 2)
    assert longest(design_with(new_table), market) <= 4 * sum(input_bits(market))
