"""Which column weighs the rows. No guess is silent."""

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
    return list(kspm.read_market(tmp_path / "m.csv", exact=True, **options))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "content",
    [
        *(
            table(heading, 0.9, 0.1, 0.8, 0.2)
            for heading in ("proportion", "Share", "p", "relFreq")
        ),
        *(table(heading, 9, 1, 4, 1) for heading in ("n", "Freq", "Count of bids", "n_obs")),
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
        table("weight (kg)", 50, 110, 48, 60),
        table("share", 0.3, 0.5, 0.2, 0.6),
        table("n", 1, 2, 3, 4),
        table("n_children", 2, 0, 1, 3),
        "buyer,value,share\nA,10,0.5\nB,20,0.5",
        table("n", 1.5, 2, 3, 4),
        table("frequency", "daily", "weekly", "daily", "never"),
        table("osuus", 0.9, 0.1, 0.8, 0.1),
        table("osuus", 0.9, 0.1, 0.8, 0.2).replace("A,40", "A.,40") + "\nA,50,0",
        table("osuus", 0.45, 0.05, 0.4, 0.1),
        *(table(heading, 16, 3, 17, 2) for heading in ("people", "人数", "henkilöä", "x")),
        table("people", '"1,200"', 3, 17, 2),
        table("people", 1, 2, 1, 2),
        table("freq", 9, 1, 4, 1) + "\nA,10,2\nA,40,3",
    ],
    ids=lambda content: " ".join(content.split("\n")[:2]),
)
def test_otherwise_a_warning_names_the_column(price, content):
    outcome, heading = price(content), content.partition("\n")[0].split(",")[2]
    assert f"--weight {heading!r}" in outcome.err
    assert outcome == price(content, "--no-weight")._replace(err=outcome.err)
    assert heading not in price(content, "--no-weight").err


@pytest.mark.parametrize(
    ("content", "is_doubtful"),
    [
        (table("height,weight", "160,9", "190,1", "170,4", "180,1"), True),
        (table("count", 8, 1, 4, 1) + "\nA,10,1", True),
        (table("n,region", "9,x", "1,x", "4,y", "1,y"), True),
        (table("count", 9, 1, 4, 1), False),
        (table("count,", "9,0", "1,1", "4,2", "1,3"), False),
    ],
)
def test_counts_weigh_but_may_be_something_else(price, content, is_doubtful):
    outcome = price(content, "--units=2")
    assert outcome.json["upper_bound"] == pytest.approx(25)
    assert ("--no-weight" in outcome.err) == is_doubtful
    assert price(content, "--units=2", "--no-weight").json["upper_bound"] > 25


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
    advice = price(CURVE.format(heading, *shares)).err
    assert "--accepts" in advice
    assert "--weight" not in advice


@pytest.mark.parametrize("heading", ["probability", "share", "density"])
def test_two_falling_shares_that_fall_short_are_told_of_both_options(price, heading):
    advice = price(f"buyer,value,{heading}\nA,10,0.5\nA,20,0.3\n").err
    assert "--accepts" in advice
    assert "--weight" in advice


def test_probabilities_that_are_no_curve_are_told_to_use_weight(price):
    error = price(CURVE.format("probability", 0.1, 0.9, 0.7)).error
    assert "--weight" in error
    assert "--accepts" not in error


@pytest.mark.parametrize("heading", ["probability", "proportion"])
@pytest.mark.parametrize("slip", ["Galery", "gallery", "Gallery."])
def test_a_slip_in_a_name_that_splits_the_probability(price, heading, slip):
    content = f"buyer,value,{heading}\nGallery,1,0.75\nInn,5,1\n{slip},2,0.25\n"
    assert all(repr(name) in price(content).err for name in ("Gallery", slip))


def test_options_that_exclude_each_other(price):
    assert "only one of" in price(table("n", 9, 1, 4, 1), "--weight=n", "--no-weight").error
    assert "JSON has no columns" in price('{"A": {"1": 1}}', "--accepts=d", name="m.json").error


@pytest.mark.parametrize(
    "heading",
    [
        "subsession.round_number",
        "lot size",
        "obs number",
        "order qty",
        "discount %",
        "share price",
        "item weight",
    ],
)
@pytest.mark.parametrize("cells", [(10, 20, 30, 40), (40, 30, 20, 10)])
def test_one_sum_over_the_whole_table_is_not_enough_for_a_hint(price, heading, cells):
    outcome = price(table(heading, *cells))
    assert outcome.json == price(table(heading, *cells), "--no-weight").json
    assert f"--weight {heading!r}" in outcome.err
    assert "--no-weight" in outcome.err


def test_a_count_in_other_units_is_a_hint(price):
    assert "was not used" in price(table("frequency (Hz)", 9, 1, 4, 1)).err


@pytest.mark.parametrize(
    "heading",
    ["Scenario probability (%)", "posterior_probability", "osuus", "割合", "x", "mass (kg)", ""],
)
@pytest.mark.parametrize(
    "cells", [(90, 10, 80, 20), (0.9, 0.1, 0.8, 0.2), ("90%", "10%", "80%", "20%")]
)
@pytest.mark.parametrize("spare", [0, 5])
def test_a_column_that_sums_to_a_whole_is_used_whatever_its_heading(
    tmp_path, heading, cells, spare
):
    more = "".join(f",c{number}" for number in range(spare))
    content = table(
        heading + more, *(f"{cell}{f',{7 + at}' * spare}" for at, cell in enumerate(cells))
    )
    with pytest.warns(UserWarning, match="sum to 1 or 100; .*--no-weight") as warned:
        assert read(tmp_path, content) == MARKET
    assert len(warned) == 1


