"""Every form and every type of number that the API takes gives the same market."""

import array
import enum
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import kspm
from proofs_tests.examples.model import Instance, in_type, instance
from proofs_tests.examples.strategies import PARTS, decimal_values, markets_with, whole_values
from proofs_tests.harness.evidence.profiles import part_of_the_examples
from proofs_tests.markets.draws import Draws
from proofs_tests.oracles.policies import spm_revenue
from proofs_tests.oracles.tables import Table
from proofs_tests.regression import forms, promises
from proofs_tests.regression.checking import QUICK_FUNCTIONS, assert_right
from proofs_tests.regression.promises import guarantee_is_c
from proofs_tests.regression.session import Session
from proofs_tests.tolerances import float_agrees

pytestmark = [pytest.mark.regression, pytest.mark.promise("kspm/market.py, with kspm/inputs/")]

INTEGERS = [int, np.int8, np.uint8, np.int16, np.uint16, np.int32, np.uint32, np.int64, np.uint64]
FLOATS = [float, np.float64, np.float32, np.float16, np.longdouble]


def with_numpy_parts(number):
    return Fraction(np.int16(number.numerator), np.int16(number.denominator))


EXACT = [Fraction, Decimal, with_numpy_parts]


def written_as(kind, number):
    if kind is Decimal:
        return Decimal(number.numerator) / number.denominator
    return kind(number if kind in EXACT else float(number) if kind in FLOATS else int(number))


OFFER_CONTAINERS = {
    "tuples": list,
    "lists": lambda offers: tuple(map(list, offers)),
    "an iterator": iter,
    "a dict's items": lambda offers: dict(offers).items(),
    "an object array": lambda offers: np.array(offers, object).reshape(-1, 2),
}


@st.composite
def typed_markets(draw):
    """With a type that can hold its values, and one for its chances."""
    is_whole = draw(st.booleans())
    market = draw(markets_with(whole_values if is_whole else decimal_values))
    value_types = INTEGERS + FLOATS[2:] if is_whole else [Fraction, Decimal, *FLOATS]
    return market, draw(st.sampled_from(value_types)), draw(st.sampled_from(EXACT * 2 + FLOATS))


def number_for(*kinds):
    return float if any(kind in FLOATS for kind in kinds) else Fraction


units_types = st.sampled_from(INTEGERS)


# Floats that need all 17 digits, at any scale, and fractions that no float holds.
long_floats = st.builds(
    lambda digits, power: Fraction((digits + 1) / 997 * 10.0**power),
    st.integers(0, 10**4),
    st.sampled_from([0, 0, -30, -7, 15, 22]),
)
long_fractions = st.builds(Fraction, st.integers(0, 10**30), st.sampled_from([1, 3, 10**25 + 7]))
any_markets = st.tuples(markets_with(long_floats), st.just(float)) | st.tuples(
    markets_with(long_fractions, parts=21), st.just(Fraction)
)
any_markets |= st.tuples(
    markets_with(whole_values | decimal_values, 12), st.sampled_from([float, Fraction])
)


