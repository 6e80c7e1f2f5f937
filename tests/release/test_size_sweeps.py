"""The guard past small markets. tests/release runs whole searches."""

from dataclasses import replace

import pytest

import kspm
from proofs_tests.examples.model import Instance, distinct_objects, instance
from proofs_tests.guard import built_in
from proofs_tests.guard.claims import LP, THEOREM
from proofs_tests.guard.outcomes import Failure
from proofs_tests.guard.plan import FULL, LIGHT
from proofs_tests.guard.schedule import HIDDEN
from proofs_tests.guard.search import rows_for
from proofs_tests.markets.printing import as_code
from proofs_tests.markets.recipe import Recipe
from proofs_tests.markets.rows import shape
from proofs_tests.markets.sizes import Size, size_of
from tests.algorithms import quick, shortcuts, wrong
from tests.searching import MILD, checker, pasted, searched, shrunk

NEAR = replace(HIDDEN, transforms=[["among_idle_buyers"]], search={400: 3, 800: 3})


@pytest.mark.parametrize("name", shortcuts.SHORTCUTS)
def test_a_witness_proves_each_shortcut_wrong(name):
    market = shortcuts.WITNESSES[name]
    assert all(sum(buyer.values()) == 1 for buyer in distinct_objects(market.buyers))
    tester = checker(shortcuts.SHORTCUTS[name], LP)
    assert tester.property(market, tester.setting).kind() == "shortfall"


def test_no_large_market_has_values_that_floats_would_merge():
    recipe = Recipe("near_ties", ("twin_values", "padded_between"), shape(m=400), 0)
    for market, is_apart in (recipe.market(), False), (recipe.within(30)[1], True):
        assert all(len(set(map(float, one))) == len(one) for one in market.buyers) is is_apart
        assert bool(checker(lambda *_: [], is_large=True).test(market)) is is_apart


@pytest.mark.parametrize(
    ("name", "transform", "option"),
    [
        ("looks_at_the_64_dearest_prices", "padded_above", "--max-values=64"),
        ("ignores_a_gain_below_1e_12", "tiny_values", "--max-exponent=12"),
    ],
)
def test_shrinking_finds_where_a_fault_starts(name, transform, option):
    market = Recipe("", (transform,), shape(m=90, exponent=30), 0).transformed(instance(1, "1: 1"))
    text = shrunk(checker(shortcuts.SHORTCUTS[name], LP, is_large=True), market)
    assert option in text
    assert "the built-in algorithm earns:" in text


def test_shrinking_finds_the_number_of_buyers():
    def hasty(buyers, units):
        return quick.repaired(buyers, units) if len(buyers) < 777 else []

    recipe = Recipe("against_lower_price", ("among_cheap_buyers", "scattered"), shape(3000), 0)
    market = pasted(shrunk(checker(hasty, LP, is_large=True), recipe.market()))
    assert len(market.buyers) == 777
    assert len(as_code(market).splitlines()) <= 7


def test_local_search_finds_a_fault_that_no_scheduled_market_shows():
    def hasty(buyers, units):
        method = wrong.rounds_to_the_likelier_price if len(buyers) > 120 else quick.repaired
        return method(buyers, units)

    row = replace(NEAR, generators=[[MILD]], search={130: 1})
    assert not searched(checker(hasty, LP), [row], LIGHT)
    assert "earns less" in searched(checker(hasty, LP), [row], FULL)


def raising(error):
    def stop():
        raise error

    return stop


@pytest.mark.parametrize(
    ("stop", "reason"),
    [
        (raising(MemoryError), "ran out of memory"),
        (raising(RecursionError), "ran out of stack"),
        (lambda: kspm.read_market("docs/example.csv", copies=10**9), "met a limit"),
    ],
    ids=["memory", "stack", "kspm's limit"],
)
def test_running_out_is_a_failure_only_on_small_markets(stop, reason, monkeypatch, request):
    def limited(buyers, units):
        return stop() if len(buyers) > 500 else quick.repaired(buyers, units)

    monkeypatch.chdir(request.config.rootpath)
    with pytest.raises(Failure):
        checker(limited, LP).test(instance(1, *["1: 1"] * 501))
    tester = checker(limited, LP)
    assert not searched(tester, [NEAR], FULL)
    assert tester.coverage.up_to() == {"buyers": 400}
    assert [reason in line for line in tester.coverage.not_tried()] == [True]


def test_up_to_names_only_a_size_that_ran():
    tester = checker(lambda buyers, units: raising(MemoryError)() if len(buyers) > 9 else [])
    assert tester.test(instance(1, *["1: 1"] * 7))
    assert not searched(tester, [NEAR], FULL)
    assert tester.coverage.up_to() == {"buyers": 7}


def test_any_other_exception_on_a_large_market_is_a_failure():
    tester = checker(lambda buyers, units: 1 / (len(buyers) < 500) and [])
    assert "ZeroDivisionError" in searched(tester, [NEAR], FULL)


def test_stated_limits_are_kept_and_reached():
    seen, limits = [], Size(buyers=150, units=50, values=45, exponent=11)

    def watched(buyers, units):
        seen.append(size_of(Instance(buyers, units)))
        return built_in.design_in_floats(buyers, units)

    rows = [row for row in rows_for(THEOREM, among_many=False) if not row.is_small]
    assert not searched(checker(watched, LP, limits=limits), rows)
    assert Size(*map(max, *seen)) == limits
