"""Markets and results are values: they copy, index, compare and print as documented."""

import copy
import json
import pickle
from fractions import Fraction

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import kspm
from proofs_tests.examples.model import Instance, in_type, instance, q
from proofs_tests.examples.strategies import markets_with, whole_values
from proofs_tests.harness.evidence.profiles import part_of_the_examples
from proofs_tests.markets.plain import TINY_GAP
from proofs_tests.regression.checking import assert_right, check_market
from proofs_tests.regression.promises import offers_are_a_list_of_pairs, spm_states_its_figures
from proofs_tests.regression.test_forms import any_markets
from proofs_tests.regression.testcase import case_of
from proofs_tests.tolerances import float_agrees

pytestmark = [pytest.mark.regression, pytest.mark.promise("kspm/results.py or kspm/market.py")]

COPIERS = [lambda thing: pickle.loads(pickle.dumps(thing)), copy.copy, copy.deepcopy]
CROWD = Instance(instance(1, f"{Fraction(0.1 + 0.2)}: 1").buyers * 4_999 + [{7: 1}], 5_000)


@part_of_the_examples(1 / 2)
@given(any_markets)
@example((CROWD, float))
def test_offers_behave_as_their_list(drawn):
    market, number = drawn
    case = case_of(kspm.Market(in_type(number, market.buyers)), market, number)
    for spm in case.spm, kspm.improve(case.market, market.K, case.spm):
        offers_are_a_list_of_pairs(case, spm)
        assert "revenue_range" not in spm.to_dict()
    for offers in case.spm.offers, case.lp.offers:
        plain = list(offers)
        assert hash(offers) == hash(tuple(plain))
        assert list(reversed(offers[:30])) == plain[:30][::-1]
        assert [offers.index(row) for row in plain[:30]] == list(range(len(plain)))[:30]
        assert repr(offers) == repr(plain) or f"{len(plain) - 20:,} more" in repr(offers)
        assert offers != plain[1:] or not plain
        with pytest.raises(TypeError):
            offers[0] = None


@part_of_the_examples(1 / 3)
@given(any_markets, st.sampled_from(COPIERS), st.text(max_size=3))
def test_markets_and_results_through_copies(drawn, copied, name):
    market, number = drawn
    names = tuple(f"{name}{i}" for i in range(len(market.buyers)))
    built = kspm.Market(in_type(number, market.buyers), names)
    assert [built[-1 - i] for i in range(len(built))] == list(built)[::-1]
    for again in copied(built), kspm.Market(list(built), built.names):
        assert (again.names, again.fitted) == (names, False)
        assert_right(again, market, number, ["Market", "design"])
    for result in kspm.design(built, market.K), kspm.solve_lp(built, market.K):
        assert copied(result) == result
        assert list(copied(result).offers) == list(result.offers)


@part_of_the_examples(1 / 4)
@given(any_markets, st.integers(1, 6))
def test_improve_takes_offers_in_any_form_and_believes_no_figure(drawn, other_units):
    market, number = drawn
    built, K = kspm.Market(in_type(number, market.buyers)), market.K
    start = kspm.improve(built, other_units, kspm.design(built, other_units))
    better = kspm.improve(built, K, pairs := list(start.offers))
    for form in start, start.offers, iter(pairs), map(list, pairs):
        assert kspm.improve(built, K, form) == better
    assert kspm.improve(built, K, iter(better.offers)) == kspm.improve(built, K, better)
    spm_states_its_figures(case_of(built, market, number), better)


@given(markets_with(st.integers(0, 7).map(Fraction), parts=10), st.booleans())
def test_improve_in_floats_agrees_with_fractions(market, starts_empty):
    """Small whole values and chances in tenths give many ties, which rounding must not decide."""
    exact, rough = (kspm.Market(in_type(number, market.buyers)) for number in (Fraction, float))
    start = [] if starts_empty else kspm.design(exact, market.K).offers
    right = kspm.improve(exact, market.K, start).revenue
    assert float_agrees(kspm.improve(rough, market.K, start).revenue, right)


@part_of_the_examples(1 / 4)
@given(st.lists(st.integers(0, 9), min_size=3, max_size=12), st.integers(1, 4))
def test_values_that_only_fractions_tell_apart(steps, K):
    buyers = [{Fraction(0): Fraction(4, 5), 1 + TINY_GAP * step: Fraction(1, 5)} for step in steps]
    check_market(Instance(buyers, K), "design")


@part_of_the_examples(1 / 4)
@given(
    st.lists(st.lists(whole_values, min_size=1, max_size=9), min_size=1, max_size=25),
    st.integers(1, 6),
    st.sampled_from(COPIERS),
)
def test_a_fitted_market_and_its_range(samples, K, copied):
    exact = copied(kspm.Market.from_samples(samples))
    rough = kspm.Market.from_samples([list(map(float, own)) for own in samples])
    assert exact.fitted == rough.fitted == (max(map(len, samples)) > 1)
    assert set().union(*exact) <= set().union(*samples) | {0}
    for own, fitted, floats in zip(samples, exact, rough, strict=True):
        assert len(samples) >= 20 or max(fitted) <= max(own) * Fraction(20 + len(samples), 20)
        assert all(float_agrees(q(floats, value), q(fitted, value)) for value in fitted)
    for spm in kspm.design(exact, K), kspm.improve(exact, K, [(0, 1.5)]), kspm.design(rough, K):
        if exact.fitted:
            low, high = json.loads(json.dumps(spm.to_dict()))["revenue_range"]
            assert (low, high) == spm.revenue_range
            assert 0 <= low <= float(spm.revenue) <= high
            assert low < high or not spm.revenue
        else:
            assert spm.revenue_range is None


def test_a_rich_sample_is_fitted_to_its_own_frequencies():
    rich = [[1] * 400 + [2] * 601, [3] * 7 + [4] * 500]
    assert 0.59 < kspm.Market.from_samples(rich)[0][2] < 0.601
