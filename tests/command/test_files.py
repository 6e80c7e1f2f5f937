"""Files as people save them give the same result as a clean one."""

import io
import json
from fractions import Fraction as F

import openpyxl
import pytest

import kspm

pytestmark = pytest.mark.promise

ROWS = [
    ["buyer", "value", "probability"],
    ["Zoë", 1200.5, 0.25],
    ["Zoë", 80, 0.75],
    ["007", 300, 1],
]
CLEAN = "".join(",".join(map(str, row)) + "\n" for row in ROWS)
MARKET = {"Zoë": {80: F(3, 4), F(2401, 2): F(1, 4)}, "007": {300: 1}}


def workbook(**sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    book.save(saved)
    return saved.getvalue()


def spelled(values, probabilities=("0.25", "0.75", "1"), delimiter=","):
    rows = [ROWS[0], *zip(["Zoë", "Zoë", "007"], values, probabilities, strict=True)]
    return "".join(delimiter.join(f'"{cell}"' for cell in row) + "\n" for row in rows)


SAVED = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "sep line": "sep=:\n" + CLEAN.replace(",", ":"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "dollars": spelled(["$1,200.50", "$80", "$300.00"]),
    "euros": spelled(["1.200,50 €", "80 €", "300 €"], ["0,25", "0,75", "1"], ";"),
    "spaces in numbers": spelled(["1\u202f200,5", "80", "300"], ["25 %", "75 %", "100 %"], ";"),
    "apostrophes": spelled(["CHF 1'200.50", "80", "3e2"]),
    "fractions": spelled(["1200 1/2", "80", "300"], ["1/4", "3/4", "1"]),
    "full-width digits": spelled(["１，２００．５", "８０", "300"], ["２５％", "0.75", "1"]),
    "notes of several lines": 'buyer,value,probability,note\nZoë,1200.5,.25,"a\nb"\n007,300,1,\n'
    'Zoë,80,.75,"c\n\nd"\n',
    "headers": CLEAN.replace("buyer,value,probability", " BUYER , Value,Probability\u00a0"),
    "title": "Bids, spring 2026\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n\n,,\n"),
    "index column": "".join(f"{i or ''},{line}\n" for i, line in enumerate(CLEAN.splitlines())),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.strip(),
    "decomposed accent": CLEAN.replace("ë", "e\u0308", 1),
    "counts": "buyer,value,count\nZoë,1200.5,1\n007,300,5\nZoë,80,3\nZoë,9,0\n",
    "observations": "value,note,buyer\n1200.5,,Zoë\n300,x,007\n" + "80,,Zoë\n" * 3,
    "json": json.dumps({"Zoë": {"1200.5": 0.25, "80": "3/4"}, "007": {"300": 1}}),
    "xlsx": workbook(Notes=[["none"]], Bids=[["Title"], [], *ROWS]),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("style", SAVED)
def test_reads_as_a_clean_file(tmp_path, style, exact):
    path, content = tmp_path / "market", SAVED[style]
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    market = kspm.read_market(path, exact=exact, known=True)
    assert dict(zip(market.names, market, strict=True)) == MARKET
    assert market.exact == exact


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        (CLEAN.encode("cp1252"), []),
        (CLEAN.encode("cp850"), ["--encoding", "cp850"]),
        (
            CLEAN.replace("buyer,value,probability", "who,bid,n"),
            ["--buyer=who", "--value=bid", "--weight=n"],
        ),
        (workbook(A=[ROWS[0]], B=ROWS), ["--sheet", "B"]),
    ],
    ids=["cp1252", "encoding", "columns", "sheet"],
)
def test_flags(price, content, flags):
    assert price(content, *flags) == price(CLEAN)


def test_rounded_probabilities_are_rescaled(price):
    outcome = price("buyer,value,probability\nA,1,0.33\nA,2,0.33\nA,3,0.33\n", "--exact")
    assert (outcome.json["revenue"], outcome.err) == ("4/3", "")


def test_a_no_break_space_does_not_split_a_buyer(price):
    assert price("buyer,value\nA\u00a0B,1\nA B,2\n") == price("buyer,value\nA B,1\nA B,2\n")


@pytest.mark.parametrize("content", ['buyer,value\nA,"1,200"\n', "buyer;value\nA;1,200\n"])
def test_an_ambiguous_number_names_the_flag_that_settles_it(price, content):
    assert "row 2: value '1,200' is ambiguous" in price(content).error
    assert "--decimal" in price(content).error
    assert price(content, "--decimal", ".").json["revenue"] == 1200
    assert price(content, "--decimal", ",").json["revenue"] == 1.2


