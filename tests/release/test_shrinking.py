"""The regression checks' counterexamples: how far they are shrunk, and that their code works."""

from functools import wraps
from random import Random

import pytest

import kspm
from proofs_tests.harness.counterexamples import Refuted
from proofs_tests.markets.smaller import simpler
from proofs_tests.regression import checking, thresholds
from proofs_tests.regression.calls import Calls, drawn
from proofs_tests.regression.test_sizes import with_size
from tests.running import ROOT
from tests.searching import pasted


def failing_if(is_faulty, monkeypatch, recipe):
    """Returns the counterexample where `optimal_revenue` is wrong on those markets, once its code
    is seen to fail with the fault and to pass without it."""
    right = kspm.optimal_revenue
    with monkeypatch.context() as patch:
        patch.setattr(
            kspm, "optimal_revenue", wraps(right)(lambda m, K: right(m, K) * (1 + is_faulty(m)))
        )
        with pytest.raises(Refuted) as caught:
            checking.check([(recipe, Calls("optimal_revenue"))])
        code = str(caught.value).partition("To reproduce it:")[2]
        with pytest.raises(AssertionError, match=r"expected .*, and got"):
            exec(code, {})
    exec(code, {})
    return caught.value.counterexample


@pytest.mark.parametrize("digits", [0, 1])
def test_a_failing_table_is_shrunk_to_the_size_of_its_fault(digits, monkeypatch):
    recipe, _ = with_size("values", 300, "0", digits=digits)
    found = failing_if(lambda m: any(len(one) > 16 for one in m), monkeypatch, recipe)
    market = pasted(found["market"])
    assert ([len(buyer) for buyer in market.buyers], market.K) == ([17], 1)
    assert ("Fraction" in found["market"]) == bool(digits)


def test_unlike_buyers_are_cut_down_to_the_size_of_a_fault(monkeypatch):
    found = failing_if(lambda m: len(m) > 14, monkeypatch, with_size("buyers", 900, "0")[0])
    assert len(pasted(found["market"]).buyers) == 15


def test_a_table_too_large_to_shrink_is_shown_by_its_recipe(monkeypatch):
    recipe, _ = with_size("values", 30_000, "0")
    recipe = recipe._replace(size=recipe.size._replace(buyers=15))
    assert str(recipe) in failing_if(lambda m: len(m) > 14, monkeypatch, recipe)["market"]


@pytest.mark.parametrize("feature", ["float32", "counted", "mistakes"])
def test_no_market_that_the_shrinker_may_try_accuses_kspm(feature, seed):
    for recipe, calls in drawn(seed, 4, 1_500):
        calls = calls._replace(features=(*calls.features, feature))
        table, units = recipe._replace(digits=0, transforms=(*recipe.transforms, feature)).table()
        candidates = list(simpler(checking._as_instance(table, units), True))
        for other in Random(seed).choices(candidates, k=12):
            own = checking._in_the_type_of(table, other, "float32" in calls.features)
            assert own is None or not checking.fault_in(own, other.K, calls)


def test_tiny_thresholds_keep_their_order():
    with thresholds.with_tiny_thresholds(1) as tiny:
        assert (tiny.results.ROWS_PER_BATCH, tiny.menu.ENTRIES_PER_BATCH) == (12, 15)
        assert tiny.local_search.MOST_BUYERS_FOR_SWAPS == 30


def test_each_threshold_that_is_meant_to_matter_exists():
    for label in thresholds.MEANT_TO_MATTER:
        file, name = label.split(": ")
        assert f"\n{name} = " in (ROOT / file).read_text(encoding="utf-8")
