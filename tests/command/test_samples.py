"""Observations give a fitted market, whose figures are near what its prices really earn."""

import json
from collections import Counter
from fractions import Fraction
from pathlib import Path
from random import Random

import numpy as np
import pytest

import kspm
from kspm.fit.sample import sample_of, without_repetition
from kspm.market import menu_of
from proofs_tests.certificate import checker, reading
from proofs_tests.markets.draws import Draws
from tests.command.conftest import theorems_prices
from tests.sampled_markets import BUYERS, LAWS, Summary, Trial, improved

pytestmark = pytest.mark.promise

SAMPLES = {"A": [10, 10, 25, 40, 10], "B": [7, 30, 30, 12], "C": [18]}
ROWS = [f"{name},{value}" for name, own in SAMPLES.items() for value in own]


def as_file(rows, more=""):
    return "\n".join([f"buyer,value{more}", *rows])


def as_tally(rows, heading="count"):
    return as_file((f"{row},{count}" for row, count in Counter(rows).items()), f",{heading}")


@pytest.mark.parametrize(
    ("buyers", "rows", "pricing"),
    [
        (300, 5, [1, 1, theorems_prices]),
        (100, 8, [20, 1, theorems_prices]),
        (20, 8, [5, 1, improved]),
        (2, 30, [10, 20, theorems_prices]),
    ],
    ids=["one unit", "many units", "improve", "copies"],
)
def test_the_estimate_and_its_range_are_near_what_the_prices_earn(buyers, rows, pricing):
    """The seed is fixed: these are rates over 32 files, which some draws would miss by chance."""
    trials = (Trial.drawn(law, kind, buyers, rows, seed=100) for law in LAWS for kind in BUYERS)
    found = Summary.of([trial.figures(*pricing) for trial in trials])
    assert found.covered >= 0.85
    assert found.half_width <= (0.5 if pricing[0] == 1 else 0.35)
    assert 0.85 <= found.printed_over_earned <= 1.15
    assert found.earned_over_ideal >= 0.9


def test_a_buyer_in_a_tiny_table_is_offered_little_more_than_it_paid():
    market = kspm.Market.from_samples([[10, 12], [900, 1000, 20], [11]])
    assert max(market[0]) <= 12 * 1.15
    assert max(market[2]) <= 11 * 1.15
    assert repr(market) == "<kspm.Market of 3 buyers, exact, fitted to 6 observations>"


def test_a_fitted_market_has_short_fractions(seed):
    market = kspm.Market.from_samples(Draws(seed).arrays.randint(1, 500, (1_500, 5)))
    assert max(p.denominator for buyer in market for p in buyer.values()) <= 30_000


def test_a_crowd_with_few_prices_each_earns_about_as_much(monkeypatch):
    trial = Trial.drawn("log-normal", "own scales", 2_000, 5, seed=0)
    full = trial.figures(200, 1, theorems_prices)
    monkeypatch.setattr("kspm.fit.fitting.MOST_SHARED_PRICES", 20_000)
    thinned = trial.figures(200, 1, theorems_prices)
    assert 0.95 * full.earned < thinned.earned != full.earned
    assert thinned.low < thinned.earned < thinned.high


def test_one_more_row_changes_little(price):
    values = np.random.RandomState(0).lognormal(4.5, 0.4, 1_000).round()
    rows = [f"b{buyer},{value}" for buyer, value in enumerate(values)]
    known, fitted = (price(as_file(own), "--units=500").json for own in (rows, rows + rows[:1]))
    assert 0.95 * known["revenue"] < fitted["revenue"] < known["revenue"]
    assert fitted["revenue_range"][0] < 0.6 * known["revenue"]  # as if each were a mere draw


def test_survey_weights_weigh_observations(price):
    rows = ["A,10", "A,25", "A,40", "B,7", "B,30", "B,12"]

    def weighted(*weights):
        return as_file(map("{},{}".format, rows, weights), ",weight")

    plain = price(as_file(rows)).json
    assert price(weighted(*[1] * 6)).json == plain
    assert price(weighted(*[1.5] * 6)).json["revenue"] == pytest.approx(plain["revenue"], 0.01)
    assert price(weighted(0.5, 0.9, 1.6, 0.5, 1.6, 0.9)).json["revenue"] > plain["revenue"]
    assert price(None, "--known").json["revenue_range"] is None


@pytest.mark.parametrize("flags", [[], ["--exact"], ["--copies=3", "--units=2", "--improve"]])
def test_rows_and_their_tally_give_one_answer(price, flags):
    expected = price(as_file(ROWS), *flags)
    assert (expected.json["fitted"], expected.err) == (True, "")
    assert price(as_tally(ROWS), *flags) == expected
    assert price(as_tally(ROWS, "people"), "--weight=people", *flags) == expected


