"""Files as other programs write them: read right, or answered with the cause."""

import bz2
import csv
import gzip
import io
import lzma
import re
import zipfile

import openpyxl
import pytest

from tests.command.test_files import workbook

pytestmark = pytest.mark.promise

CLEAN = "buyer,value\nA,10\nA,40\nB,15\nB,50\n"
HEADER, ROWS = ["buyer", "value"], [["A", 10], ["A", 40], ["B", 15], ["B", 50]]
NAMED_ONCE = [["A", 10], [None, 40], ["B", 15], [None, 50]]


def sheet(rows, merged=(), hidden=(), formats=()):
    book, saved = openpyxl.load_workbook(io.BytesIO(workbook(Bids=rows))), io.BytesIO()
    for cells in merged:
        book.active.merge_cells(cells)
    for number in hidden:
        book.active.row_dimensions[number].hidden = True
    for cell, number_format in formats:
        book.active[cell].number_format = number_format
    book.save(saved)
    return saved.getvalue()


def zipped(members):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return saved.getvalue()


@pytest.mark.parametrize(
    ("rows", "merged"),
    [
        ([HEADER, *NAMED_ONCE], ["A2:A3", "A4:A5"]),
        (
            [["Title"], HEADER[::-1], *(row[::-1] for row in NAMED_ONCE)],
            ["A1:B1", "B3:B4", "B5:B6"],
        ),
        ([["buyer", None, "value"], *([a, None, b] for a, b in NAMED_ONCE)], ["A2:B3", "A4:B5"]),
        ([HEADER, ["A", 10], ["A", 40], ["B", 15], ["B", 50], []], ["A5:A6", "B5:B6"]),
        ([HEADER, [], *ROWS], ["A1:A2", "B1:B2"]),
        ([HEADER, ["A", 10], ["A", 40], ["B", 15], [None, 50]], ["A4:A1000"]),
    ],
    ids=[
        "names",
        "on the right",
        "two columns wide",
        "a tall row",
        "a tall header",
        "past the end",
    ],
)
def test_a_merged_cell_holds_its_value_in_each_of_its_rows(price, rows, merged):
    assert price(sheet(rows, merged)) == price(CLEAN)


def test_merged_values(price):
    content = sheet([HEADER, ["A", 10], ["B"]], ["B2:B3"])
    assert price(content) == price("buyer,value\nA,10\nB,10")


@pytest.mark.parametrize(
    "content",
    ["buyer,value\nA,10\n,40\nB,15\n,50\n", workbook(A=[HEADER, *NAMED_ONCE])],
    ids=["csv", "workbook"],  # a workbook holds the time, and xdist's workers must agree on ids
)
def test_names_left_blank_below_the_first_are_not_told_to_skip(price, content):
    assert "row 3: the 'buyer' cell is empty" in price(content).error
    assert "--skip-missing" not in price(content).error
    assert "write the name in each of its rows" in price(content, "--skip-missing").err


def test_hidden_rows_are_refused(price):
    content = sheet([HEADER, *ROWS, [], ["B"]], hidden=[3, 5, 6, 7])
    assert "row 3 is hidden" in price(content, "--skip-missing").error
    assert price(content, "--skip-missing", "--as-is").json == price(CLEAN).json
    assert price(sheet([HEADER, *ROWS, [], ["B"]], hidden=[6, 7]), "--skip-missing").status == 0
    assert price(sheet([["Title"], HEADER, *ROWS], hidden=[1])) == price(CLEAN)


@pytest.mark.parametrize("cell", ["30%", "30 %", "３０％"])
def test_a_percentage_among_amounts(price, cell):
    assert "row 3: value" in price(f"buyer,value\nA,$400\nA,{cell}\n").error
    assert (
        "is a percentage, but row 2 holds '400'" in price(f"buyer,value\nA,400\nA,{cell}\n").error
    )
    assert "row 3: weight" in price(f"buyer,value,weight\nA,1,70\nA,2,{cell}\n").error
    assert price(f"buyer,value\nA,0.4\nA,{cell}\n") == price("buyer,value\nA,40%\nA,30%\n")