BAD = [
    ("", "the file is empty"),
    ("who,bid\nA,1\n", "row 1: no column 'buyer' or 'value' among 'who', 'bid'"),
    ("buyer,value,value\nA,1,2\n", "row 1: 2 columns are called 'value'"),
    ("buyer,value,count,probability\nA,1,1,.5\nA,2,3,.5\n", "choose one with --weight"),
    ("buyer,value\nA,1\nB,lots\n", "row 3: value 'lots' is not a finite number"),
    ("buyer,value\nA,nan\n", "row 2: value 'nan' is not"),
    ("buyer,value\nA,1_0\n", "row 2: value '1_0' is not"),
    ("buyer,value\nA,5k\n", "row 2: value '5k' is not"),
    ("buyer,value\nA,-1\n", "row 2: value '-1' is negative"),
    ("buyer,value\nA,1e999\n", "row 2: value '1e999' is too large"),
    ("buyer,value\nA,1/0\n", "row 2: value '1/0' divides by zero"),
    ("buyer,value\nA\n", "row 2: value is empty"),
    ("buyer,value\n\n,1\n", "row 3: the 'buyer' cell is empty"),
    ("buyer,value\nA,1,200\n", "row 2: 3 cells under 2 headings"),
    ('buyer,value\n"A,1\nB,2\n', "row 2: a quote is not closed"),
    ('buyer,value\n"A\nB",1\nC,2\n"D,3\n"E",4\n', "row 4: a quote is not closed"),
    ("buyer,value\nA,$1\nB,£1\n", "row 3: value '£1' is in £, but earlier rows in $"),
    ("buyer;value\nA;1,5\nB;2.5\n", "row 3: value '2.5' does not fit a decimal comma"),
    ("buyer,value,probability\nA,1,0.5\nA,2,0.48\n", "row 2: buyer 'A' has probabilities that"),
    ("buyer,value,count\nA,1,0\n", "row 2: buyer 'A' has a total count of 0"),
    (b"buyer,value\nA\x81,1\n", "row 2: byte 0x81"),
    ('{"A": {"1": 1}', "line 1, column 15: not valid JSON"),
    ('{"A": {"1": 1}, "A": {"2": 1}}', "buyer 'A' appears twice"),
    ('{"A": [1]}', "buyer 'A' has no values"),
    ('{"A": {"1": null}}', "the probability is not a number"),
    ('{"A": {"1": NaN}}', "is not a finite number"),
    (workbook(A=ROWS)[:500], "not a readable .xlsx"),
    (workbook(A=ROWS, B=ROWS), "choose one with --sheet"),
    (workbook(A=[*ROWS, ["=A2", "=B2", "=C2"]]), "row 5: formulas without stored results"),
]


@pytest.mark.parametrize(("content", "cause"), BAD, ids=[cause for _, cause in BAD])
def test_bad_file(price, content, cause):
    error = price(content, name="bids").error
    assert error.startswith("kspm: error: bids: ")
    assert cause in error


@pytest.mark.parametrize(
    ("content", "flags", "cause"),
    [
        (None, [], "market.csv: No such file"),
        (CLEAN, ["--units", "0"], "--units: must be a positive integer"),
        (CLEAN, ["--copies", "1.5"], "--copies: must be a positive integer"),
        (CLEAN, ["--weight", "n"], "no column 'n'"),
        (CLEAN, ["--encoding", "klingon"], "not a known text encoding"),
        (CLEAN, ["--sheet", "A"], "--sheet needs an .xlsx"),
        (CLEAN, ["--fast"], "unrecognized arguments"),
        (CLEAN, ["--copies", "1000000000"], "--copies takes at most 10,000,000 buyers"),
        (CLEAN, ["--copies", "10001", "--exact"], "--exact takes at most 20,000 buyers"),
        (CLEAN, ["--copies", "10000", "--exact", "--units", "9999"], "denominators × units"),
        (CLEAN, ["--copies", "100001", "--improve"], "improve takes at most 200,000 buyers"),
        ("buyer,value\nA,1e999999999\n", ["--exact"], "has more than 1,000 digits"),
        ("buyer,value\nA,1e-999999999\n", ["--exact"], "has more than 1,000 digits"),
    ],
    ids=lambda part: " ".join(part) if isinstance(part, list) else "",
)
def test_bad_flags_and_limits(price, content, flags, cause):
    assert cause in price(content, *flags).error
