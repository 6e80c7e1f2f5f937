"""Hypothesis strategies, all in exact Fractions. Sizes keep every profile enumerable."""

from fractions import Fraction
from functools import cache
from typing import Any

from hypothesis import strategies as st

from proofs_tests.examples.auctions import RankedAuction, Ranking
from proofs_tests.examples.markets import tight
from proofs_tests.examples.model import Buyer, Instance, Offers, support
from proofs_tests.examples.sequences import Prices


# Hypothesis validates each new strategy, so none is made again for every draw.
@cache
def ratios(low: int, high: int, denominator: int) -> st.SearchStrategy[Fraction]:
    """Returns a strategy for low/denominator to high/denominator."""
    return st.integers(low, high).map(lambda numerator: Fraction(numerator, denominator))


# Coarse grids make ties; fine ones, with coprime denominators, put the data in general position.
amounts = ratios(0, 6, 1) | ratios(0, 1000, 37)
positive_amounts = ratios(1, 6, 1) | ratios(1, 1000, 37)
chances = ratios(0, 6, 6) | ratios(0, 101, 101)
positive_chances = ratios(1, 6, 6) | ratios(1, 101, 101)
stocks = st.integers(1, 4)
chance_lists = st.lists(chances, max_size=7)
priced_chances = st.lists(st.tuples(positive_amounts, positive_chances), min_size=2, max_size=6)
small_shifts = st.lists(ratios(-(10**6), 10**6, 10**8), min_size=6, max_size=6)


@cache
def _one_of(*choices: int) -> st.SearchStrategy[int]:
    return st.sampled_from(choices)


@cache
def _lists(items: st.SearchStrategy[Any], size: int, unique: bool) -> st.SearchStrategy[list[Any]]:
    return st.lists(items, min_size=size, max_size=size, unique=unique)


@cache
@st.composite
def distributions(draw: st.DrawFn, size: int) -> list[Fraction]:
    weights = draw(_lists(_one_of(1, 2, 3, 0, 5, 17, 60), size, False))
    weights = weights if any(weights) else [1] * size
    return [Fraction(weight, sum(weights)) for weight in weights]


@cache
@st.composite
def buyers(draw: st.DrawFn, most_values: int = 3) -> Buyer:
    size = draw(_one_of(2, 1, *range(2, most_values + 1), most_values))
    values = draw(_lists(amounts, size, True))
    return dict(zip(values, draw(distributions(size)), strict=True))


@st.composite
def rarely_rich_buyers(draw: st.DrawFn, most_zeros: int) -> Buyer:
    odds = 10 ** draw(st.integers(2, most_zeros))
    usual, jackpot = draw(ratios(0, 6, 1)), odds * draw(ratios(1, 12, 2))
    return {usual: 1 - Fraction(1, odds), jackpot: Fraction(1, odds)}


@cache
@st.composite
def _mixed_markets(draw: st.DrawFn, kinds: st.SearchStrategy[Buyer], most: int) -> Instance:
    crowd: list[Buyer] = []
    for _ in range(draw(_one_of(1, *range(2, most + 1), most))):
        is_copy = crowd and draw(st.integers(0, 4)) == 4
        crowd.append(draw(st.sampled_from(crowd) if is_copy else kinds))
    return Instance(crowd, draw(_one_of(1, 1, 1, 2, 2, 3, len(crowd) + 1)))


@st.composite
def _near_tight_markets(draw: st.DrawFn) -> Instance:
    n = draw(st.integers(3, 6))
    return tight(n, draw(st.integers(1, 2)), Fraction(1, draw(st.integers(2, 1000))))


@cache
def _families(most_zeros: int) -> list[st.SearchStrategy[Instance]]:
    return [
        _mixed_markets(buyers(), 4),
        _mixed_markets(buyers(), 3),
        _mixed_markets(buyers(5), 2),
        _mixed_markets(buyers() | rarely_rich_buyers(most_zeros), 4),
        _near_tight_markets(),
    ]


@cache
@st.composite
def markets(draw: st.DrawFn, most_zeros: int = 12) -> Instance:
    """Draws a small market, in which no value has a probability below 10^-most_zeros."""
    return draw(_families(most_zeros)[draw(_one_of(0, 0, 1, 2, 3, 3, 4))])


# HiGHS's tolerances are absolute, so it is no oracle for probabilities far below these.
solver_markets = markets(most_zeros=4)


@st.composite
def markets_with_offers(draw: st.DrawFn) -> tuple[Instance, Offers]:
    """Draws a market, and offers to some of its buyers, in any order and at any prices."""
    market = draw(markets())
    order = draw(st.permutations(range(len(market.buyers))))
    order = order[draw(st.integers(0, 1)) :][:4]

    def price(buyer: Buyer) -> Fraction:
        return draw(amounts if draw(_one_of(0, 1)) else st.sampled_from(list(buyer)))

    return market, [(i, price(market.buyers[i])) for i in order]


@st.composite
def price_sequences(draw: st.DrawFn, within_stock: bool = False) -> Prices:
    """Draws z(1) ≥ … ≥ z(n) > 0 and u > 0; if `within_stock`, with Σ u ≤ K, often equal."""
    pairs = draw(priced_chances)
    K, u = draw(st.integers(1, 3)), [chance for _, chance in pairs]
    if within_stock and sum(u) > K:
        u = [chance * K / sum(u) for chance in u]
    return Prices(sorted((price for price, _ in pairs), reverse=True), u, K)


@st.composite
def auctions(draw: st.DrawFn) -> RankedAuction:
    market = draw(_mixed_markets(buyers(), 3))
    rankings = []
    for _ in range(draw(st.integers(1, 3))):
        scores = [
            dict(zip(values, sorted(draw(st.integers(0, 4)) for _ in values), strict=True))
            for values in map(support, market.buyers)
        ]
        rankings.append(Ranking(scores, draw(ratios(0, 3, 3))))
    return RankedAuction(market, rankings)


PARTS = 16  # chances in sixteenths are exact in every float type


@cache
@st.composite
def buyers_with(draw: st.DrawFn, values: st.SearchStrategy[Fraction], parts: int = PARTS) -> Buyer:
    own = draw(st.lists(values, min_size=1, max_size=4, unique=True))
    size = len(own) - 1
    cuts = draw(st.lists(st.integers(1, parts - 1), min_size=size, max_size=size, unique=True))
    ends = [0, *sorted(cuts), parts]
    return {value: Fraction(ends[j + 1] - ends[j], parts) for j, value in enumerate(own)}


@cache
@st.composite
def markets_with(
    draw: st.DrawFn, values: st.SearchStrategy[Fraction], parts: int = PARTS
) -> Instance:
    """Draws a few kinds of buyer, some of them twice, and usually fewer units than buyers."""
    kinds = draw(st.lists(buyers_with(values, parts), min_size=1, max_size=4))
    buyers = kinds + kinds[: draw(st.integers(0, 2))]
    return Instance(buyers, draw(st.sampled_from([1, 2, 3, len(buyers) + 1])))


whole_values = st.integers(0, 120).map(Fraction)  # they fit every integer type
decimal_values = st.integers(0, 999).map(lambda tenths: Fraction(tenths, 10))  # float16 prints them
