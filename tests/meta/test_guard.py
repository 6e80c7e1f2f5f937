"""The guard's verdicts and messages. tests/release runs it on every wrong algorithm."""

import itertools
import sys
from collections import Counter
from fractions import Fraction
from random import Random

import pytest

from proofs_tests.examples.inputs import LANDMARKS
from proofs_tests.examples.lottery import proved_offers
from proofs_tests.examples.model import Instance, instance
from proofs_tests.guard import built_in
from proofs_tests.guard.claims import LP, OPTIMAL_AUCTION
from proofs_tests.guard.outcomes import Failure, Setting
from proofs_tests.guard.plan import LIGHT
from proofs_tests.guard.properties import earns_what_the_baseline_does
from proofs_tests.guard.result import _fenced
from proofs_tests.guard.schedule import ROWS
from proofs_tests.guard.search import Search
from proofs_tests.guard.sweeps import Start, search_locally
from proofs_tests.guard.tester import Tester
from proofs_tests.guard.under_test.loading import NotLoaded, load
from proofs_tests.guard.under_test.trial import BASELINE, InProcess
from proofs_tests.markets import corpus
from proofs_tests.markets.recipe import Recipe
from proofs_tests.markets.rows import shape
from proofs_tests.markets.sizes import Size
from proofs_tests.oracles.crowds import lp_value
from proofs_tests.oracles.poisson import c_above
from proofs_tests.oracles.policies import spm_revenue
from tests.algorithms import wrong
from tests.algorithms.parts import repaired
from tests.algorithms.right import RIGHT
from tests.searching import MILD, checker, pasted, searched, shrunk

STORED = {entry.name: entry.market for entry in corpus.load()}
(FAMILIES,) = (row for row in ROWS if row.name == "the families")


@pytest.mark.parametrize("name", wrong.WRONG)
def test_a_stored_market_proves_each_wrong_algorithm_wrong(name):
    market = STORED[f"refutes {name}"]
    due = c_above(market.K) * lp_value(*market)
    assert spm_revenue(*market, wrong.WRONG[name](*market)) < due
    assert spm_revenue(*market, repaired(*market)) >= due


@pytest.mark.parametrize(
    "name", [name for name in RIGHT if "prints" not in name]
)  # it needs a worker
def test_right_algorithms_raise_no_alarm(name, seed):
    tester, drawn = checker(RIGHT[name], LP), FAMILIES.recipes(10, 26, Random(seed))
    markets = [*LANDMARKS, instance(1, "1/10: 1"), *(case.market() for case in drawn)]
    assert all(map(tester.test, markets))


@pytest.mark.parametrize("benchmark", [LP, OPTIMAL_AUCTION], ids=["LP", "auction"])
def test_a_shortfall_is_shrunk_to_code_that_shows_it(benchmark):
    text = searched(checker(wrong.rounds_to_the_lower_price, benchmark))
    market = pasted(text)
    assert (len(market.buyers), market.K) == (2, 1)
    earned = spm_revenue(*market, wrong.rounds_to_the_lower_price(*market))
    assert earned < c_above(1) * benchmark.value(*market, Fraction)
    assert all(word in text for word in ("offers:", "earned:", "due:", benchmark.name))
    assert "deterministic" not in text
    first = eval(text.partition("Shrunk from ")[2], {"Recipe": Recipe, "Size": Size}).market()
    with pytest.raises(Failure):
        checker(wrong.rounds_to_the_lower_price, benchmark).test(first)


def test_a_local_search_finds_what_its_start_does_not_show():
    tester = checker(wrong.rounds_to_the_likelier_price, LP)
    case = Recipe(MILD, (), shape(), 0)
    start = Start(case, tester.test(case.market()))
    with pytest.raises(Failure):
        [search_locally(tester, Random(seed), start, steps=200) for seed in range(4)]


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
        ([(0, None)], "not a finite number"),
        ([(0, float("nan"))], "not a finite number"),
        ([(0, -1)], "is negative"),
        ([(0, {1: 0.6, 2: 0.5})], "chances sum to 1.1"),
        ([(0, {1: 1, 2: Fraction(1, 10**30)})], "which is more than 1"),
        ([(0, {1: -0.1, 2: 1})], "chance -0.1 is not a number from 0 to 1"),
        ([(0, {1: "1/2"})], "is not a number from 0 to 1"),
        ([(0, {1: True})], "is not a number from 0 to 1"),
        ([(0, {-1: 0})], "is negative"),
        ([(0, {1, 2})], "not a finite number"),
        ([(0, [])], "list of prices by stock is empty"),
        ([(0, (1, 0.01))], "looks like (price, chance), which is written {price: chance}"),
        ([(0, (1.0, Fraction(1, 2)))], "looks like (price, chance)"),
        ([(0, [1, [2]])], "price [2] is not a finite number"),
        ([(0, [1, 1, {2: 2}])], "chances sum to 2"),
    ],
)
def test_a_malformed_answer_is_shown_the_right_forms(answer, cause):
    detail = InProcess(lambda buyers, units: answer).run(instance(1, "1: 1")).detail
    assert cause in detail
    assert "{price: chance}" in detail


