"""The regression checks' own machinery. tests/release runs them on edits to kspm."""

import ast
import re
from collections import Counter
from random import Random

import pytest

import kspm
from proofs_tests.examples.model import instance
from proofs_tests.guard.counterexample import Refuted
from proofs_tests.guard.properties.outcomes import Failure
from proofs_tests.guard.runner.smaller import simpler
from proofs_tests.regression import reach, sessions, source, thresholds, trying
from proofs_tests.regression.swarm import scenarios
from proofs_tests.regression.test_sizes import AXES, with_size
from proofs_tests.regression.test_swarm import TIERS
from tests.running import ROOT
from tests.searching import pasted


def test_each_file_that_checks_kspm_declares_what_a_failure_means():
    for path in ROOT.glob("proofs_tests/part*/test_*.py"):
        text = path.read_text(encoding="utf-8")
        if re.search(r"^import kspm|^from kspm|examples(\.| import .*)lottery", text, re.MULTILINE):
            assert "pytest.mark.contract" in text, path
    for folder in "proofs_tests/regression", "tests/core", "tests/command":
        for path in ROOT.glob(f"{folder}/test_*.py"):
            text = path.read_text(encoding="utf-8")
            assert re.search(r"pytest\.mark\.(promise|contract)", text), path
            assert ("pytest.mark.regression" in text) == ("regression" in folder), path


def test_the_swarm_meets_each_pair_of_features_and_each_order_of_magnitude():
    drawn = [
        c for work, count, _ in TIERS for c in scenarios.drawn(str(work), 4 * count, work, work / 5)
    ]
    pairs = Counter(
        (a, b) for scenario in drawn for a in scenario.features for b in scenario.features
    )
    assert len(pairs) == len(set(scenarios.FEATURES)) ** 2
    for axis, digits in ("buyers", 6), ("values", 5), ("units", 5):
        assert {len(str(getattr(scenario, axis))) for scenario in drawn} >= set(
            range(1, digits + 1)
        )


@pytest.mark.parametrize("digits", [0, 1])
@pytest.mark.parametrize("axis", AXES)
def test_a_stated_size_is_the_markets_own(axis, digits):
    for size in 7, 64:
        scenario = with_size(axis, size, "0", digits=digits)
        table = scenario.table()
        longest = max(len(table.buyer(i)) for i in range(len(table)))
        assert {"buyers": len(table), "values": longest, "units": scenario.units}[axis] == size
        assert scenario.units < len(table)


def test_tiny_thresholds_keep_their_order_and_leave_the_real_kspm_alone():
    with thresholds.with_tiny_thresholds(1) as tiny:
        assert (tiny.lp.BUYERS_PER_BATCH, tiny.menu.ENTRIES_PER_BATCH) == (12, 15)
        assert tiny.local_search.MOST_BUYERS_FOR_SWAPS == 30
    assert __import__("kspm") is kspm
    assert kspm.lp.BUYERS_PER_BATCH == 4096


def test_each_threshold_that_is_meant_to_matter_exists():
    for label in thresholds.MEANT_TO_MATTER:
        file, name = label.split(": ")
        assert f"\n{name} = " in (ROOT / file).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("code", "size"),
    [("1 << 12", 4096), ("1e5", 10**5), ("3", None), ("1e-9", None), ("'a' * 9", None)],
)
def test_what_counts_as_a_size(code, size):
    assert source.size_in(ast.parse(code, mode="eval").body) == size


def test_a_line_is_noted_only_when_it_runs():
    first = next(line for line in reach.lines() if line.startswith("kspm/bound.py"))
    before = set(reach.REACHED)
    reach.REACHED.clear()
    with reach.noting():
        kspm.guarantee(1)
    noted = set(reach.REACHED)
    kspm.guarantee(1000)
    assert first in noted == reach.REACHED
    assert noted < {line for line in reach.lines() if line.startswith("kspm/bound.py")}
    reach.REACHED |= before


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


@pytest.mark.parametrize(("copies", "digits"), [(1, [1, 0]), (1_500, [0])])
def test_the_market_at_hand_is_in_fractions_only_where_that_is_quick(copies, digits):
    market = instance(copies, *["0: 19/20, 1: 1/20"] * 2 * copies)
    assert [scenario.digits for scenario in trying.scenarios_for(market)] == digits
