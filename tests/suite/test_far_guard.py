"""The guard past ordinary markets, and against a baseline. tests/release runs whole searches."""

from fractions import Fraction
from random import Random

import pytest

import kspm
from proofs_tests.examples.model import Instance, distinct_objects, instance
from proofs_tests.guard import built_in
from proofs_tests.guard.markets.extent import Extent, extent_of
from proofs_tests.guard.markets.ranges import HIDDEN, PROBES, RANGES, Recipe, Rung
from proofs_tests.guard.running import trial
from proofs_tests.guard.search.judge import Judge
from proofs_tests.guard.search.shrinking import shrink
from proofs_tests.guard.search.size_by_size import SizeBySize
from proofs_tests.guard.verdicts.complaint import complaint
from proofs_tests.guard.verdicts.printing import as_code
from proofs_tests.guard.verdicts.promise import LP, Baseline, Caught, share
from proofs_tests.harness.numbers.tolerances import float_agrees
from proofs_tests.oracles import crowds
from proofs_tests.oracles.poisson import c_above
from tests.algorithms import quick, shortcuts, wrong
from tests.suite.test_guard import failure, pasted

NEAR = HIDDEN._replace(rungs=[Rung(400, 3), Rung(800, 3)])


def shrunk(algorithm, market, benchmark=LP):
    judge = Judge(algorithm, benchmark, is_far=True)
    with pytest.raises(Caught) as caught:
        judge.test(market)
    return complaint(shrink(judge, caught.value), benchmark)


@pytest.mark.parametrize("name", shortcuts.SHORTCUTS)
def test_a_witness_proves_each_shortcut_wrong(name):
    market = shortcuts.WITNESSES[name]
    assert all(sum(buyer.values()) == 1 for buyer in distinct_objects(market.buyers))
    outcome = trial.run(shortcuts.SHORTCUTS[name], market)
    assert not outcome.fault
    assert share(outcome, LP) < c_above(market.K)


@pytest.mark.parametrize("one", RANGES, ids=lambda one: one.name)
def test_far_markets_are_valid_within_their_size_and_print_as_code(one):
    size = one.rungs[0].size
    for turn in range(16):
        core = PROBES[turn % len(PROBES)]
        market = Recipe(one, core, size, turn, turn, Extent(exponent=30)).market()
        for buyer in distinct_objects(market.buyers):
            assert sum(buyer.values()) == 1
            assert min(*buyer, *buyer.values()) >= 0
        assert getattr(extent_of(market), one.measure) <= size
        assert len(as_code(market).splitlines()) < 30
        assert turn % 5 or pasted(as_code(market)) == market


def test_no_far_market_has_values_that_floats_would_merge():
    twins_then_pads = Recipe(HIDDEN, PROBES[0], 400, 132, 0, Extent(exponent=30)).market()
    assert all(len(set(map(float, buyer))) == len(buyer) for buyer in twins_then_pads.buyers)
    merged = instance(1, "1: 1/2, 1.0000000000000001: 1/2")
    assert Judge(lambda *_: [], LP, is_far=True).test(merged) is None


def test_oracles_for_long_runs_agree_with_fractions():
    market = instance(7, *["0: 9/10, 2: 1/20, 3: 1/20"] * 70, "1: 1", *["0: 1/2, 2: 1/2"] * 9)
    offers = [(i, Fraction(2 + (i < 30))) for i in range(80)]
    exact = kspm.expected_revenue(kspm.Market(market.buyers), 7, offers)
    shared = Instance([market.buyers[0]] * 70 + [market.buyers[70]] + market.buyers[71:], 7)
    assert crowds.spm_revenue(*shared, offers) == exact
    assert float_agrees(crowds.spm_revenue(*shared, offers, float), exact)
    best = kspm.optimal_revenue(kspm.Market(market.buyers), 7)
    assert float_agrees(crowds.auction_revenue(*shared, float), best)