@pytest.mark.parametrize("known", [False, True])
def test_every_way_in_gives_one_market(price, known):
    found = price(as_file(ROWS), "--exact", *["--known"] * known).json
    market = kspm.Market.from_samples(SAMPLES, known=known)
    assert list(kspm.read_market("market.csv", exact=True, known=known)) == list(market)
    assert Fraction(found["revenue"]) == theorems_prices(market, 1).revenue
    assert market.fitted != known
    if known:
        assert market[1] == {7: Fraction(1, 4), 12: Fraction(1, 4), 30: Fraction(1, 2)}


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        ("buyer,value\nA,10\nB,20", []),
        ("buyer,value,count\nA,10,1\nB,20,1", []),
        ("buyer,value,probability\nA,10,.5\nA,20,.5", []),
        ("buyer,value,percent\nA,10,50\nA,20,50", []),
        ("buyer,value,weight\nA,10,3\nA,20,3", []),
        ("buyer,value,weight\nA,10,1999\nA,20,1", []),
        ("buyer,value,weight\nA,10,.3\nA,20,.2\nB,5,.5", []),
        ("buyer,value,split\nA,10,50\nA,20,50", ["--weight=split"]),
        ("buyer,value,d\nA,10,1\nA,20,0", ["--accepts=d"]),
    ],
)
def test_what_states_a_distribution_stays_as_it_is(price, content, flags):
    assert price(content, *flags) == price(content, *flags, "--known")
    assert price(content, *flags).json["revenue_range"] is None
    assert "; known " in price(content, *flags, "--format=table").out


def test_the_table_says_what_is_an_estimate(price):
    shown = price(as_file(ROWS), "--format=table").out.splitlines()
    assert shown[0].endswith("; fitted to a sample of 10")
    marked = [line[:18].strip() for line in shown if line.endswith("(estimate)")]
    assert marked == ["Expected revenue", "Upper bound", "Share of bound"]


def test_a_certificate_holds_the_fitted_market_and_says_so(price):
    outcome = price(as_file(ROWS), "--certificate=c.json")
    assert "for the fitted market" in outcome.err
    certificate = reading.read(Path("c.json").read_bytes())
    assert checker.why_it_fails(certificate) == ""
    assert list(map(dict, certificate.buyers)) == list(kspm.Market.from_samples(SAMPLES))


def test_prices_from_elsewhere_are_evaluated_on_the_rows(price):
    Path("theirs.csv").write_text("buyer,price\nB,30\nA,25\n")
    outcome = price(as_file(ROWS), "--offers=theirs.csv", "--certificate=c.json")
    assert (outcome.json["given_revenue"], outcome.err) == (30 / 2 + 25 * 2 / 5 / 2, "")
    assert json.loads(Path("c.json").read_text())["at_least"] == "20"


@pytest.mark.parametrize("trials", [[15, 15, 15], [12, 15, 7]])
def test_repeated_rows_count_once_and_counts_are_counts(price, trials):
    times, rows = dict(zip(SAMPLES, trials, strict=True)), [*ROWS, "C,3", "C,8"]
    repeated = [row for row in rows for _ in range(times[row[0]])]
    once = price(as_file(rows)).json
    assert price(as_file(repeated)).json == once | {"repeats_counted_once": True}
    assert "counting each repeated row once" in price(None, "--format=table").out
    literally = price(None, "--as-is").json
    assert literally["revenue"] > once["revenue"]
    assert price(as_tally(repeated)).json == literally


@pytest.mark.parametrize(
    ("buyers", "rows", "points"), [(1, 12, 6), (3, 4, 2), (6, 4, 2), (9, 2, 2)]
)
def test_honest_samples_are_not_taken_for_repeated_trials(buyers, rows, points):
    for drawn in np.random.RandomState(0).randint(points, size=(500, buyers, rows)):
        menu = menu_of(kspm.Market.from_samples(drawn * 1.0, known=True))
        sample = sample_of(menu, np.full(buyers, rows))
        assert without_repetition(sample) is sample


def test_the_fit_is_the_same_for_any_order_of_the_buyers(seed):
    samples = Trial.drawn(
        "triangular", "own scales", 100, 5, seed=Random(seed).randrange(10**6)
    ).samples
    forwards, backwards = (list(kspm.Market.from_samples(own)) for own in (samples, samples[::-1]))
    assert forwards == backwards[::-1]


def test_a_tally_of_billions_is_not_listed(price):
    found = price(as_file(["A,10,3000000001", "A,30,2000000000"], ",count")).json
    assert [found["revenue"], *found["revenue_range"]] == pytest.approx([12] * 3, rel=1e-3)


@pytest.mark.parametrize(
    ("figures", "estimate", "ends"),
    [
        ((640.84372851, 512.3, 771.2), "640", "510 to 780"),
        ((640.84372851, 633.3, 648.2), "641", "633 to 649"),
        ((0.012345, 0.0011, 0.0899), "0.012", "0.001 to 0.090"),
    ],
)
def test_the_table_rounds_an_estimate_to_its_range(price, monkeypatch, figures, estimate, ends):
    revenue, *both = figures
    spm = kspm.SPM([], revenue, revenue, tuple(both))
    monkeypatch.setattr("kspm.cli.price.design", lambda market, units: spm)
    shown = price(as_file(ROWS), "--format=table").out
    assert f"Expected revenue  {estimate} (estimate)\n90% range         {ends}\n" in shown
    assert price(None).json["revenue_range"] == both
