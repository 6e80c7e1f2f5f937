"""The schedule's recipes are valid markets of their size, and its transforms do what they say."""

from random import Random

import pytest

from proofs_tests.examples.model import distinct_objects, kinds_of
from proofs_tests.guard.schedule import ROWS, ROWS_FOR_CLAIMS
from proofs_tests.markets.corpus import HARDEST_SEEDS
from proofs_tests.markets.enlarging import HIDING, PADDING
from proofs_tests.markets.mutations import mutated
from proofs_tests.markets.printing import as_code
from proofs_tests.markets.recipe import Recipe, Size, generators  # noqa: F401  (for eval)
from proofs_tests.markets.rows import shape
from proofs_tests.markets.sizes import Span, size_of, span_of
from proofs_tests.markets.transforms import TRANSFORMS
from proofs_tests.oracles.crowds import auction_revenue, lp_value
from proofs_tests.regression import families
from tests.algorithms.known import is_regular
from tests.searching import pasted

EVERY_ROW = [*ROWS, *ROWS_FOR_CLAIMS, *dict.fromkeys(row for row, _ in families.ROWS)]
(FAMILIES,) = (row for row in ROWS if row.name == "the families")


def assert_valid(market):
    for buyer in distinct_objects(market.buyers):
        assert sum(buyer.values()) == 1
        assert min(*buyer, *buyer.values()) >= 0


@pytest.mark.parametrize("row", EVERY_ROW, ids=lambda row: f"{row.name} by {row.axis}")
def test_a_case_is_valid_and_is_rebuilt_from_its_description_and_its_code(row, seed):
    size = 13 if row.is_dense else min(row.counts)
    for turn, recipe in enumerate(row.recipes(size, 6, Random(seed))):
        recipe, market = recipe.within(30)
        assert_valid(market)
        assert span_of(market).suits_floats
        assert eval(str(recipe)) == recipe
        assert turn or pasted(as_code(market)) == recipe.market() == market
        if row in ROWS and not row.is_small:
            assert getattr(size_of(market), row.axis) <= size


def test_every_generator_and_transform_is_scheduled():
    names = {name for row in EVERY_ROW for group in row.groups for name in group}
    entries = [entry for row in EVERY_ROW for own in row.transforms for entry in own]
    assert names == generators().keys()
    assert set(" ".join(entries).split()) == TRANSFORMS.keys()


def test_the_families_reach_across_scales():
    """The seed is fixed, since some draws of so few would miss an extreme by chance."""
    random = Random(0)
    recipes = [*FAMILIES.recipes(10, 200, random), *FAMILIES.recipes(330, 13, random)]
    markets = [recipe.market() for recipe in recipes]
    markets += [mutated(random, market) for market in markets[:200]]
    span = Span()
    for market in markets:
        assert_valid(market)
        span = span.joined(span_of(market))
    assert span.lowest_value < 1e-6 < 1e9 < span.highest_value
    assert span.lowest_chance <= 1e-6
    assert (span.buyers >= 300, span.units >= 36) == (True, True)
    assert any(0 in buyer.values() for market in markets for buyer in market.buyers)


@pytest.mark.parametrize("hard", HARDEST_SEEDS)
def test_hiding_and_padding_keep_a_market_as_hard(hard):
    for name in [*HIDING, *PADDING]:
        market = Recipe(hard, (name,), shape(50, m=50), 0).market()
        assert lp_value(*market, float) == pytest.approx(lp_value(*HARDEST_SEEDS[hard]), rel=1e-2)


def test_restrictions_reach_their_class(seed):
    for recipe in FAMILIES.recipes(10, 39, Random(seed)):
        market = recipe.market()

        def made(*names, recipe=recipe):
            return recipe._replace(transforms=(*recipe.transforms, *names)).market()

        regular, both = made("made_regular"), made("with_one_unit", "made_alike", "made_regular")
        assert all(map(is_regular, [*kinds_of(regular), both.buyers[0]]))
        assert auction_revenue(*regular) == auction_revenue(*market)
        assert (len(kinds_of(both)), both.K) == (1, 1)
        assert_valid(both)


@pytest.mark.parametrize("row", [row for row in ROWS if row.is_dense], ids=lambda row: row.axis)
def test_each_small_size_is_met_exactly(row, seed):
    random = Random(seed)
    for size in range(2, 65):
        markets = [recipe.market() for recipe in row.recipes(size, row.counts[size], random)]
        assert {getattr(size_of(market), row.axis) for market in markets} == {size}
