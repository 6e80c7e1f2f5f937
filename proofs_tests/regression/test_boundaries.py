"""Numbers, and the numerators and denominators that arise from them, at the machine's limits."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import kspm
from proofs_tests.examples.model import Instance, in_type, instance, scaled
from proofs_tests.examples.strategies import markets_with
from proofs_tests.harness.evidence.profiles import part_of_the_examples
from proofs_tests.oracles import crowds
from proofs_tests.oracles.policies import spm_revenue
from proofs_tests.regression.checking import QUICK_FUNCTIONS, assert_right
from proofs_tests.regression.promises import expected_revenue_is_the_mean
from proofs_tests.regression.testcase import case_of

pytestmark = [pytest.mark.regression, pytest.mark.promise]

BITS = [24, 31, 32, 53, 63, 64]
FLOAT_TYPES = [np.float16, np.float32, np.float64]
# A sum overflows where none of its terms does only within a factor of about 2, or less.
STEPS_TO_A_BIT = 3
RIVALS = instance(3, *["0: 1/3, 2: 1/3, 3: 1/3", "1: 3/5, 4: 2/5"] * 4)
small_values = st.integers(1, 9).map(Fraction)
small_markets = markets_with(small_values, parts=7)


def crowded(market, copies):
    """Many sure buyers make sums large, and keep the fractions short."""
    sure = {max(map(max, market.buyers)): Fraction(1)}
    return Instance(market.buyers + [sure] * copies, market.K + copies * (market.K % 2))


@pytest.mark.parametrize("bits", BITS)
@part_of_the_examples(1 / 10)
@given(
    small_markets, st.sampled_from([0, 0, 0, 600]), st.sampled_from(["dicts", "arrays", "samples"])
)
@example(RIVALS, 600, "arrays")
def test_neighbouring_integers_stay_apart(bits, market, copies, source):
    """Values from 2^bits − 4 to 2^bits + 4, as the narrowest integers that hold them."""
    buyers = [{v - 5 + 2**bits: p for v, p in buyer.items()} for buyer in market.buyers]
    market = crowded(Instance(buyers, market.K), copies)
    rows = [[*buyer.items(), *[(0, 0)] * 3][:4] for buyer in market.buyers]
    kind = np.min_scalar_type(int(max(map(max, buyers))))
    values = np.array([[int(value) for value, _ in row] for row in rows], kind)
    for number in (Fraction, float) if bits < 40 else (Fraction,):
        chances = [[number(p) for _, p in row] for row in rows]
        if source == "arrays":
            built = kspm.Market.from_arrays(values, np.array(chances))
        elif source == "samples" and number is Fraction:
            counts = [[int(p * 105) for p in row] for row in chances]
            built = kspm.Market.from_samples(map(np.repeat, values, counts), known=True)
        else:
            built = kspm.Market({int(v): number(p) for v, p in b.items()} for b in market.buyers)
        assert_right(built, market, number, QUICK_FUNCTIONS[: 4 if copies else None])


@part_of_the_examples(1 / 50)
@given(small_markets, st.integers(0, 10**6))
@example(RIVALS, 0)
@example(RIVALS._replace(K=6), 0)
def test_exact_results_grow_with_the_values_through_every_word_size(market, jitter):
    """The scale rises in small steps, so each product and sum inside passes each boundary."""
    spm = kspm.design(kspm.Market(market.buyers), market.K)
    offers = [(i, max(buyer)) for i, buyer in enumerate(market.buyers)][::-1]
    right = [crowds.lp_value(*market), crowds.auction_revenue(*market)]
    right += [spm_revenue(*market, own) for own in (spm.offers, offers)]
    for step in range(66 * STEPS_TO_A_BIT):
        scale = int(2 ** ((step + jitter / 10**6) / STEPS_TO_A_BIT)) | 1
        built = kspm.Market(scaled(market, Fraction(scale)).buyers)
        own = kspm.design(built, market.K)
        found = [own.upper_bound, kspm.optimal_revenue(built, market.K), own.revenue]
        found.append(kspm.expected_revenue(built, market.K, [(i, v * scale) for i, v in offers]))
        assert found == [scale * figure for figure in right], f"at the scale {scale}"


@pytest.mark.parametrize("factors", [1, 2, 4, 8])
@part_of_the_examples(1 / 100)
@given(st.integers(2, 6), st.sampled_from([Fraction(1, 2), Fraction(2, 5), Fraction(2, 3)]))
def test_denominators_whose_products_cross_a_word_size(factors, K, chance):
    """So many buyers' denominators together are within a few bits of each boundary."""
    near = range(-2 * STEPS_TO_A_BIT, 2 * STEPS_TO_A_BIT)
    powers = (bits + step / STEPS_TO_A_BIT for bits in (24, 31, 53, 63) for step in near)
    for denominator in sorted({int(2 ** (power / factors)) for power in powers}):
        p = Fraction(int(denominator * chance) | 1, denominator)
        buyers = [{Fraction(0): 1 - p, Fraction(1): p}] * max(K + 1, 2 * factors)
        built = kspm.Market(buyers)
        assert_right(built, Instance(buyers, K), Fraction, QUICK_FUNCTIONS[2:])


