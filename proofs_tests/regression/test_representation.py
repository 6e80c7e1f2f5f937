"""Representation does not matter: every form that the API takes gives the same answer."""

import array
import enum
from collections import OrderedDict, defaultdict, deque
from decimal import Decimal
from fractions import Fraction
from types import MappingProxyType

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import kspm
from proofs_tests.examples.model import Instance, instance
from proofs_tests.harness.numbers.tolerances import float_agrees
from proofs_tests.oracles.crowds import spm_revenue
from proofs_tests.regression.promises import guarantee_is_c
from proofs_tests.regression.right import (
    PARTS,
    QUICK_FUNCTIONS,
    assert_right,
    decimal_values,
    in_type,
    markets_with,
    part_of_the_examples,
    whole_values,
)

pytestmark = [pytest.mark.regression, pytest.mark.promise]

INTEGERS = [int, np.int8, np.uint8, np.int16, np.uint16, np.int32, np.uint32, np.int64, np.uint64]
FLOATS = [float, np.float64, np.float32, np.float16, np.longdouble]


def with_numpy_parts(number):
    return Fraction(np.int16(number.numerator), np.int16(number.denominator))


EXACT = [Fraction, Decimal, with_numpy_parts]


def written_as(kind, number):
    if kind is Decimal:
        return Decimal(number.numerator) / number.denominator
    return kind(number if kind in EXACT else float(number) if kind in FLOATS else int(number))


def refilled(container, contents):
    """A generator that hands over one container again and again."""
    for one in contents:
        container.clear()
        container.update(one) if isinstance(container, dict) else container.extend(one)
        yield container


def spaced_out(matrix):
    wide = np.zeros((2 * len(matrix), 3 * matrix.shape[1]), matrix.dtype)
    wide[::2, 1::3] = matrix
    return wide[::2, 1::3]


def read_only(matrix):
    return np.broadcast_to(matrix, matrix.shape)


BUYER_CONTAINERS = {
    "list": list,
    "tuple": tuple,
    "iterator": iter,
    "one dict, refilled": lambda buyers: refilled({}, buyers),
    "mapping": lambda buyers: {f"b{-i}": buyer for i, buyer in enumerate(buyers)},
    "other mappings": lambda buyers: [
        [OrderedDict, MappingProxyType, lambda own: defaultdict(int, own)][i % 3](buyer)
        for i, buyer in enumerate(buyers)
    ],
    "object array": lambda buyers: np.fromiter(buyers, object),
}
LAYOUTS = {
    "by row": np.ascontiguousarray,
    "by column": np.asfortranarray,
    "a strided view": spaced_out,
    "a reversed view": lambda matrix: matrix[::-1, ::-1].copy()[::-1, ::-1],
    "read-only": read_only,
    "the other byte order": lambda matrix: matrix.astype(matrix.dtype.newbyteorder()),
    "masked, with no mask": np.ma.array,
    "nested lists": lambda matrix: list(map(list, matrix)),
    "a tuple of rows": tuple,
}
SAMPLE_CONTAINERS = {
    "lists": list,
    "tuples": lambda samples: tuple(map(tuple, samples)),
    "iterators": lambda samples: map(iter, samples),
    "deques": lambda samples: list(map(deque, samples)),
    "one list, refilled": lambda samples: refilled([], samples),
    "one deque, refilled": lambda samples: refilled(deque(), samples),
    "arrays": lambda samples: list(map(np.array, samples)),
    "one matrix": np.array,
    "a matrix by column": lambda samples: np.asfortranarray(np.array(samples)),
    "strided arrays": lambda samples: list(spaced_out(np.array(samples))),
}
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


def one_market(by_form):
    """Every form is tried on every example, since building is cheap beside the oracles."""
    first, *_ = by_form.values()
    for name, built in by_form.items():
        assert (built.exact, list(built)) == (first.exact, list(first)), name
    return first


units_types = st.sampled_from(INTEGERS)


@part_of_the_examples(1 / 2)
@given(typed_markets(), units_types, st.data())
def test_dicts_of_any_numbers_in_any_container(typed, units_type, data):
    """One buyer may have types of its own."""
    market, value_type, chance_type = typed
    types = [(value_type, chance_type)] * len(market.buyers)
    odd = data.draw(st.sampled_from([Fraction, Fraction, Decimal, float]))
    types[data.draw(st.integers(0, len(types) - 1))] = odd, odd
    buyers = [
        {written_as(of_value, v): written_as(of_chance, p) for v, p in buyer.items()}
        for buyer, (of_value, of_chance) in zip(market.buyers, types, strict=True)
    ]
    built = one_market({name: kspm.Market(form(buyers)) for name, form in BUYER_CONTAINERS.items()})
    number = number_for(*(kind for pair in types for kind in pair))
    assert_right(built, market, number, units=units_type(market.K))


