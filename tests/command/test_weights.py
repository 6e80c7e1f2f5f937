"""Which column weighs the rows. One that only may do so is refused."""

import shlex
from fractions import Fraction as F

import pytest

import kspm

pytestmark = pytest.mark.promise

PAIRS = ["A,10", "A,40", "B,15", "B,50"]
MARKET = [{10: F(9, 10), 40: F(1, 10)}, {15: F(4, 5), 50: F(1, 5)}]
CURVE = "buyer,value,{}\nA,5,{}\nA,20,{}\nA,10,{}\n"


def table(headings, *cells):
    rows = [f"{pair},{own}" for pair, own in zip(PAIRS, cells, strict=True)]
    return "\n".join([f"buyer,value,{headings}", *rows])


def read(tmp_path, content, **options):
    (tmp_path / "m.csv").write_text(content, encoding="utf-8")
    return list(kspm.read_market(tmp_path / "m.csv", exact=True, known=True, **options))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "content",
    [
        *(
            table(heading, 0.9, 0.1, 0.8, 0.2)
            for heading in ("proportion", "Share", "p", "relFreq")
        ),
        *(
            table(heading, 9, 1, 4, 1)
            for heading in ("n", "Freq", "Anzahl", "Number of respondents")
        ),
        *(table(heading, 90, 10, 80, 20) for heading in ("Probability (%)", "pct", "% of group")),
        *(table(heading, 90, 10, 80, 20) for heading in ("number of people", "% of participants")),
        table("share", "90%", "10%", "80%", "20%"),
        table("proportion", 0.45, 0.05, 0.4, 0.1),  # of the whole table
        table("count,percent,cum percent", "9,90,90", "1,10,100", "4,80,80", "1,20,100"),
        table("note,prob", "x,0.9", "y,0.1", "z,0.8", "x,0.2"),
    ],
    ids=lambda content: content.partition("\n")[0].removeprefix("buyer,value,"),
)
def test_a_heading_that_the_numbers_bear_out(tmp_path, content):
    assert read(tmp_path, content) == MARKET


@pytest.mark.parametrize(
    "content",
    [
        table("share", 0.3, 0.5, 0.2, 0.6),
        table("n", 1, 2, 3, 4),
        *(table(heading, 9, 1, 4, 2) for heading in ("Count of bids", "n_obs", "count at price")),
        table("n_bids,shipping,days", "21,4,3", "9,0,7", "14,3,5", "16,4,7"),
        table("nObs", 500, 500, 500, 500),
        "buyer,value,prob at price\nA,10,0.7\nA,20,0.25\nA,50,0.05",
        table("weight", 0.9, 1.1, 1.2, 0.8) + "\nA,10,1",
        table("n_children", 2, 0, 1, 3),
        "buyer,value,share\nA,10,0.5\nB,20,0.5",
        table("n", 1.5, 2, 3, 4),
        table("weights", 19, 1, 19, 1),
        table("final_weight", 1.3, 0.4, 2.2, 0.9),
        table("people", 5, "3x", 2, 1),
        table("osuus", 0.9, 0.1, 0.8, 0.1),
        table("osuus", 0.45, 0.05, 0.4, 0.1),
        table("market share", 0.45, 0.05, 0.4, 0.1),
        table("Scenario probability (%)", 45, 5, 40, 10),
        table("ostaisi", 0.9, 0.4, 0.7, 0.5),
        table("F", 0.3, 1, 0.6, 1),
        table("cumulative", 9.5, 12, 4, 7.5),
        *(table(heading, 16, 3, 17, 2) for heading in ("people", "人数", "henkilöä", "x")),
        table("people", '"1,200"', 3, 17, 2),
        table("qty,id,date", "9,1,x", "1,2,y", "4,3,x", "2,4,z"),
        table("freq", 9, 1, 4, 1) + "\nA,10,2\nA,40,3",
        table("count", 8, 1, 4, 1) + "\nA,10,1",
        table("weight,height", "59,160", "91,190", "64,170", "81,180"),
        "buyer,value,split\nA,10,95\nA,100,5",
        "buyer,value,belief\nA,10,0.33\nA,20,0.6\nA,100,0.06",
    ],
    ids=lambda content: " ".join(content.split("\n")[:2]),
)
def test_a_column_that_may_weigh_the_rows_is_refused(price, content):
    heading = content.partition("\n")[0].split(",")[2]
    for flags in [], ["--as-is"]:
        error = price(content, *flags).error
        assert all(flag in error for flag in (f"--weight {heading!r}", "--accepts", "--no-weight"))
    assert price(content, "--no-weight")[::2] == (0, "")


