"""The oracles agree with each other, and share no code with what they check."""

import ast
from fractions import Fraction
from importlib.util import find_spec
from pathlib import Path
from random import Random

import numpy as np
import pytest
from hypothesis import given

import kspm
from proofs_tests.examples import strategies
from proofs_tests.examples.inputs import LANDMARKS
from proofs_tests.examples.model import Instance, instance, support
from proofs_tests.markets.large_families import unlike_buyers
from proofs_tests.oracles import crowds, recursions
from proofs_tests.oracles.auction import optimal_auction
from proofs_tests.oracles.lp import lp_by_knapsack
from proofs_tests.oracles.posted_prices import revenue_by_profiles
from proofs_tests.oracles.tables import Sequential, Table
from proofs_tests.tolerances import float_agrees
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
    assert "kspm" in packages_used("proofs_tests.regression.test_families", set())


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


def test_oracles_for_long_runs_agree_with_fractions():
    market = instance(7, *["0: 9/10, 2: 1/20, 3: 1/20"] * 70, "1: 1", *["0: 1/2, 2: 1/2"] * 9)
    offers = [(i, Fraction(2 + (i < 30))) for i in range(80)]
    exact = kspm.expected_revenue(kspm.Market(market.buyers), 7, offers)
    shared = Instance([market.buyers[0]] * 70 + [market.buyers[70]] + market.buyers[71:], 7)
    assert crowds.spm_revenue(*shared, offers) == exact
    assert float_agrees(crowds.spm_revenue(*shared, offers, float), exact)
    best = kspm.optimal_revenue(kspm.Market(market.buyers), 7)
    assert float_agrees(crowds.auction_revenue(*shared, float), best)


@pytest.mark.parametrize("market", LANDMARKS[:4] + LANDMARKS[7:], ids=repr)
def test_the_best_change_is_found_by_trying_all(market):
    offers = [(i, support(buyer)[0]) for i, buyer in enumerate(market.buyers)][:-1]
    changed = [
        revenue_by_profiles(*market, list({**dict(offers), i: price}.items()))
        for i, buyer in enumerate(market.buyers)
        for price in [*buyer, max(buyer) + 1]
    ]
    gain = max(changed) - revenue_by_profiles(*market, offers)
    found, _ = recursions.best_change(Table.of(market.buyers), market.K, in_arrays(offers))
    assert found == pytest.approx(gain)


def in_arrays(offers):
    buyers, prices = np.array(offers, object).reshape(-1, 2).T
    return Sequential(buyers.astype(int), prices)


@given(strategies.markets_with_offers())
def test_the_recursions_agree_with_enumeration(case):
    (buyers, K), offers = case
    table, right = Table.of(buyers), revenue_by_profiles(buyers, K, offers)
    asked = table.answers_to(in_arrays(offers))
    assert recursions.revenue(asked, K) == right
    assert float_agrees(recursions.revenue(asked.in_floats(), K), right)
    assert recursions.revenue_modulo(asked, K) == recursions.residue(Fraction(right))
    assert recursions.auction_revenue(table, K) == optimal_auction(buyers, K)
    tau = crowds.marginal_price(buyers, K)
    assert recursions.lagrangian(table, K, tau) == lp_by_knapsack(buyers, K)


@pytest.mark.parametrize("K", [1, 40, 330])
def test_the_recursions_agree_with_the_plain_ones_on_hundreds_of_unlike_buyers(K, seed):
    buyers = unlike_buyers(Random(seed), 400, 1, 3).buyers
    table, offers = Table.of(buyers), [(i, max(buyer)) for i, buyer in enumerate(buyers)]
    found = recursions.revenue(table.answers_to(in_arrays(offers)).in_floats(), K)
    assert float_agrees(found, crowds.spm_revenue(buyers, K, offers, float))
    found = recursions.auction_revenue(table.in_floats, K)
    assert float_agrees(found, crowds.auction_revenue(buyers, K, float))
