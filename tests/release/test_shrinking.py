"""The engine's shrinker on the tables of the regression checks."""

from random import Random

import pytest

import kspm
from proofs_tests.guard.counterexample import Refuted
from proofs_tests.guard.properties.outcomes import Failure
from proofs_tests.guard.runner.smaller import simpler
from proofs_tests.regression import sessions, trying
from proofs_tests.regression.swarm import scenarios
from proofs_tests.regression.test_sizes import with_size
from tests.searching import pasted


def failing_if(is_faulty, monkeypatch, scenario):
    """The counterexample, where `optimal_revenue` is wrong on those markets."""
    right = kspm.optimal_revenue
    monkeypatch.setattr(kspm, "optimal_revenue", lambda m, K: right(m, K) * (1 + is_faulty(m)))
    monkeypatch.setattr(trying, "FOUND", [])
    with pytest.raises(Refuted) as caught:
        trying.try_scenarios([scenario._replace(call="optimal_revenue", budget=0)])
    return caught.value.counterexample


@pytest.mark.parametrize("digits", [0, 1])
def test_a_failing_table_is_shrunk_to_the_size_of_its_fault(digits, monkeypatch):
    scenario = with_size("values", 300, "0", digits=digits)
    found = failing_if(lambda m: any(len(one) > 16 for one in m), monkeypatch, scenario)
    market = pasted(found["market"])
    assert ([len(buyer) for buyer in market.buyers], market.K) == ([17], 1)
    assert ("Fraction" in found["market"]) == bool(digits)


def test_unlike_buyers_are_cut_down_to_the_size_of_a_fault(monkeypatch):
    found = failing_if(lambda m: len(m) > 14, monkeypatch, with_size("buyers", 900, "0"))
    assert len(pasted(found["market"]).buyers) == 15


def test_a_table_too_large_to_shrink_is_shown_by_its_scenario(monkeypatch):
    found = failing_if(
        lambda m: len(m) > 14, monkeypatch, with_size("values", 30_000, "0")._replace(buyers=15)
    )
    names = {}
    exec(found["market"], names)
    assert (len(names["buyers"]), found["origin"]) == (15, "")


@pytest.mark.parametrize("feature", ["float32", "counted", "mistakes"])
def test_no_market_that_the_shrinker_may_try_accuses_kspm(feature):
    for scenario in scenarios.drawn(feature, 4, 1_500):
        scenario = scenario._replace(digits=0, features=(*scenario.features, feature))
        market = sessions._as_instance(scenario.table(), scenario.units)
        for other in Random(0).choices(list(simpler(market, True)), k=12):
            assert not isinstance(sessions.keeps_its_promises(other, scenario), Failure)