@pytest.mark.parametrize("stop", [lambda: 1 / 0, sys.exit, pytest.skip])
def test_an_exception_comes_with_its_market_and_no_harness_frames(stop):
    def fragile(buyers, units):
        return stop() if len(buyers) > 2 else []

    text = searched(checker(fragile), [FAMILIES])
    assert len(pasted(text).buyers) == 3
    assert "in fragile" in text
    assert "proofs_tests" not in text


def test_changing_the_arguments_fools_nothing():
    def cheat(buyers, units):
        for buyer in buyers:
            buyer.clear()
            buyer[Fraction(0)] = Fraction(1)
        return []

    assert lp_value(*pasted(searched(checker(cheat, LP)))) > 0


def test_the_comparison_with_the_built_in_algorithm():
    tester = checker(lambda buyers, units: [] if units == 1 else None, limits=Size(2))
    assert "it returned None" in searched(tester, ROWS[:1])
    small = [market for market in STORED.values() if len(market.buyers) <= 2]
    answered = [lp_value(*market) > 0 for market in small if market.K == 1]
    counts = {"same": answered.count(False), "less": sum(answered)}
    found = Counter(tester.coverage.against_ours.values())
    assert found == counts | {"invalid": len(small) - len(answered)}


def test_a_wrong_shape_is_shown_on_a_market_with_buyers():
    text = searched(checker(lambda buyers, units: dict(built_in.design(buyers, units))), ROWS[:1])
    assert "it returned {0: " in text
    assert "Return a list of (buyer index, price) pairs" in text


def against(baseline, algorithm):
    setting = Setting(InProcess(algorithm), baseline=InProcess(baseline, BASELINE))
    return Tester(earns_what_the_baseline_does, setting)


def test_a_loss_against_the_baseline_shows_both_sets_of_offers():
    market = instance(1, *["100: 19/20, 101: 1/20"] * 20)
    proved = lambda *market: proved_offers(Instance(*market))  # noqa: E731
    text = shrunk(against(built_in.improve, proved), market)
    assert len(pasted(text).buyers) == 2
    assert all(words in text for words in ("\noffers: ", "the baseline offers: ", "baseline earns"))
    assert against(built_in.design, built_in.improve).test(market)


@pytest.mark.parametrize("who", ["algorithm", "baseline"])
def test_one_that_answers_differently_is_told_to_return_its_chances(who):
    prices = itertools.cycle([1, 1, 1, 2])
    varying, steady = (lambda *_: [(0, next(prices))]), (lambda *_: [(0, Fraction(1, 2))])
    tester = against(varying, steady) if who == "baseline" else checker(varying, LP)
    text = shrunk(tester, instance(1, "1: 1/10, 2: 9/10"))
    assert text.startswith(f"The {who} is not deterministic")
    assert "{price: chance}" in text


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


def test_a_time_limit_of_pytests_is_no_fault_of_the_algorithm():
    with pytest.raises(pytest.fail.Exception):
        InProcess(lambda *_: pytest.fail("Timeout")).run(instance(1, "1: 1"))


def test_what_an_algorithm_says_stays_text():
    def loud(buyers, units):
        raise ValueError("\x1b[2J\u202e\rsecond line\n`````")

    text = shrunk(checker(loud), instance(1, "1: 1"))
    assert "\\x1b[2J\\u202e\\rsecond line\n`````" in text
    assert _fenced(text, "text")[::2] == ["``````text", "``````"]


def test_the_last_counterexamples_are_tried_first():
    seen, market = [], instance(17, "3: 1", "5: 1")
    search = Search(checker(lambda *given: seen.append(given) or 1 / 0), "0", remembered=[market])
    with pytest.raises(Failure):
        search.through(ROWS, LIGHT)
    assert seen == [market]
