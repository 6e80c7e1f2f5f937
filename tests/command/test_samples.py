"""Observations give a fitted market, whose figures are near what its prices really earn."""

import json
from collections import Counter
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import kspm
from proofs_tests.certificate import checker, reading
from tests.sampled_markets import LAWS, Trial, lps_prices, ratios

pytestmark = pytest.mark.promise

SAMPLES = {"A": [10, 10, 25, 40, 10], "B": [7, 30, 30, 12], "C": [18]}
ROWS = [f"{name},{value}" for name, own in SAMPLES.items() for value in own]


def as_file(rows, more=""):
    return "\n".join([f"buyer,value{more}", *rows])


def as_tally(rows, heading="count"):
    return as_file((f"{row},{count}" for row, count in Counter(rows).items()), f",{heading}")


def rows_of(trial):
    return [f"{buyer},{value}" for buyer, own in enumerate(trial.samples) for value in own]


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize(("buyers", "rows", "units"), [(300, 5, 30), (300, 16, 30), (50, 8, 50)])
def test_the_printed_revenue_is_near_what_the_prices_earn(law, buyers, rows, units):
    printed, _, gain = ratios(LAWS[law], buyers, rows, units, range(100, 104), lps_prices)
    assert 0.85 <= printed <= 1.2
    assert gain >= (1.2 if buyers == 300 and "points" not in law else 0.97)


def test_the_fitted_chances():
    """Of four observations, the second highest is reached with chance (2 − ¾·√(4/3))/5."""
    fitted = kspm.Market.from_samples([[1, 2, 3, 4], [5, 5], [9]])
    tails = [sum(p for v, p in fitted[0].items() if v >= price) for price in (1, 2, 3, 4)]
    assert tails == [Fraction(n, 400) for n in (320, 180, 91, 5)]
    assert (fitted[1], fitted[2]) == ({5: 1}, {0: Fraction(3, 4), 9: Fraction(1, 4)})
    assert repr(fitted) == "<kspm.Market of 3 buyers, exact, fitted to 7 observations>"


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
    assert Fraction(found["revenue"]) == kspm.design(market, 1).revenue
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
        ("buyer,value,count\nA,10,1.5\nA,20,1.5", []),
        ("buyer,value,split\nA,10,50\nA,20,50", ["--weight=split"]),
        ("buyer,value,d\nA,10,1\nA,20,0", ["--accepts=d"]),
    ],
)
def test_what_states_a_distribution_stays_as_it_is(price, content, flags):
    assert price(content, *flags) == price(content, *flags, "--known")
    assert price(content, *flags).json["held_out_revenue"] is None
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


def test_prices_from_elsewhere_are_judged_on_the_rows(price):
    Path("theirs.csv").write_text("buyer,price\nB,30\nA,25\n")
    outcome = price(as_file(ROWS), "--offers=theirs.csv", "--certificate=c.json")
    assert (outcome.json["given_revenue"], outcome.err) == (30 / 2 + 25 * 2 / 5 / 2, "")
    assert json.loads(Path("c.json").read_text())["at_least"] == "20"


@pytest.mark.parametrize("trials", [[15, 15, 15], [2, 2, 2], [12, 15, 7]])
@pytest.mark.parametrize("written", [as_file, as_tally])
def test_a_repeated_table_counts_each_row_once(price, trials, written):
    times = dict(zip(SAMPLES, trials, strict=True))
    rows = [*ROWS, "C,3", "C,8"]
    content = written([row for row in rows for _ in range(times[row[0]])])
    assert price(content).json == price(as_file(rows)).json | {"repeats_counted_once": True}
    assert "counting each repeated row once" in price(content, "--format=table").out
    assert price(content, "--as-is").json["revenue"] > price(content).json["revenue"]


def test_a_short_tally_in_tens_is_no_repetition(price):
    content = as_file(["A,1,30", "A,2,50", "A,3,20", "B,1,60", "B,2,10", "B,3,30"], ",count")
    assert "sample of 200" in price(content, "--format=table").out


@pytest.mark.parametrize(("rows_each", "noise"), [(16, 0.25), (100, 0.1), (400, 0.05)])
def test_the_held_out_revenue_is_near_what_the_prices_really_earn(price, rows_each, noise):
    trial = Trial.drawn(LAWS["Log-normal, σ = 1"], 300, rows_each, seed=0)
    found = price(as_file(rows_of(trial)), "--units=30").json
    truth = trial.really_earned([(int(o["buyer"]), o["price"]) for o in found["offers"]], 30)
    assert found["held_out_revenue"] == pytest.approx(truth, rel=noise)


def test_it_is_the_same_for_any_order_of_the_rows(price):
    rows = rows_of(Trial.drawn(LAWS["Triangular"], 100, 5, seed=0))
    shuffled = np.random.RandomState(1).permutation(rows)
    first, second = (price(as_file(one), "--units=9").json for one in (rows, shuffled))
    assert first["held_out_revenue"] == second["held_out_revenue"]


def test_it_counts_a_buyer_with_one_row_as_the_expected_revenue_does(price):
    content = as_file(["A,100", "B,10", "B,10"])
    assert price(content).json["held_out_revenue"] == price(content).json["revenue"] == 32.5
    assert "counting 1 buyer of one row as fitted" in price(content, "--format=table").out


def test_a_tally_of_billions_is_not_listed(price):
    found = price(as_file(["A,10,3000000001", "A,30,2000000000"], ",count")).json
    assert (found["revenue"], found["held_out_revenue"]) == pytest.approx((12, 12), rel=1e-3)