@pytest.mark.parametrize(
    "content",
    [table("Scenario probability (%)", 45, 5, 40, 10), table("market share", 0.45, 0.05, 0.4, 0.1)],
)
def test_joint_chances_under_a_longer_heading(tmp_path, content):
    with pytest.warns(UserWarning, match="the table's sum to 1 or 100"):
        assert read(tmp_path, content) == MARKET


@pytest.mark.parametrize(
    "content",
    [
        table("won", 0, 1, 0, 1),
        table("age", 31, 31, 58, 58),
        table("id", 1, 2, 3, 4),
        table("seconds", 1.5, 2.25, 7, 0.5),
        table("endowment", 100, "", 100, ""),
        table("rating", 5, 1, 4, 2) + "\nA,10,3",
        "buyer,value,age\nA,10,31\nB,20,100",
    ],
    ids=lambda content: " ".join(content.split("\n")[:2]),
)
def test_a_column_that_cannot_be_weights_draws_no_warning(price, content):
    assert price(content) == price(content, "--no-weight")


@pytest.mark.parametrize("heading", ["% would buy", "purchase probability", "Nachfrage (%)"])
def test_a_demand_curve_that_sums_to_100_is_not_used(price, heading):
    content = CURVE.format(heading, 60, 10, 30)
    assert price(content).json == price(content, "--no-weight").json
    assert f"--accepts {heading!r}" in price(content).err


def test_falling_shares_under_another_heading_are_used_and_told_of_accepts(price):
    content = CURVE.format("ostaisi", 60, 10, 30) + "\nB,5,70\nB,10,30"
    assert price(content).json == price(content, "--weight=ostaisi").json
    assert "--accepts" in price(content).err


@pytest.mark.parametrize(
    "headings", ["people,osuus", "n,osuus", "count,probability", "people,share", "weight,x"]
)
def test_shares_and_counts_that_agree_are_no_conflict(price, headings):
    outcome = price(table(headings, "9,0.9", "1,0.1", "4,0.8", "1,0.2"), "--units=2")
    assert outcome.json["upper_bound"] == pytest.approx(25)
    assert outcome.err.count("\n") == (headings == "people,osuus")


def test_shares_that_disagree(price):
    cells = "90,50", "10,50", "80,30", "20,70"
    assert "choose one with --weight" in price(table("x,y", *cells)).error
    assert "'n' weighs the rows, and not 'y'" in price(table("n,y", *cells)).err
    assert "'scenario chance' weighs the rows" in price(table("x,scenario chance", *cells)).err


def test_a_gap_in_a_guessed_column_names_the_way_out(price):
    content = table("osuus", 0.9, 0.1, 0.8, "")
    assert all(flag in price(content).error for flag in ("row 5", "--skip-missing", "--no-weight"))


@pytest.mark.parametrize(("last", "is_used"), [(4, True), (5, False)])
def test_ratings_that_only_come_near_100_are_not_used(price, last, is_used):
    rows = [f"{10 + at % 3},{3 + at % 2 * 2}" for at in range(24)] + [f"10,{last}"]
    outcome = price("\n".join(["buyer,value,liking", *(f"{b},{r}" for b in "AB" for r in rows)]))
    assert ("'liking' weighs" in outcome.err) == is_used
    assert ("was not used" in outcome.err) != is_used


@pytest.mark.parametrize("last", [52, 53, 53.2, 54])
def test_one_sum_is_a_coincidence(price, last):
    content = f"value,age\n10,22\n20,25\n90,{last}\n"
    outcome = price(content, "--copies=3")
    assert outcome.json["revenue"] == pytest.approx(190 / 3)
    assert "--weight 'age'" in outcome.err
    as_shares = price(content.replace("age", "percent"), "--copies=3").json
    assert as_shares == price(content, "--copies=3", "--weight=age").json


def test_a_single_sum_of_exactly_1_is_no_coincidence(price):
    content = "value,osuus\n10,0.22\n20,0.25\n90,0.53\n"
    assert price(content, "--copies=3").json == price(content, "--copies=3", "--weight=osuus").json


@pytest.mark.parametrize("first", ["", "count,", "people,"])
def test_a_wide_export_draws_one_warning(price, first):
    headings = ",".join(f"sale.{number}.round_number" for number in range(400))
    cells = [",".join([str(count)] * (400 + bool(first))) for count in (9, 1, 4, 1)]
    cells[0] = cells[0].replace("9", "7", 1)
    assert price(table(first + headings, *cells)).err.count("\n") == 1


@pytest.mark.parametrize(("cells", "words"), [((75, 25), "weighs"), ((300, 100), "was not used")])
def test_a_long_table_keeps_the_columns_that_matter(price, cells, words):
    rows = [
        f"b{buyer},{value},note,{buyer + 0.5},{cell}"
        for value, cell in zip((10, 30), cells, strict=True)
        for buyer in range(1_500)
    ]
    assert f"'x' {words}" in price("\n".join(["buyer,value,text,seconds,x", *rows])).err