@pytest.mark.parametrize(
    "content",
    [
        table("n,region", "9,x", "1,x", "4,y", "1,y"),
        table("count", 9, 1, 4, 1),
        table("weight", 9, 1, 4, 1),
        table("count,", "9,0", "1,1", "4,2", "1,3"),
        table("probability,weight,n", ".9,70,5", ".1,70,9", ".8,55,1", ".2,55,1"),
    ],
)
def test_a_plain_heading_is_believed(tmp_path, content):
    assert read(tmp_path, content) == MARKET


def test_two_columns_that_disagree(price):
    content = table("share,n", "0.9,5", "0.1,5", "0.8,4", "0.2,9")
    assert "choose one with --weight" in price(content).error
    assert price(content, "--weight=share").err == ""


@pytest.mark.parametrize(
    "content", [CURVE.format("d", 0.8, 0.2, 0.7), CURVE.format("d (%)", 80, 20, 70)]
)
def test_a_demand_curve(tmp_path, content):
    expected = {0: F(1, 5), 5: F(1, 10), 10: F(1, 2), 20: F(1, 5)}
    assert read(tmp_path, content, accepts="d") == [expected]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (CURVE.format("d", 0.8, 0.75, 0.7), "row 3: buyer 'A' accepts this price more often"),
        (CURVE.format("d", 0.8, 0.2, 0.7) + "A,10,0.6", "another share at the same price (row 4)"),
        (CURVE.format("d", 80, 20, 70), "row 2: d '80' is above 100%"),
    ],
)
def test_no_demand_curve(price, content, cause):
    assert cause in price(content, "--accepts=d").error


@pytest.mark.parametrize("heading", ["probability", "share", "would buy"])
@pytest.mark.parametrize("shares", [(1, 0.2, 0.7), (0.4, 0.1, 0.2)])
def test_a_curve_is_told_to_use_accepts(price, heading, shares):
    assert f"--accepts {heading!r}" in price(CURVE.format(heading, *shares)).error


def test_a_curve_in_percent_with_nothing_above_1(price):
    content = CURVE.format("d (%)", 0.8, 0.2, 0.7)
    assert "may be a percentage or a fraction" in price(content, "--accepts=d").error
    assert price(content, "--accepts=d", "--as-is").json["revenue"] == pytest.approx(7)


@pytest.mark.parametrize("heading", ["probability", "proportion"])
@pytest.mark.parametrize("slip", ["Galery", "gallery", "Gallery."])
def test_a_slip_in_a_name_that_splits_the_probability(price, heading, slip):
    content = f"buyer,value,{heading}\nGallery,1,0.75\nInn,5,1\n{slip},2,0.25\n"
    assert all(repr(name) in price(content).error for name in ("Gallery", slip))


def test_options_that_exclude_each_other(price):
    assert "only one of" in price(table("n", 9, 1, 4, 1), "--weight=n", "--no-weight").error
    assert "JSON has no columns" in price('{"A": {"1": 1}}', "--accepts=d", name="m.json").error


@pytest.mark.parametrize("heading", ["lot size", "obs number", "discount %", "share price"])
@pytest.mark.parametrize("cells", [(10, 20, 30, 40), (40, 30, 20, 10)])
def test_one_sum_over_the_whole_table_is_never_used(price, heading, cells):
    assert "--no-weight" in price(table(heading, *cells)).error


@pytest.mark.parametrize(
    "heading",
    ["Who's in?", "-n", "$HOME count", "a\u00a0 b", "How many of those we asked named this price?"],
)
def test_the_advice_works_when_pasted(price, heading):
    error = price(table(heading + " x", 9, 1, 4, 1)).error
    flags = shlex.split(error.partition("; pass ")[2].partition(" if it weighs")[0])
    assert price(None, *flags).json == price(table("count", 9, 1, 4, 1)).json


def test_a_slip_in_a_column_of_counts_is_named(price):
    assert "row 3: freq '3x' is not a finite number" in price(table("freq", 5, "3x", 2, 1)).error


@pytest.mark.parametrize(
    "heading",
    ["Scenario probability (%)", "posterior_probability", "osuus", "割合", "x", "mass (kg)", ""],
)
@pytest.mark.parametrize(
    "cells", [(90, 10, 80, 20), (0.9, 0.1, 0.8, 0.2), ("90%", "10%", "80%", "20%")]
)
@pytest.mark.parametrize("others", [0, 5])
def test_a_column_that_sums_to_a_whole_is_used_whatever_its_heading(
    price, tmp_path, heading, cells, others
):
    more = "".join(f",c{number}" for number in range(others))
    content = table(
        heading + more, *(f"{cell}{f',{7 + at}' * others}" for at, cell in enumerate(cells))
    )
    assert read(tmp_path, content) == MARKET
    outcome = price(content, "--format=table")
    assert "for each buyer" in outcome.out
    assert ("not using 'c0', 'c1'" in outcome.out) == bool(others)
    assert outcome.err == ""