@pytest.mark.parametrize(("number_format", "is_percent"), [("0%", True), ('0.0"%"', False)])
def test_a_percentage_that_a_workbook_stores_as_a_number(price, number_format, is_percent):
    content = sheet([HEADER, *ROWS, ["B", 0.3]], formats=[("B6", number_format)])
    assert ("row 6: value '0.3' is a percentage" in price(content).err) == is_percent


@pytest.mark.parametrize("more", ["\nWho?,Price?", "Who?,Price?\n", ",\n\nWho?,Price?"])
def test_an_empty_line_among_the_headings_may_be_counted_or_not(price, more):
    content = CLEAN.replace("\n", f"\n{more}\n{{id}},{{id}}\n", 1)
    assert "--header-rows 3" in price(content).error
    assert price(content, f"--header-rows={3 + more.count(chr(10))}") == price(CLEAN)
    uncounted = price(content, "--header-rows=3")
    assert uncounted.json == price(CLEAN).json
    assert "as one of --header-rows" in uncounted.err


@pytest.mark.parametrize("first", ["NA", "", "1O"])
def test_a_bad_first_row_is_not_taken_for_an_uncounted_heading(price, first):
    content = f"buyer,value\n\nWho?,Price?\nA,{first}\n"
    assert "row 4: value" in price(content, "--header-rows=3").error


@pytest.mark.parametrize("note", ["x" * 200_000, '"' + "a, b\n" * 50_000 + '"'], ids=len)
def test_a_long_cell(price, note):
    usual = csv.field_size_limit()
    assert price(f"buyer,value,note\nA,10,{note}\nA,40,\nB,15,\nB,50,\n") == price(CLEAN)
    assert csv.field_size_limit() == usual


@pytest.mark.parametrize("flags", [[], ["--skip-missing"]])
@pytest.mark.parametrize(
    ("content", "row"),
    [
        (CLEAN + CLEAN, 6),
        (CLEAN + "\ufeff" + CLEAN.upper(), 6),
        (CLEAN + "value,buyer\n5,C\n", 6),
        (CLEAN + "\nSecond round\n" + CLEAN, 8),
        (CLEAN + "a,wider,table\n" + CLEAN, 7),
        (workbook(A=[HEADER, *ROWS, HEADER, *ROWS]), 6),
        (CLEAN + ",value\nC,5\n", 6),
        ("buyer,value,count\nA,10,1\nA,40,3\n" + CLEAN, 4),
    ],
    ids=[
        "plain",
        "in capitals",
        "reordered",
        "under a title",
        "after another table",
        "workbook",
        "with no name",
        "with no weight",
    ],
)
def test_stacked_tables(price, content, row, flags):
    assert f"row {row}: the header repeats" in price(content, *flags).error


def strict(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        usual = b"schemas.openxmlformats.org/spreadsheetml/2006/main"
        own = b"purl.oclc.org/ooxml/spreadsheetml/main"
        return zipped({name: archive.read(name).replace(usual, own) for name in archive.namelist()})


OTHER_FORMATS = {
    "a zip archive of 'bids.csv'": zipped({"bids.csv": CLEAN}),
    "gzip": gzip.compress(CLEAN.encode()),
    "bzip2": bz2.compress(CLEAN.encode()),
    "xz": lzma.compress(CLEAN.encode()),
    "OpenDocument": zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}),
    ".xlsb": zipped({"[Content_Types].xml": "", "xl/workbook.bin": ""}),
    "Strict Open XML": strict(workbook(A=[HEADER, *ROWS])),
}


@pytest.mark.parametrize("cause", OTHER_FORMATS)
def test_another_format_is_named(price, cause):
    assert cause in price(OTHER_FORMATS[cause]).error


@pytest.mark.parametrize(
    ("pattern", "faulty"),
    [(rb"<fill>.*?</fill>", b"<fill/>"), (rb"<cellStyleXfs.*</cellStyleXfs>", b"")],
)
def test_a_workbook_with_faulty_styles(price, pattern, faulty):
    with zipfile.ZipFile(io.BytesIO(workbook(A=[HEADER, *ROWS]))) as archive:
        parts = {name: re.sub(pattern, faulty, archive.read(name)) for name in archive.namelist()}
    assert "save it again" in price(zipped(parts)).error
