"""Surveys as they are exported, and errors that lead to the fix."""

import io

import openpyxl
import pytest

from tests.command.test_files import workbook

pytestmark = pytest.mark.promise

CLEAN = "buyer,value\nA,12\nA,18\nB,9\n"
MARKS = ["", "NA", "NaN", "null", ".", "N/A", "#N/A", "#DIV/0!", "#VALUE!", "#WERT!", "Err:502"]
QUESTION = "Having seen the advert for the {} just now: at what price would it be too {} to buy?"


@pytest.mark.parametrize("mark", MARKS)
def test_missing_cells(price, mark):
    assert "row 5: value" in price(f"{CLEAN}B,{mark}\n").error
    assert "--skip-missing" in price(f"{CLEAN}B,{mark}\n").error
    assert "--skip-missing" in price(f"{CLEAN}{mark},60\n").err
    outcome = price(f"{CLEAN}B,{mark}\n{mark},60\n", "--skip-missing")
    assert outcome.json == price(CLEAN).json
    assert "skipped 2 rows" in outcome.err


@pytest.mark.parametrize("name", ["Nan", "Na", "None", "#1", "#BEST"])
def test_a_real_name_is_not_skipped(price, name):
    assert price(f"{CLEAN}{name},60\n", "--skip-missing", "--known").json["revenue"] == 60


def test_a_typing_slip_is_not_skipped(price):
    assert "'1O' is not a finite number" in price(f"{CLEAN}B,1O\n", "--skip-missing").error


@pytest.mark.parametrize("heading", ["probability", "proportion", "weight"])
def test_what_is_left_of_a_buyer_is_rescaled(price, heading):
    content = f"buyer,value,{heading}\nA,12,.4\nA,NA,.2\nA,18,.4\nB,9,1\nB,70,\nC,,1\n"
    assert "--skip-missing" in price(content).error
    outcome = price(content, "--skip-missing")
    assert outcome.json == price(CLEAN, "--known").json
    assert "nothing is left of buyer 'C'" in outcome.err


@pytest.mark.parametrize(
    "content",
    ["value\n8\n12.5\n", "value\n8\n12,5\n", "id;value\n1;8\n2;12,5\n", "Wave 2\n\nvalue\n8\n12.5"],
)
def test_alike_buyers_from_one_column(price, content):
    assert "--copies N" in price(content).error
    outcome = price(content, "--copies=2", "--known")
    assert (outcome.json["buyers"], outcome.json["upper_bound"], outcome.err) == (2, 12.5, "")
    assert price(content, "--copies=1").json["buyers"] == 1


def test_an_empty_cell_in_the_only_column(price):
    content = 'value\n8\n""\n\n12\n'
    assert "row 3: value is empty" in price(content, "--copies=2").error
    assert "skipped 1 row " in price(content, "--copies=2", "--skip-missing").err


def test_rows_are_not_pooled_by_mistake(price):
    content = CLEAN.replace("buyer", "segment")
    assert "if 'segment' tells buyers apart" in price(content, "--copies=2").error
    assert "no column 'sgement'" in price(content, "--copies=2", "--buyer=sgement").error


@pytest.mark.parametrize(
    "more", [["Plan?,Price?"], [",Open-Ended Response"], ["Plan?,Price?", '"{""id"":1}",{x}']]
)
def test_several_rows_of_headings(price, more):
    content = CLEAN.replace("\n", "\n" + "\n".join(more) + "\n", 1)
    assert f"--header-rows {len(more) + 1}" in price(content).error
    assert price(content, f"--header-rows={len(more) + 1}") == price(CLEAN)
    assert "looks like data" in price(content, f"--header-rows={len(more) + 2}").error


@pytest.mark.parametrize(
    ("content", "row"),
    [
        (",segment,wtp\n0,hikers,12.5\n1,hikers,20\n", 1),
        ("segment,wtp\nvalue,3\npremium,9\n", 1),
        ("segment,wtp\na,3,and,more\nb,4\nc,5\n", 1),
        ("Survey, spring\n\nsegment;wtp;note\na;3,5;x, y, z, w\nb;4,5;\n", 3),
        ("segment\twtp\t2025\na\t3\t1\n", 1),
        (workbook(Notes=[["read me"]], Data=[["Title"], ["segment", "wtp"], ["a", 3]]), 2),
    ],
    ids=["index", "the word value", "longer row", "title", "year", "workbook"],
)
def test_the_error_quotes_the_real_header(price, content, row):
    assert f"row {row}: no column 'buyer' or 'value' among 'segment', 'wtp'" in price(content).error