@pytest.mark.parametrize("form", forms.FORMS)
def test_a_market_comes_back_from_each_form(form):
    tried = []

    @part_of_the_examples(1 / 2)
    @given(any_markets, st.sampled_from([1, 1, 1, 150]), st.integers(0, 10**6), st.booleans())
    def comes_back(drawn, copies, seed, is_named):
        (buyers, K), number = drawn
        table = Table.of(buyers * copies).in_floats if number is float else Table.of(buyers)
        session = Session(kspm, Draws(str(seed)), ["names"] * is_named)
        if forms.FORMS[form].suits(forms.Request(kspm, table, session.draws, None, False, {})):
            tried.append(table)
            session.Market(table, K, form)
            promises.market_gives_its_buyers_back(
                session.case, range(len(table))[:: 1 + copies // 9]
            )

    comes_back()
    assert tried


@part_of_the_examples(1 / 2)
@given(typed_markets(), units_types, st.data())
def test_any_types_of_number_in_any_container(typed, units_type, data):
    """One buyer's dict may have types of its own. Short rows are padded with a value in use."""
    market, *kinds = typed
    odd, at = data.draw(st.sampled_from([Fraction, Decimal, float])), len(market.buyers) // 2
    types = [(odd, odd) if i == at else kinds for i in range(len(market.buyers))]
    buyers = [
        {written_as(of_value, v): written_as(of_chance, p) for v, p in buyer.items()}
        for buyer, (of_value, of_chance) in zip(market.buyers, types, strict=True)
    ]
    built = one_market(kspm.Market(form(buyers)) for form in forms.BUYER_CONTAINERS.values())
    assert_right(
        built, market, number_for(*(k for own in types for k in own)), units=units_type(market.K)
    )

    rows = [[*buyer.items(), (max(buyer), 0), *[(0, 0)] * 3][:4] for buyer in market.buyers]
    values, chances = (
        np.array([[written_as(kind, Fraction(pair[part])) for pair in row] for row in rows])
        for part, kind in enumerate(kinds)
    )
    layouts = list(forms.LAYOUTS.values())
    pairs = zip(layouts, data.draw(st.permutations(layouts)), strict=True)
    built = one_market(kspm.Market.from_arrays(own(values), its(chances)) for own, its in pairs)
    assert_right(built, market, number_for(*kinds), ["Market", "design"])

    samples = [
        np.array([written_as(kinds[0], v) for v, p in buyer.items() for _ in range(int(p * PARTS))])
        for buyer in market.buyers
    ]
    containers = (
        forms.SAMPLE_CONTAINERS | forms.SAMPLE_MATRICES | {"lists": lambda own: [*map(list, own)]}
    )
    built = one_market(
        kspm.Market.from_samples(f(samples), known=True) for f in containers.values()
    )
    assert_right(built, market, number_for(kinds[0]), ["Market", "design"])


def one_market(built):
    """Returns the first of these markets, once all are seen to be the same."""
    first, *others = built
    assert [(one.exact, list(one)) for one in others] == [(first.exact, list(first))] * len(others)
    return first


@part_of_the_examples(1 / 5)
@given(markets_with(whole_values), st.sampled_from([float, Fraction]), st.booleans())
def test_arrays_that_share_one_row(market, number, shares_values):
    """All have the same values and other chances, or the reverse."""
    row = in_type(number, market.buyers)[0]
    shared, other = (list(row), list(row.values()))[:: 1 if shares_values else -1]
    cell = float if number is float else object
    turned = np.array([other[turn:] + other[:turn] for turn in range(len(other))] * 2, cell)
    matrices = [np.broadcast_to(np.array(shared, cell), turned.shape), turned]
    values, chances = matrices[:: 1 if shares_values else -1]
    buyers = [
        dict(zip(map(Fraction, own), map(Fraction, its), strict=True))
        for own, its in zip(values, chances, strict=True)
    ]
    built = kspm.Market.from_arrays(values, chances)
    assert_right(built, Instance(buyers, market.K), number, QUICK_FUNCTIONS)


@pytest.mark.parametrize("place", [0, 1, 777, -1])
@pytest.mark.parametrize("what", ["value", "chance", "price"])
def test_one_float_anywhere_among_many_fractions_makes_all_floats(what, place):
    tenth = Fraction(1, 10)
    buyers, prices = [{tenth: Fraction(1)} for _ in range(1_100)], [tenth] * 1_100
    if what == "price":
        prices[place] = 0.1  # just above the value, and it must still sell
    else:
        buyers[place] = {0.1: Fraction(1)} if what == "value" else {tenth: 1.0}
    found = kspm.expected_revenue(kspm.Market(buyers), 1_100, enumerate(prices))
    assert type(found) is float
    assert float_agrees(found, 110)


@pytest.mark.parametrize("dtype", ["float64", "float32", "Float32", "float16", "object", "str"])
def test_a_frames_column_stands_for_its_decimals(dtype):
    import pandas as pd  # slow to load

    frame = pd.DataFrame({"buyer": ["a", "b"], "value": pd.Series([0.1, 24.9]).astype(dtype)})
    assert list(kspm.read_market(frame)) == [{0.1: 1}, {24.9: 1}]


def test_a_list_of_float32_rows_stands_for_its_decimals():
    built = kspm.Market.from_arrays([np.float32([0.1, 24.95])], [np.float32([0.3, 0.7])])
    assert list(built[0]) == [0.1, 24.95]


def test_samples_in_the_standard_librarys_arrays_and_ranges():
    built = kspm.Market.from_samples([array.array("H", [3, 1, 3, 3]), range(2, 4)], known=True)
    assert_right(built, instance(1, "1: 1/4, 3: 3/4", "2: 1/2, 3: 1/2"), Fraction)


@given(
    typed_markets(),
    st.sampled_from([float, Fraction]),
    st.sampled_from(list(OFFER_CONTAINERS)),
    units_types,
    st.randoms(use_true_random=True),
)
def test_offers_of_any_numbers_in_any_container(typed, number, container, index_type, random):
    """A price that is one of the buyer's values sells, whatever type either has."""
    (buyers, K), price_type, _ = typed
    order = random.sample(range(len(buyers)), len(buyers))
    offers = [(i, random.choice(list(buyers[i]))) for i in order]
    given = [(index_type(i), written_as(price_type, price)) for i, price in offers]
    built, right = kspm.Market(in_type(number, buyers)), spm_revenue(buyers, K, offers)
    found = kspm.expected_revenue(built, index_type(K), OFFER_CONTAINERS[container](given))
    is_exact = number_for(number, price_type) is Fraction
    assert type(found) is (Fraction if is_exact else float)
    assert found == right if is_exact else float_agrees(found, right)
    better = kspm.improve(built, index_type(K), OFFER_CONTAINERS[container](given))
    assert better.revenue >= found or float_agrees(better.revenue, found)


@pytest.mark.parametrize("kind", [np.int8, np.uint8])
def test_units_at_the_end_of_their_type(kind):
    K = np.iinfo(kind).max
    market = Instance(instance(1, "1: 1/2, 3: 1/2").buyers * 2 * K, K)
    assert_right(kspm.Market(in_type(float, market.buyers)), market, float, units=kind(K))
    assert_right(kspm.Market(market.buyers), market, Fraction, ["design"], units=kind(K))


@pytest.mark.parametrize("kind", [*INTEGERS, lambda K: enum.IntEnum("Stock", {"ALL": K}).ALL])
def test_the_guarantee_of_any_integer(kind):
    most = np.iinfo(kind).max if kind in INTEGERS[1:] else 2**70
    ends = [2**bits + step for bits in (7, 8, 15, 24, 31, 32, 53, 63, 64) for step in (-1, 0, 1)]
    for K in filter(lambda K: K <= most, [*range(1, 200), *ends]):
        guarantee_is_c(kspm, kind(K))
