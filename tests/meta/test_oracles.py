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
from proofs_tests.oracles.policies import spm_revenue
from proofs_tests.oracles.posted_prices import revenue_by_profiles
from proofs_tests.oracles.revenue import residue, revenue, revenue_modulo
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
def test_the_fast_oracles_agree_with_enumeration(case):
    market, offers = case
    lp, auction = lp_by_knapsack(*market), optimal_auction(*market)
    earned = revenue_by_profiles(*market, offers)
    for fast, expected, arguments in [
        (crowds.lp_value, lp, market),
        (crowds.auction_revenue, auction, market),
        (spm_revenue, earned, (*market, offers)),
    ]:
        assert fast(*arguments, Fraction) == expected
        assert float_agrees(fast(*arguments, float), expected)
    table, K = Table.of(market.buyers), market.K
    asked = table.answers_to(in_arrays(offers))
    assert revenue(asked, K) == earned
    assert float_agrees(revenue(asked.in_floats(), K), earned)
    assert revenue_modulo(asked, K) == residue(earned)
    assert recursions.auction_revenue(table, K) == auction
    assert recursions.lagrangian(table, K, crowds.marginal_price(*market)) == lp


def test_oracles_for_long_runs_agree_with_fractions():
    market = instance(7, *["0: 9/10, 2: 1/20, 3: 1/20"] * 70, "1: 1", *["0: 1/2, 2: 1/2"] * 9)
    offers = [(i, Fraction(2 + (i < 30))) for i in range(80)]
    exact = kspm.expected_revenue(kspm.Market(market.buyers), 7, offers)
    shared = Instance([market.buyers[0]] * 70 + [market.buyers[70]] + market.buyers[71:], 7)
    assert spm_revenue(*shared, offers) == exact
    assert float_agrees(spm_revenue(*shared, offers, float), exact)
    best = kspm.optimal_revenue(kspm.Market(market.buyers), 7)
    assert float_agrees(crowds.auction_revenue(*shared, float), best)
    crowd = Instance(shared.buyers[:1] * 400, 7)  # which is taken one level at a time
    best = kspm.optimal_revenue(kspm.Market(crowd.buyers), 7)
    assert crowds.auction_revenue(*crowd) == best
    assert float_agrees(crowds.auction_revenue(*crowd, float), best)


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


@pytest.mark.parametrize("K", [1, 40, 330])
def test_blocks_agree_with_the_plain_recursion_on_hundreds_of_unlike_buyers(K, seed):
    buyers = unlike_buyers(Random(seed), 400, 1, 3).buyers
    table, offers = Table.of(buyers), [(i, max(buyer)) for i, buyer in enumerate(buyers)]
    asked = table.answers_to(in_arrays(offers)).in_floats()
    assert float_agrees(revenue(asked, K), spm_revenue(buyers, K, offers))
    found = recursions.auction_revenue(table.in_floats, K)
    assert float_agrees(found, crowds.auction_revenue(buyers, K, float))
