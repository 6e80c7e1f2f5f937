"""The regression checks' own machinery. tests/release runs them on edits to kspm."""

import ast
import re
from collections import Counter

import pytest

import kspm
from proofs_tests.examples.model import instance
from proofs_tests.regression import reach, source, thresholds, trying
from proofs_tests.regression.swarm import scenarios
from proofs_tests.regression.test_sizes import AXES, with_size
from proofs_tests.regression.test_swarm import TIERS
from tests.running import ROOT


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


@pytest.mark.parametrize(("copies", "digits"), [(1, [1, 0]), (1_500, [0])])
def test_the_market_at_hand_is_in_fractions_only_where_that_is_quick(copies, digits):
    market = instance(copies, *["0: 19/20, 1: 1/20"] * 2 * copies)
    assert [scenario.digits for scenario in trying.scenarios_for(market)] == digits
