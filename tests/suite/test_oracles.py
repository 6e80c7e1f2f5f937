"""The oracles agree with each other, and share no code with what they check."""

import ast
from fractions import Fraction
from importlib.util import find_spec
from pathlib import Path

import pytest
from hypothesis import given

from proofs_tests.examples import strategies
from proofs_tests.harness.numbers.tolerances import float_agrees
from proofs_tests.oracles import crowds
from proofs_tests.oracles.auction import optimal_auction
from proofs_tests.oracles.lp import lp_by_knapsack
from proofs_tests.oracles.posted_prices import revenue_by_profiles
from tests.running import ROOT

ORACLES = sorted(path.stem for path in (ROOT / "proofs_tests/oracles").glob("[a-z]*.py"))


def packages_used(module, seen):
    seen.add(module)
    for node in ast.walk(ast.parse(Path(find_spec(module).origin).read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            is_from = isinstance(node, ast.ImportFrom)
            for name in [node.module] if is_from else [alias.name for alias in node.names]:
                yield name.partition(".")[0]
                if name.startswith("proofs_tests") and name not in seen:
                    yield from packages_used(name, seen)


@pytest.mark.parametrize("oracle", ORACLES)
def test_no_oracle_imports_kspm(oracle):
    assert "kspm" not in packages_used(f"proofs_tests.oracles.{oracle}", set())


def test_an_indirect_import_would_show():
    assert "kspm" in packages_used("proofs_tests.guard.test_corpus", set())


@given(strategies.markets_with_offers())
def test_oracles_for_crowds_agree_with_enumeration(case):
    market, offers = case
    for quick, expected, arguments in [
        (crowds.lp_value, lp_by_knapsack(*market), market),
        (crowds.auction_revenue, optimal_auction(*market), market),
        (crowds.spm_revenue, revenue_by_profiles(*market, offers), (*market, offers)),
    ]:
        assert quick(*arguments, Fraction) == expected
        assert float_agrees(quick(*arguments, float), expected)