@part_of_the_examples(1 / 2)
@given(typed_markets(), st.permutations(list(LAYOUTS)), st.sampled_from([1, 1, 150]))
def test_arrays_of_any_dtype_and_layout(typed, other_layouts, copies):
    """Short rows are padded with a value that is in use, or with 0."""
    market, value_type, chance_type = typed
    rows = [[*buyer.items(), (max(buyer), 0), *[(0, 0)] * 3][:4] for buyer in market.buyers]
    values = np.array([[written_as(value_type, Fraction(v)) for v, _ in row] for row in rows])
    chances = np.array([[written_as(chance_type, Fraction(p)) for _, p in row] for row in rows])
    number = number_for(value_type, chance_type)
    copies = copies if number is float else 1
    values, chances = values.repeat(copies, axis=0), chances.repeat(copies, axis=0)
    built = one_market(
        {
            (own, its): kspm.Market.from_arrays(LAYOUTS[own](values), LAYOUTS[its](chances))
            for own, its in zip(LAYOUTS, other_layouts, strict=True)
        }
    )
    buyers = [buyer for buyer in market.buyers for _ in range(copies)]
    assert_right(built, Instance(buyers, market.K), number, ["Market", "design"])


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


@part_of_the_examples(1 / 2)
@given(typed_markets(), st.randoms(use_true_random=True))
def test_samples_of_any_numbers_in_any_container(typed, random):
    market, kind, _ = typed
    samples = [
        random.sample(
            [written_as(kind, v) for v in b], PARTS, counts=[int(p * PARTS) for p in b.values()]
        )
        for b in market.buyers
    ]
    forms = SAMPLE_CONTAINERS.items()
    built = one_market(
        {name: kspm.Market.from_samples(form(samples), known=True) for name, form in forms}
    )
    assert_right(built, market, number_for(kind), ["Market", "design"])


@pytest.mark.parametrize("place", [0, 1, 777, -1])
@pytest.mark.parametrize("what", ["value", "chance", "price"])
def test_one_float_anywhere_among_many_fractions_makes_all_floats(what, place):
    tenth = Fraction(1, 10)
    buyers, prices = [{tenth: Fraction(1)} for _ in range(1_100)], [tenth] * 1_100
    if what == "price":
        prices[place] = 0.1  # a hair above the value, and it must still sell
    else:
        buyers[place] = {0.1: Fraction(1)} if what == "value" else {tenth: 1.0}
    found = kspm.expected_revenue(kspm.Market(buyers), 1_100, enumerate(prices))
    assert type(found) is float
    assert float_agrees(found, 110)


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


# Laws of one class, which differ only by an argument, a keyword, a shift or their own data.
SIMILAR_LAWS = {
    "argument": lambda j: stats.binom(4, (1 + j) / 8),
    "keyword": lambda j: stats.binom(n=4, p=(1 + j) / 8),
    "shift": lambda j: stats.binom(4, 0.5, loc=j),
    "class": lambda j: [stats.uniform, stats.expon, stats.halfnorm][j](1, 2),
    "scale": lambda j: stats.uniform(scale=1 + j),
    "a hair": lambda j: stats.uniform(0, 1 + j * 1e-9),
    "table": lambda j: stats.rv_discrete(values=([1, 2], [(1 + j) / 8, (7 - j) / 8])),
    "frozen table": lambda j: stats.rv_discrete(values=([1, 2 + j], [0.5, 0.5]))(),
    "histogram": lambda j: stats.rv_histogram(([1 + j, 1], [0, 1, 2]), density=False)(),
    "newer kind": lambda j: stats.Uniform(a=0, b=1 + j),
}


@pytest.mark.parametrize("difference", SIMILAR_LAWS)
def test_similar_distributions_side_by_side(difference):
    """Each keeps its own chances: in a list, and made one by one at the same address."""
    law, turns = SIMILAR_LAWS[difference], [0, 1, 0, 2]
    laws = list(map(law, turns))
    for given_laws in laws, map(law, turns):
        built = kspm.Market.from_distributions(given_laws, points=12)
        assert built[0] == built[2] != built[1]
        for own, buyer in zip(laws, built, strict=True):
            is_discrete = isinstance(getattr(own, "dist", own), stats.rv_discrete)
            above = getattr(own, "sf", None) or own.ccdf
            for value in buyer:
                accepts = sum(p for v, p in buyer.items() if v >= value)
                right = above(value - 0.5 if is_discrete else value)
                assert accepts == pytest.approx(right, abs=1e-12)
