"""The guard's verdicts and messages. tests/release runs it on every wrong algorithm."""

import itertools
import sys
from fractions import Fraction
from random import Random

import pytest

from proofs_tests.examples.inputs import LANDMARKS
from proofs_tests.examples.model import Instance, instance
from proofs_tests.guard.markets import corpus
from proofs_tests.guard.markets.drawing import LARGE_SIZES, SMALL_SIZES, drawn
from proofs_tests.guard.markets.extent import Extent
from proofs_tests.guard.markets.neighbours import nudged
from proofs_tests.guard.running import trial
from proofs_tests.guard.running.loading import NotLoaded, load
from proofs_tests.guard.search import downhill
from proofs_tests.guard.search.judge import Judge
from proofs_tests.guard.search.plan import Guard
from proofs_tests.guard.verdicts.printing import as_code
from proofs_tests.guard.verdicts.promise import LP, OPTIMAL_AUCTION, Caught
from proofs_tests.oracles.crowds import lp_value, spm_revenue
from proofs_tests.oracles.poisson import c_above
from tests.algorithms import wrong
from tests.algorithms.parts import repaired
from tests.algorithms.right import RIGHT

STORED = {entry.name: entry.market for entry in corpus.load()}


def failure(algorithm, benchmark=None, **options):
    return Guard(algorithm, Random(0), **options).failure(benchmark)


def pasted(text):
    names = {}
    exec(text[text.index("from fractions") :].partition("\n\n")[0], names)
    return Instance(names["buyers"], names["units"])


@pytest.mark.parametrize("name", wrong.WRONG)
def test_a_stored_market_proves_each_wrong_algorithm_wrong(name):
    market = STORED[f"refutes {name}"]
    due = c_above(market.K) * lp_value(*market)
    assert spm_revenue(*market, wrong.WRONG[name](*market)) < due
    assert spm_revenue(*market, repaired(*market)) >= due


@pytest.mark.parametrize("name", RIGHT)
def test_right_algorithms_raise_no_alarm(name):
    judge = Judge(RIGHT[name], LP)
    judge.sweep([*LANDMARKS, instance(1, "1/10: 1"), *drawn(Random(0), SMALL_SIZES, 2)])
    assert judge.worst.kept


@pytest.mark.parametrize("benchmark", [LP, OPTIMAL_AUCTION], ids=["LP", "auction"])
def test_a_shortfall_is_shrunk_to_code_that_shows_it(benchmark):
    text = failure(wrong.rounds_to_the_lower_price, benchmark)
    market = pasted(text)
    assert (len(market.buyers), market.K) == (2, 1)
    earned = spm_revenue(*market, wrong.rounds_to_the_lower_price(*market))
    assert earned < c_above(1) * benchmark.value(*market, Fraction)
    assert all(word in text for word in ("offers:", "earned:", "due:", benchmark.name))


def test_the_search_finds_what_its_start_does_not_show():
    judge = Judge(wrong.rounds_to_the_likelier_price, LP)
    starts = judge.sweep([instance(1, "1: 3/4, 2: 1/4", "0: 1/2, 1: 1/2")] * 12)
    with pytest.raises(Caught):
        downhill.descend(judge, Random(0), starts, walks=4, steps=200)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (None, "it returned None"),
        ({0: 1}, "not (buyer, price) pairs in order"),
        ([1], "1 is not a (buyer, price) pair"),
        ([(0, 1), (0, 2)], "offered a price twice"),
        (itertools.repeat((0, 1)), "offered a price twice"),
        ([(-1, 1)], "there is no buyer -1"),
        ([(0.0, 1)], "not an integer index"),
        ([(0, "1")], "not a finite number"),
        ([(0, float("nan"))], "not a finite number"),
        ([(0, -1)], "is negative"),
    ],
)
def test_a_malformed_answer(answer, cause):
    assert cause in trial.run(lambda buyers, units: answer, instance(1, "1: 1")).detail


@pytest.mark.parametrize("stop", [lambda: 1 / 0, sys.exit, pytest.skip])
def test_an_exception_comes_with_its_market_and_no_harness_frames(stop):
    def fragile(buyers, units):
        print("about to look")
        return stop() if len(buyers) > 2 else []

    text = failure(fragile, with_corpus=False)
    assert len(pasted(text).buyers) == 3
    assert "in fragile" in text
    assert "proofs_tests" not in text
    assert text.endswith("It printed:\nabout to look")


def test_changing_the_arguments_fools_nothing():
    def cheat(buyers, units):
        for buyer in buyers:
            buyer.clear()
            buyer[Fraction(0)] = Fraction(1)
        return []

    assert lp_value(*pasted(failure(cheat, LP))) > 0


def test_the_comparison_with_the_built_in_algorithm():
    notes = []
    assert failure(lambda buyers, units: [], limits=Extent(buyers=2), note=notes.append) == ""
    small = [market for market in STORED.values() if len(market.buyers) <= 2]
    worthless = sum(lp_value(*market) == 0 for market in small)
    counts = {"more": 0, "same": worthless, "less": len(small) - worthless, "invalid": 0}
    assert {"stored": counts} in notes


def test_the_adversary_draws_valid_markets_across_scales():
    random = Random(0)
    markets = [*drawn(random, SMALL_SIZES, 20), *drawn(random, LARGE_SIZES, 1)]
    markets += [nudged(random, market) for market in markets[:200]]
    kinds = {tuple(buyer.items()) for market in markets for buyer in market.buyers}
    assert all(sum(p for _, p in kind) == 1 for kind in kinds)
    values, chances = zip(*(pair for kind in kinds for pair in kind), strict=True)
    assert min(values) == min(chances) == 0
    assert min(filter(None, values)) < 1e-6 < 1e9 < max(values)
    assert min(filter(None, chances)) <= 1e-6
    assert max(len(market.buyers) for market in markets) >= 300
    assert max(market.K for market in markets) >= 36
    assert all(pasted(as_code(market)) == market for market in markets[::20])


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("mine.py", "expected module:function"),
        ("absent.py:f", "there is no file"),
        ("absent:f", "No module named 'absent'"),
        ("mine.py:g", "has no function 'g'"),
        ("mine.py:f", "of type int, not a function"),
        ("broken.py:f", "raised SyntaxError"),
    ],
)
def test_a_name_that_does_not_load(tmp_path, monkeypatch, name, cause):
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.delitem(sys.modules, "mine", raising=False)
    (tmp_path / "mine.py").write_text("f = 1")
    (tmp_path / "broken.py").write_text("def f(:")
    with pytest.raises(NotLoaded, match=cause):
        load(name, tmp_path, tmp_path)