def test_the_nearest_heading_among_hundreds(price):
    headings = ["buyer", *(f"Q{number}" for number in range(300)), "max_price"]
    content = ",".join(headings) + "\n" + ",".join("1" * len(headings))
    assert "nearest to 'max_pirce': 'max_price'" in price(content, "--value=max_pirce").error
    assert "'max_price'" in price(content, "--weight=maxprice", "--value=Q7").error


def test_long_headings(price):
    headings = [QUESTION.format(a, b) for a in ("kite", "lamp") for b in ("cheap", "dear")]
    content = f"buyer,{','.join(headings)}\nA,1,2,3,4\n"
    shown = price(content).error.split("among")[1].split(";")[0].split("', '")[1:]
    assert len(set(shown)) == 4
    assert all(word in shown[3] for word in ("lamp", "dear"))
    assert "only one of them has" in price(content, "--value=dear").error
    assert price(content, f"--value={headings[3][28:85]}").json["revenue"] == 4


def test_a_part_is_never_assumed(price):
    assert "no column 'value'" in price("buyer,list value\nA,1\n").error
    assert price("buyer,list value\nA,1\n", "--value=value").json["revenue"] == 1


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_sheet_is_read_only_by_name(price, state):
    def with_hidden(first):
        old = [["buyer", "value"], ["A", 7]]
        book, saved = openpyxl.load_workbook(io.BytesIO(workbook(New=first, Old=old))), io.BytesIO()
        book["Old"].sheet_state = state
        book.save(saved)
        return saved.getvalue()

    assert price(with_hidden([["buyer", "value"], ["A", 9]])).json["revenue"] == 9
    assert "('Old') is read only if --sheet" in price(with_hidden([["notes"]])).error
    assert price(with_hidden([["notes"]]), "--sheet=Old").json["revenue"] == 7


@pytest.mark.parametrize("column", range(3))
def test_a_formula_with_no_result_is_never_skipped(price, column):
    row = ["B", 5, 1, "=1+1"]
    rows = [["buyer", "value", "count", "unused"], ["A", 3, 1], row]
    assert price(workbook(A=rows)).json["revenue"] == 5
    row[column] = "=2+2"
    assert "row 3: formulas without" in price(workbook(A=rows), "--skip-missing").error


SCRATCH = [[0.8, None], [4, 1], [8, 2], [4.8, 3], [7.2, 4]]


@pytest.mark.parametrize("title", [[], [["wtp in March"], []]])
@pytest.mark.parametrize(
    ("columns", "flags"),
    [
        (["wtp", 5, 10, 6, 9], ["--copies=1"]),
        (["Top WTP (EUR)", 5, 10, 6, 9], ["--copies=1"]),
        (["wtp|who is it", "5|A", "10|A", "6|A", "9|A"], ["--buyer=who"]),
    ],
)
def test_a_row_with_the_named_headings_is_the_header(price, title, columns, flags):
    rows = [
        [*str(own).split("|"), None, *beside] for own, beside in zip(columns, SCRATCH, strict=True)
    ]
    text = "\n".join(";".join(str(cell or "") for cell in row) for row in title + rows)
    for content in text, workbook(Sheet=title + rows):
        outcome = price(content, "--value=wtp", "--known", *flags)
        assert (outcome.json["offers"][0]["price"], outcome.json["revenue"]) == (5, 5)


def test_a_title_is_not_taken_for_a_header_that_lacks_the_column(price):
    assert (
        "no column 'wtp'" in price("wtp in March\nid,bid\n1,5\n", "--value=wtp", "--copies=1").error
    )


def test_a_title_is_no_header_unless_it_has_each_column_that_is_asked_for(price):
    table, flags = "who,top bid\nA,3\nB,5\n", ("--buyer=who", "--value=bid", "--copies=2")
    assert price(f"note,bid\n{table}", *flags).json == price(table, *flags).json


def test_a_row_of_spaces_under_a_lone_heading_is_empty(price):
    flags = "--value=bid", "--copies=2", "--skip-missing"
    assert price('top bid\n" "\n3\n5\n', *flags).json == price("top bid\n3\n5\n", *flags).json
