"""Unusual input that must simply work."""

import copy
import pickle
from decimal import Decimal
from fractions import Fraction as F

import numpy as np
import pytest

import kspm

pytestmark = [pytest.mark.regression, pytest.mark.promise]

COIN = {1: F(1, 2), 3: F(1, 2)}


def figures(market, units):
    spm, lp = kspm.design(market, units), kspm.solve_lp(market, units)
    better = kspm.improve(market, units, spm)
    return [
        *(spm.revenue, spm.upper_bound, lp.value, lp.tau, better.revenue, better.upper_bound),
        kspm.optimal_revenue(market, units),
        kspm.expected_revenue(market, units, spm.offers),
        kspm.expected_revenue(market, units, []),
        *(price for _, price in [*spm.offers, *better.offers]),
        *(number for _, *numbers in lp.offers for number in numbers),
    ]


@pytest.mark.parametrize("units", [1, 2, 10**12])
@pytest.mark.parametrize(
    ("buyers", "kind"),
    [
        ([], F),
        ([{0: 1}] * 3, F),
        ([{2: 1}] * 3, F),
        ([COIN, {2: 1}, COIN], F),
        ([{np.int8(100): np.uint8(1)}] * 3, F),
        ([{Decimal("0.1"): Decimal("0.5"), 1: F(1, 2)}] * 3, F),
        ([{0.0: 1.0}] * 3, float),
        ([COIN, {2.0: 1}, COIN], float),
        ([{1: np.float32(0.1), 2: np.float32(0.9)}] * 3, float),
    ],
)
def test_results_have_the_type_of_the_input(buyers, kind, units):
    assert {type(figure) for figure in figures(kspm.Market(buyers), units)} == {kind}


@pytest.mark.parametrize("buyers", [[], [{0: 1}], [{0.0: 1.0, 5.0: 0.0}] * 2])
def test_nothing_to_earn(buyers):
    market = kspm.Market(buyers)
    assert set(figures(market, 1)) == {0}
    assert kspm.design(market, 1).offers == kspm.solve_lp(market, 1).offers == []


def test_spare_units_change_nothing():
    market = kspm.Market([COIN, {2: 1}])
    assert figures(market, 10**12) == figures(market, np.int64(2)) == figures(market, 10**400)


def test_arrays_in_any_order_with_repeats_and_padding():
    market = kspm.Market.from_arrays(
        [[3, 1, 3, 9], [2, 0, 0, 2]], [[F(1, 4), F(1, 2), F(1, 4), 0]] * 2
    )
    assert list(market) == [COIN, {0: F(3, 4), 2: F(1, 4)}]
    assert figures(market, 1) == figures(kspm.Market(market), 1)


def test_neighbours_who_share_a_value_stay_apart():
    buyers = [{0: 1}, {0: F(1, 2), 1: F(1, 2)}, {1: 1}, {0: 1}]
    assert list(kspm.Market(buyers)) == buyers


def test_repeats_alone_merge_and_padding_alone_goes():
    assert kspm.Market.from_arrays([[2, 2]], [[0.5, 0.5]])[0] == {2: 1}
    assert kspm.Market([{**COIN, 2: 0}])[0] == COIN


def test_counts_are_rescaled(tmp_path):
    (path := tmp_path / "bids.csv").write_text("buyer,value,count\nA,1,4\nA,3,4\n")
    market = kspm.read_market(path, exact=True, known=True)
    assert (market[0], kspm.design(market, 1).revenue) == (COIN, F(3, 2))


@pytest.mark.parametrize("scale", [F(10) ** 400, F(10) ** -400, 2.0**-1010])
def test_values_at_and_past_the_ends_of_floats(scale):
    buyers = [COIN, {2: 1}, COIN]
    plain = figures(kspm.Market({type(scale)(v): p for v, p in b.items()} for b in buyers), 1)
    scaled = figures(kspm.Market({v * scale: p for v, p in b.items()} for b in buyers), 1)
    assert [figure / scale for figure in scaled[:7]] == plain[:7]


def test_integer_arrays_are_exact_and_do_not_overflow():
    values = np.full((4, 1), 2**62)
    market = kspm.Market.from_arrays(values, np.ones_like(values))
    assert kspm.design(market, 4).revenue == 2**64


def test_no_rows():
    assert len(kspm.Market.from_arrays([], [])) == 0
    assert kspm.design(kspm.Market.from_arrays(np.empty((0, 3)), np.empty((0, 3))), 1).revenue == 0


def test_callers_data_is_neither_changed_nor_shared():
    values, chances = np.array([[3.0, 1.0], [2.0, 5.0]]), np.full((2, 2), 0.5)
    buyers, offers = [{3: F(1, 2), 1: F(1, 2), 7: 0}, COIN], [(1, 1), (0, 3)]
    before = copy.deepcopy((values.tolist(), chances.tolist(), buyers, offers))
    for market in (kspm.Market(buyers), from_arrays := kspm.Market.from_arrays(values, chances)):
        figures(market, 1)
        kspm.improve(market, 1, offers)
    assert (values.tolist(), chances.tolist(), buyers, offers) == before
    values[:] = 0
    assert from_arrays[0] == {1: 0.5, 3: 0.5}


def test_prices_off_the_support():
    market = kspm.Market([COIN])
    earned = [kspm.expected_revenue(market, 1, [(0, price)]) for price in (0, F(1, 2), 2, 4)]
    assert earned == [0, F(1, 2), 1, 0]


def test_a_float_price_meets_the_value_that_it_stands_for():
    assert kspm.expected_revenue(kspm.Market([{F(1, 10): 1}]), 1, [(0, 0.1)]) == 0.1


def test_one_long_support_pads_no_other():
    buyers = [dict.fromkeys(range(10_000), 1e-4), *[{1.0: 1.0}] * 1000]
    assert len(pickle.dumps(kspm.Market(buyers))) < 40 * (10_000 + 2 * 1000)


def test_offers_behave_as_a_list_of_pairs():
    spm = kspm.design(kspm.Market([{value: 1} for value in range(1, 31)]), 30)
    assert (spm.offers[0].buyer, spm.offers[-1].price) == (29, 1)
    assert spm.offers[1:3] == [(28, 29), (27, 28)] != spm.offers[:2]
    assert type(spm.offers[0][0]) is int
    assert repr(spm.offers).endswith("... 10 more]")
    assert pickle.loads(pickle.dumps(spm)) == spm


def test_names():
    assert kspm.Market([COIN, COIN], names=iter(["a", 7])).names == ("a", "7")
    assert kspm.Market([COIN]).names is None


def test_results_print_hash_and_compare_as_values():
    market = kspm.Market([COIN, {2: 1}])
    assert repr(market) == "<kspm.Market of 2 buyers, exact>"
    assert len({kspm.design(market, 1), kspm.design(market, 1), kspm.design(market, 2)}) == 2
    assert kspm.design(market, 1).offers != "offers"
