"""One plan for pytest and for a notebook: its options, its clock and its result."""

import doctest
import json
import sys
from fractions import Fraction

import pytest

from proofs_tests import guard
from proofs_tests.guard import properties
from proofs_tests.guard.options import Options, stocks_in
from proofs_tests.guard.plan import tasks_for
from proofs_tests.guard.under_test.loading import NotLoaded, load
from proofs_tests.harness.report.files import check_report_path
from tests.algorithms import known
from tests.running import ROOT
from tests.searching import pasted

ONLINE = known.best_prices_in_the_order_given


def test_each_property_shows_a_pass_and_a_failure():
    names = {}  # the module's own docstring sets the scene for the others
    runner, tests = doctest.DocTestRunner(), doctest.DocTestFinder().find(properties)
    for test in tests:
        test.globs = names = test.globs | names
        runner.run(test, clear_globs=False)
    sources = [example.source for test in tests for example in test.examples]
    assert runner.failures == 0
    assert [sum(end in one for one in sources) for end in (".margin", ".kind()")] == [4, 4]


@pytest.mark.parametrize(
    ("given", "stocks"),
    [(3, (3,)), ("1-3", (1, 2, 3)), ("5, 1,2-3", (1, 2, 3, 5)), (range(2, 4), (2, 3))],
)
def test_the_ways_to_give_units(given, stocks):
    assert stocks_in(given) == stocks


@pytest.mark.parametrize("given", [0, "3-1", "1.5", "", "1-", "1-999999999999", [], True])
def test_bad_units(given):
    with pytest.raises(ValueError, match="--units"):
        stocks_in(given)


@pytest.mark.parametrize("guarantee", [None, "1/2"])
def test_the_search_time_is_shared(guarantee):
    tasks = tasks_for(Options(worst=True, units=(1, 2, 3), guarantee=guarantee, search_time=90))
    assert len({task.name for task in tasks}) == len(tasks)
    for units in 1, 2, 3:
        assert sum(task.seconds for task in tasks if task.units == units) == pytest.approx(30)


@pytest.mark.parametrize("share", [5 / 6, "0.8333333333333334", "5/6"])
def test_a_float_means_the_short_fraction_that_rounds_to_it(share):
    assert Options(guarantee=str(share)).constant_share() == Fraction(5, 6)


@pytest.mark.usefixtures("counted_time")
def test_a_table_in_a_notebook(tmp_path):
    path = tmp_path / "r.json"
    found = guard.worst_case(
        ONLINE, units="1-2", guarantee=0.5, max_buyers=2, search_time=2, proof_report=path
    )
    assert [(one.units, one.share >= 0.5) for one in found] == [(1, True), (2, True)]
    assert "K  Least share found  Claimed" in repr(found)
    assert "comes up against --max-buyers=2, so a larger limit may give less" in repr(found)
    assert "| K | Least share found |" in found._repr_markdown_()
    rows = json.loads(path.read_text())["algorithm"]["worst_shares"]
    assert rows == found.worst_shares
    for row in rows:
        assert row["earned"] == pytest.approx(float(guard.revenue(*pasted(row["market"]), ONLINE)))
        assert (row["earned"] / row["benchmark"], row["due"]) == (pytest.approx(row["share"]), 0.5)
    check_report_path(path)


def test_a_share_of_0_ends_the_search():
    calls = []
    assert guard.worst_case(lambda *market: calls.append(market) or [], search_time=600).share == 0
    assert len(calls) < 10


def test_an_interrupt_gives_the_best_so_far():
    calls = []

    def interrupted(*market):
        calls.append(market)
        if len(calls) == 40:
            raise KeyboardInterrupt
        return ONLINE(*market)

    found = guard.worst_case(interrupted, units=1, search_time=600)
    assert 0.5 <= found.share < 1
    assert "was interrupted" in repr(found)
    assert found.result.verdict == "not run"


def test_an_interrupt_gives_the_counterexample_so_far():
    def checked(interrupted_at):
        def fragile(buyers, units):
            sizes.append(len(buyers))
            if len(sizes) == interrupted_at:
                raise KeyboardInterrupt
            return [] if len(buyers) < 7 else None

        sizes = []
        return guard.check(fragile, max_buyers=30), sizes

    whole, sizes = checked(0)
    just_after_the_first_fault = next(at for at, n in enumerate(sizes) if n >= 7) + 2
    for call in just_after_the_first_fault, len(sizes) - 1:
        verdict, _ = checked(call)
        assert (verdict.result.was_interrupted, verdict.result.verdict) == (True, "failed")
        assert len(verdict.buyers) >= 7
    assert verdict.buyers == whole.buyers


@pytest.mark.usefixtures("counted_time")
def test_a_claim_that_is_cut_short_says_how_far_it_got():
    verdict = guard.check(ONLINE, 0.5, against="lp", search_time=0.5, hypothesis_seed=7)
    assert "its time ran out after" in repr(verdict)
    assert verdict.result.options.seed == "7"


def test_a_call_that_never_ends_fails(monkeypatch):
    monkeypatch.setattr("proofs_tests.guard.under_test.watchdog.SECONDS_BETWEEN_LOOKS", 0.05)

    def endless(*market):
        while True:
            pass

    assert "gave no answer in 0.1 s" in repr(guard.check(endless, algorithm_timeout=0.1))


@pytest.mark.parametrize("chance", ["1e-400", "1e-30"])
@pytest.mark.usefixtures("counted_time")
def test_a_market_beyond_the_range_of_floats(tmp_path, chance):
    (path := tmp_path / "m.csv").write_text(f"who,value,weight\nA,1,1\nA,9,{chance}\nB,1e400,1\n")
    options = {"market": path, "market_options": "--buyer who", "search_time": 0.5}
    assert guard.worst_case(ONLINE, units=1, **options).share >= 0.5


@pytest.mark.parametrize("name", ["m.json", "notes.md"])
def test_a_report_replaces_no_other_file(tmp_path, name):
    (path := tmp_path / name).write_text('{"A": {"1": 1}}')
    with pytest.raises(ValueError, match="exists and is no report"):
        guard.check(ONLINE, proof_report=path)
    check_report_path(ROOT / "docs/proof.md")


@pytest.mark.parametrize("way", ["import statistics", "import helper", "__import__('statistics')"])
def test_a_module_that_would_lose_to_another_of_its_name_is_named(tmp_path, way, monkeypatch):
    monkeypatch.setattr("sys.path", [one for one in sys.path if "pytest-of-" not in one])
    monkeypatch.delitem(sys.modules, "mine", raising=False)  # as other tests may leave them
    (tmp_path / "statistics.py").write_text("")
    (tmp_path / "helper.py").write_text("from statistics import mean")
    (tmp_path / "mine.py").write_text(f"def prices(buyers, units):\n    {way}\n")
    for name in "mine.py:prices", "mine:prices":
        with pytest.raises(NotLoaded, match=r"statistics\.py has the name of"):
            load(name, tmp_path, tmp_path)