@pytest.mark.parametrize(
    ("name", "size", "option"),
    [
        ("looks_at_the_64_dearest_prices", 90, "--max-values=64"),
        ("ignores_a_gain_below_1e_12", 30, "--max-exponent=12"),
    ],
)
def test_shrinking_finds_where_a_fault_starts(name, size, option):
    one = RANGES[1 if "values" in option else 0]
    market = Recipe(
        one, instance(1, "1: 1"), size, "values" in option, 0, Extent(exponent=30)
    ).market()
    text = shrunk(shortcuts.SHORTCUTS[name], market)
    assert option in text
    assert "the built-in algorithm earns:" in text


def test_shrinking_finds_the_number_of_buyers():
    def hasty(buyers, units):
        return quick.repaired(buyers, units) if len(buyers) < 777 else []

    text = shrunk(hasty, Recipe(HIDDEN, PROBES[0], 3000, 2, 0, Extent(exponent=30)).market())
    assert len(pasted(text).buyers) == 777
    assert len(as_code(pasted(text)).splitlines()) <= 7


def test_going_downhill_finds_a_fault_that_no_planned_market_shows():
    def hasty(buyers, units):
        method = wrong.rounds_to_the_likelier_price if len(buyers) > 200 else quick.repaired
        return method(buyers, units)

    mild = [instance(1, "1: 3/4, 2: 1/4", "0: 1/2, 1: 1/2")]
    one = HIDDEN._replace(rungs=[Rung(250, 1)])
    SizeBySize(Judge(hasty, LP), Random(0), "foot").run([one], mild)
    with pytest.raises(Caught):
        SizeBySize(Judge(hasty, LP), Random(0), "full").run([one], mild)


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
        (lambda: str(10**5000), "met a limit"),
    ],
    ids=["memory", "stack", "kspm's limit", "Python's limit"],
)
def test_running_out_is_a_failure_only_on_ordinary_markets(stop, reason, monkeypatch, request):
    def limited(buyers, units):
        return stop() if len(buyers) > 500 else quick.repaired(buyers, units)

    monkeypatch.chdir(request.config.rootpath)
    with pytest.raises(Caught):
        Judge(limited, LP).test(instance(1, *["1: 1"] * 501))
    judge = Judge(limited, LP)
    sizes = SizeBySize(judge, Random(0), "tour")
    sizes.run([NEAR], PROBES)
    assert (judge.span.buyers, sizes.reached) == (400, {"buyers": 400})
    assert [reason in gap.reason for gap in judge.gaps] == [True]


def test_any_other_exception_far_out_is_a_failure():
    judge = Judge(lambda buyers, units: 1 / (len(buyers) < 500) and [], None)
    with pytest.raises(Caught, match="ZeroDivisionError"):
        SizeBySize(judge, Random(0), "full").run([NEAR], PROBES)


def test_stated_limits_are_kept_and_reached():
    seen, limits = [], Extent(buyers=150, units=50, values=45, exponent=11)

    def watched(buyers, units):
        seen.append(extent_of(Instance(buyers, units)))
        return built_in.design_in_floats(buyers, units)

    SizeBySize(Judge(watched, LP, limits=limits), Random(0), "foot").run(RANGES, PROBES)
    assert Extent(*map(max, *seen)) == limits


def test_a_loss_against_the_baseline_shows_both_sets_of_offers():
    market = instance(1, *["100: 19/20, 101: 1/20"] * 20)
    text = shrunk(built_in.design, market, Baseline(built_in.improve))
    assert len(pasted(text).buyers) == 2
    assert all(words in text for words in ("\noffers: ", "the baseline offers: ", "baseline earns"))
    assert Judge(built_in.improve, Baseline(built_in.design)).test(market)


def test_a_baseline_that_never_answers_passes_nothing():
    text = failure(lambda *_: [], Baseline(lambda *_: 1 / 0), limits=Extent(2, 1, 2, 1))
    assert "nothing was compared" in text
    assert "ZeroDivisionError" in text


def test_a_wrong_shape_is_shown_on_a_market_with_buyers():
    text = failure(lambda buyers, units: dict(built_in.design(buyers, units)))
    assert "it returned {0: " in text
    assert "Return a list of (buyer index, price) pairs" in text
