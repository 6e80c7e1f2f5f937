"""No row is lost or doubled, and no buyer is made up, without a word."""

import pytest

from tests.command.test_exports import sheet

pytestmark = pytest.mark.promise


@pytest.mark.parametrize("flags", [[], ["--skip-missing"]])
def test_a_record_merged_across_rows_is_refused(price, flags):
    rows = [["buyer", "value", "note"], ["A", 90, "x"], [None, None, "y"], ["A", 10, "z"]]
    message = price(sheet(rows, merged=["A2:A3", "B2:B3"]), *flags).error
    assert "row 3: every cell that is read is merged" in message


def test_two_buyers_may_share_a_merged_value(price):
    content = sheet([["buyer", "value"], ["A", 90], ["B", None]], merged=["B2:B3"])
    assert price(content, "--units=2").json["revenue"] == 180


@pytest.mark.parametrize("cell", [">500", "free", "-", "?"])
def test_a_row_taken_in_lieu_of_an_empty_line_is_named(price, cell):
    outcome = price(f"buyer,value\n\nA,{cell}\nA,10\nB,20\n", "--header-rows=2")
    assert f"row 3: {cell!r} was taken for headings" in outcome.err


@pytest.mark.parametrize(
    "name",
    [
        "A Total",
        "Total A",
        "Total for A",
        "Subtotal",
        "Sub-total:",
        "TOTAL",
        "A Ergebnis",
        "A 集計",
    ],
)
def test_a_subtotal_is_named(price, name):
    assert f"row 4: buyer {name!r} was priced" in price(f"buyer,value\nA,1\nA,2\n{name},3\nB,2").err


@pytest.mark.parametrize("names", [("Total Wine", "B"), ("Summer", "B"), ("1-11", "11-1")])
def test_other_names_draw_no_warning(price, names):
    assert price("buyer,value\n{},1\n{},2\n".format(*names)).err == ""


@pytest.mark.parametrize(
    "other", ["O’Neil Inc", "O'Neil, Inc", "O'Neil Inc.", "ONeil-Inc", "O'Neil\u200b Inc"]
)
def test_names_that_differ_only_in_punctuation_are_named(price, other):
    outcome = price(f'buyer,value\nO\'Neil Inc,1\n"{other}",2\n')
    assert "is priced as another buyer" in outcome.err


@pytest.mark.parametrize(
    "top",
    ["Red,-\nBlue,-", "Green,-", "Green,?", "Green,>500", "Red,unknown", "Green,NA\nPink,tbd"],
)
def test_header_rows_is_not_advised_for_rows_that_may_be_data(price, top):
    message = price(f"buyer,value\n{top}\nRed,12\nBlue,8\n").error
    assert "--header-rows" not in message
    assert repr(top.split("\n")[0].split(",")[1]) in message