@pytest.mark.parametrize(
    "content",
    [
        table("won", 0, 1, 0, 1),
        table("weight,height,arm", "59.5,160,70", "91,190,85", "64,170,75", "81,180,80"),
        table("frequency", "daily", "weekly", "daily", "never"),
        table("E1,A1,N1", "2,4,5", "3,2,2", "5,1,1", "1,3,4"),
        table("No Value", 0, 1, 0, 0),
        table("rownames", 40, 60, 61, 62),
        table("rating", 5, 1, 4, 2),
        table("auctionid", 8127, 311, 5, 4460),
        table("timestamp", 1735689600, 1735776000, 1735690000, 1735999999),
        table("commission", 0.5, 2, 0.75, 2.5),
        table("age", 31, 31, 58, 58),
        table("id", 1, 2, 3, 4),
        table("seconds", 1.5, 2.25, 7, 0.5),
        table("endowment", 100, "", 100, ""),
        table("rating", 5, 1, 4, 2) + "\nA,10,3",
        "buyer,value,age\nA,10,31\nB,20,100",
    ],
    ids=lambda content: " ".join(content.split("\n")[:2]),
)
def test_a_column_that_cannot_be_weights_is_passed_over(price, content):
    assert price(content) == price(content, "--no-weight")


@pytest.mark.parametrize("heading", ["% would buy", "purchase probability", "Nachfrage (%)"])
def test_a_demand_curve_that_sums_to_100_is_not_used(price, heading):
    content = CURVE.format(heading, 60, 10, 30)
    assert f"--accepts {heading!r}" in price(content).error


def test_falling_shares_under_another_heading_are_used(price):
    content = CURVE.format("ostaisi", 60, 10, 30) + "\nB,5,70\nB,10,30"
    assert price(content).json == price(content, "--weight=ostaisi").json


@pytest.mark.parametrize(
    "headings", ["people,osuus", "n,osuus", "count,probability", "people,share", "weight,x"]
)
def test_shares_and_counts_that_agree_are_no_conflict(price, headings):
    outcome = price(table(headings, "9,0.9", "1,0.1", "4,0.8", "1,0.2"), "--units=2", "--known")
    assert outcome.json["upper_bound"] == pytest.approx(25)
    assert outcome.err == ""


@pytest.mark.parametrize("headings", ["x,y", "n,y", "x,scenario chance"])
def test_shares_that_disagree(price, headings):
    content = table(headings, "90,50", "10,50", "80,30", "20,70")
    assert "choose one with --weight" in price(content).error


def test_a_gap_in_a_guessed_column_names_the_way_out(price):
    content = table("osuus", 0.9, 0.1, 0.8, "") + "\nC,5,1"
    assert all(flag in price(content).error for flag in ("row 5", "--skip-missing", "--no-weight"))


@pytest.mark.parametrize(("last", "is_used"), [(4, True), (5, False)])
def test_ratings_that_only_come_near_100_are_not_used(price, last, is_used):
    rows = [f"{10 + at % 3},{3 + at % 2 * 2}" for at in range(24)] + [f"10,{last}"]
    outcome = price("\n".join(["buyer,value,liking", *(f"{b},{r}" for b in "AB" for r in rows)]))
    assert outcome.status == (0 if is_used else 2)
    assert ("fitted" in outcome.out, "--weight 'liking'" in outcome.err) == (False, not is_used)


@pytest.mark.parametrize("last", [52, 53, 53.2, 54])
def test_one_sum_is_a_coincidence(price, last):
    content = f"value,age\n10,22\n20,25\n90,{last}\n"
    assert price(content, "--copies=3", "--known").json["revenue"] == pytest.approx(190 / 3)
    as_shares = price(content.replace("age", "percent"), "--copies=3").json
    assert as_shares == price(content, "--copies=3", "--weight=age", "--known").json


@pytest.mark.parametrize("first", ["", "count,"])
def test_a_wide_export_needs_no_flag(price, first):
    headings = ",".join(f"sale.{number}.round_number" for number in range(400))
    cells = [",".join([str(count)] * (400 + bool(first))) for count in (9, 1, 4, 1)]
    assert price(table(first + headings, *cells))[::2] == (0, "")


@pytest.mark.parametrize("buyers", [2, 1_500])
@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ((70, 20, 10), "which sums to 100"),
        ((300, 100, 700), "may hold counts"),
        ((0.9, 0.6, 0.3), "may hold counts, chances or a demand curve"),
        ((90.5, 80.5, 70.5), "may hold counts, chances or a demand curve"),
        ((0.7, 0.9, 1), "may hold counts, chances"),
    ],
)
def test_no_check_depends_on_size(price, buyers, cells, words):
    rows = [
        f"b{buyer},{value},note,{buyer + 0.5},{cell}"
        for buyer in range(buyers)
        for value, cell in zip((10, 25, 30), cells, strict=True)
    ]
    outcome = price("\n".join(["buyer,value,text,seconds,x", *rows]), "--format=table")
    assert words in outcome.out + outcome.err
