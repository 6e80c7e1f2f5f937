"""The regression checks' own machinery. tests/release runs them on edits to kspm."""

import ast
import re

import pytest

import kspm
from proofs_tests.examples.model import instance
from proofs_tests.regression import calls, checking, coverage, source, thresholds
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
    cases = [one for work, n, _ in TIERS for one in calls.drawn(str(work), 4 * n, work, work / 5)]
    features = [{*recipe.transforms, *own.features} for recipe, own in cases]
    pairs = {(a, b) for own in features for a in own for b in own}
    assert len(pairs) == len(set(calls.FEATURES)) ** 2
    for axis, digits in ("buyers", 6), ("values", 5), ("units", 5):
        found = {len(str(getattr(recipe.size, axis))) for recipe, _ in cases}
        assert found >= set(range(1, digits + 1))


@pytest.mark.parametrize("digits", [0, 1])
@pytest.mark.parametrize("axis", AXES)
def test_a_stated_size_is_the_markets_own(axis, digits):
    for size in 7, 64:
        table, units = with_size(axis, size, "0", digits=digits)[0].table()
        longest = max(len(table.buyer(i)) for i in range(len(table)))
        assert {"buyers": len(table), "values": longest, "units": units}[axis] == size
        assert units < len(table)


def test_tiny_thresholds_leave_the_real_kspm_alone():
    with thresholds.with_tiny_thresholds(1) as tiny:
        assert tiny.read_market is not kspm.read_market
        assert tiny.design(tiny.Market([{2: 1}]), 1).revenue == 2
    assert __import__("kspm") is kspm


@pytest.mark.parametrize(
    ("code", "size"),
    [("1 << 12", 4096), ("1e5", 10**5), ("3", None), ("1e-9", None), ("'a' * 9", None)],
)
def test_what_counts_as_a_size(code, size):
    assert source.size_in(ast.parse(code, mode="eval").body) == size


def test_a_line_is_noted_only_when_it_runs():
    first = next(line for line in coverage.lines() if line.startswith("kspm/bound.py"))
    before = set(coverage.REACHED)
    coverage.REACHED.clear()
    with coverage.noting():
        kspm.guarantee(1)
    noted = set(coverage.REACHED)
    kspm.guarantee(1000)
    assert first in noted == coverage.REACHED
    assert noted < {line for line in coverage.lines() if line.startswith("kspm/bound.py")}
    coverage.REACHED |= before


@pytest.mark.parametrize(("copies", "digits"), [(1, [1, 0]), (1_500, [0])])
def test_the_market_at_hand_is_in_fractions_only_where_that_is_quick(copies, digits):
    market = instance(copies, *["0: 19/20, 1: 1/20"] * 2 * copies)
    assert [table.is_exact for table in checking.tables_for(market)] == digits