@pytest.mark.parametrize("kind", FLOAT_TYPES)
@part_of_the_examples(1 / 4)
@given(small_markets, st.booleans(), st.integers(-3, 2), st.sampled_from([0, 0, 600]))
def test_floats_at_the_ends_of_each_type(kind, market, is_high, shift, copies):
    """The values lie on both sides of a narrower type's ends, and just inside those of float64."""
    market, info = crowded(market, copies), np.finfo(kind)
    power = info.maxexp if is_high else info.minexp
    if kind is np.float64:  # the total of all values, and each chance times a value, must fit too
        power += -len(market.buyers).bit_length() - 6 if is_high else 16
    market = scaled(market, Fraction(2) ** (power + shift - 2))
    built = kspm.Market(in_type(float, market.buyers))
    assert_right(built, market, float, QUICK_FUNCTIONS if copies else [*QUICK_FUNCTIONS, "improve"])


@pytest.mark.parametrize("kind", FLOAT_TYPES[:2])
@part_of_the_examples(1 / 5)
@given(markets_with(st.integers(0, 7).map(Fraction)), st.sampled_from([1, 200]))
def test_narrow_arrays_whose_sums_leave_their_type(kind, market, copies):
    """Its largest whole numbers, of which no two can be added in it."""
    top = np.finfo(kind).max
    # A price between two values must be a number of that type too, or it would sell at the lower.
    step = 2 * Fraction(float(top - np.nextafter(top, kind(0))))
    buyers = [{Fraction(float(top)) - v * step: p for v, p in b.items()} for b in market.buyers]
    rows = np.array([[*buyer.items(), *[(0, 0)] * 3][:4] for buyer in buyers * copies], float)
    built = kspm.Market.from_arrays(rows[..., 0].astype(kind), rows[..., 1].astype(kind))
    assert_right(built, Instance(buyers * copies, market.K), float, QUICK_FUNCTIONS)


@pytest.mark.parametrize("number", [float, Fraction])
@pytest.mark.parametrize("power", [-14, -24, -53, -63, -126, -149, -900])
def test_chances_below_what_each_type_can_add_or_hold(number, power):
    """A value that rare earns half of the revenue."""
    odds = Fraction(2) ** (power - 1)
    market = Instance([{Fraction(0): 1 - odds, 1 / odds: odds}, *RIVALS.buyers[:2]], 1)
    assert_right(kspm.Market(in_type(number, market.buyers)), market, number)


@pytest.mark.parametrize("bits", BITS)
def test_more_units_than_a_word_holds(bits):
    for K in 2**bits - 1, 2**bits, 2**bits + 1:
        for number in float, Fraction:
            assert_right(kspm.Market(in_type(number, RIVALS.buyers)), RIVALS._replace(K=K), number)


@pytest.mark.parametrize("K", [40, 360])
def test_offers_that_are_reached_ever_less_often(K):
    """Demand is many times the stock, so a late offer's part falls below what a float can add."""
    market = Instance(instance(1, "0: 19/20, 1: 1/20").buyers * 60 * K, K)
    case = case_of(kspm.Market(in_type(float, market.buyers)), market, float)
    offers = [(i, 1.0) for i in range(len(market.buyers))]
    expected_revenue_is_the_mean(case, case.read(offers), offers)


@pytest.mark.parametrize("n", [500, 40_000])
@pytest.mark.parametrize("spare", [-1, 0, 1])
def test_a_stock_within_one_unit_of_a_crowds_demand_at_each_price(n, spare):
    """A solver that stops once it has sold nearly all is wrong only in markets like these."""
    buyers = instance(1, "6: 1/2, 8: 1/4, 9: 1/4").buyers * n
    built = kspm.Market.from_arrays([[6.0, 8.0, 9.0]] * n, [[0.5, 0.25, 0.25]] * n)
    for demand in n // 4, n // 2, n:
        assert_right(built, Instance(buyers, demand + spare), float, ["solve_lp"])


@pytest.mark.parametrize(("copies", "K"), [(600, 2), (600, 6), (11_000, 2)])
def test_a_long_exact_revenue_is_no_float(copies, K):
    market = crowded(RIVALS._replace(K=K), copies)
    assert_right(kspm.Market(market.buyers), market, Fraction, ["expected_revenue"])


@pytest.mark.parametrize("bits", [7, 8, 10, 12, 13, 16])
@pytest.mark.parametrize("step", [0, 1, 2])
def test_buyers_up_to_a_power_of_two_and_just_past_it(bits, step):
    """Buyer i surely pays i + 1, so no other can stand in for it, and each gets an offer."""
    n = 2**bits + step
    built = kspm.Market.from_arrays(np.arange(1.0, n + 1)[:, None], np.ones((n, 1)))
    spm, right = kspm.design(built, n), [(i, i + 1) for i in reversed(range(n))]
    assert list(spm.offers) == right
    assert [spm.offers[-1], *spm.offers[-2:]] == [right[-1], *right[-2:]]
    assert len(list(kspm.solve_lp(built, n).offers)) == len(spm.to_dict()["offers"]) == n
    assert kspm.expected_revenue(built, 2, right[:3]) == pytest.approx(2 * n - 1, rel=1e-12)
    for kind in np.int8, np.uint8, np.int16, np.uint16:
        for i in np.iinfo(kind).max, np.iinfo(kind).min, 1:
            if -n <= i < n:
                assert built[kind(i)] == {i % n + 1: 1}
