"""A table is read in the one way that it can be meant, or it is refused."""

import pytest

import kspm
from tests.command.test_exports import sheet

pytestmark = pytest.mark.promise


def lines(text):
    return text.replace(" / ", "\n")


# Each with the row that is named, and the upper bound if the table is taken literally.
AMBIGUOUS = [
    *(
        (f"buyer,value / A,10 / B,20 / C,40 / {label},70", 5, 70)
        for label in ("Total", "All", "Grand total:", "Gesamtergebnis", "合計", "Σ", "Kokku")
    ),
    *(
        (f"buyer,value / A,1 / A,2 / {label},3 / B,2", 4, 3)
        for label in ("A Total", "Total for A", "Sub-total:", "A Ergebnis", "A 集計", "A (all)")
    ),
    ("buyer,value / Overall,30 / Ann,10 / Bob,20", 2, 30),
    ("buyer,value / Ann,10 / Bob,20 / Average,15", 4, 20),
    ("buyer,value / Ann,10 / Bob,20 / All,15", 4, 20),
    ("buyer,value / Ann,10 / Bob,20 / Cy,30 / Total,55", 5, 55),
    ("buyer,value / Anna,12.5 / Bert,20.25 / Carl,7 / Samtals,39.75", 5, 39.75),
    ("buyer,value / Anna,5 / Bert,6 / North total,11 / Carl,7 / Dora,1 / South total,8", 4, 11),
    ("buyer,value / A,1 / A,2 / A kokku,3 / B,2 / B,5 / B kokku,7", 4, 7),
    ("buyer,item,value / A,x,10 / A,y,10 / A,Total,20", 4, 10),
    ("buyer,item,value / A,Sum,20 / A,x,10 / A,y,10", 2, 10),
    ("buyer,item,value / A,x,9 / A,y,9 / A,kokku,18 / B,x,1 / B,y,2 / B,kokku,3", 4, 9),
    ("buyer,item,value / A,x,1 / A,y,2 / B,x,3 / B,y,5 / All,x,4 / All,y,7", 6, 6),
    ("buyer,value,count / A,5,1 / A,6,1 / B,5,2 / All,5,3 / All,6,1", 5, 5.75),
    *(
        (f'buyer,value / O\'Neil Inc,1 / "{other}",2', 3, 2)
        for other in ("o'neil inc", "O’Neil Inc", "O'Neil,  Inc.", "O'Neil\u200b Inc", "Ｏ'NeilInc")
    ),
    ("buyer,value / 7,1 / 7.0,2", 3, 2),
    *((f"buyer,value / b1,1 / {other},2", 3, 2) for other in ("b 1", "b1\u200b")),
    ("buyer,value / Shell,10 / Total,25 / BP,20", 3, 25),
    ("buyer,value / Ann,10 / Ann subtotal,3 / Bob,20", 3, 20),
    ("buyer,value / Ann,10 / Bob,20 / Cy,90 / Median,20", 5, 90),
    ("buyer,item,value / A,x,10 / A,y,10 / A,Total,25", 4, 10),
    *((f"buyer,value / A,1 / {mark},5", 3, 5) for mark in ("N/A", "nan", "#N/A", "(blank)", "-")),
    *((f"buyer,value / A,1 / {mark},5", 3, 5) for mark in ('""""', "〃", "''", "—", "Ditto.", "^")),
    ("A,100 / buyer,value / B,20", 1, 20),
    ("buyer,value / A,400 / B,30%", 3, 400),
    ("buyer,value,weight / A,10,2 / A,90,50%", 3, 18),
]


@pytest.mark.parametrize(("content", "row", "literally"), AMBIGUOUS)
def test_an_ambiguous_row_is_refused_unless_it_is_taken_as_is(price, content, row, literally):
    error = price(lines(content)).error
    assert f"row {row}: " in error
    assert "--as-is" in error
    with pytest.raises(ValueError, match="--as-is") as refusal:
        kspm.read_market("market.csv")
    assert error == f"kspm: error: {refusal.value}\n"
    outcome = price(lines(content), "--as-is", "--known")
    assert (outcome.json["upper_bound"], outcome.err) == (pytest.approx(literally), "")


@pytest.mark.parametrize(
    "content",
    [
        "buyer,value / A,10 / B,20 / C,30",
        "buyer,value / A,10 / B,20 / C,30 / D,60",
        "buyer,value / Alice,10 / Bernd,20 / Carol,30 / David,60",
        "buyer,value / A,10 / A,20 / B,30",
        "buyer,tier,value / A,low,10 / A,mid,20 / A,high,30 / B,low,20 / B,mid,40 / B,high,60",
        "buyer,value / Total Wine,2 / B,2",
        "buyer,value / A,5 / A-,4 / A+,3 / C,1 / C#,2 / C++,7 / A-1,1 / A1,2",
        "buyer,value / 0015g0000004C9a,70 / 0015g0000004C9A,84",
        "buyer,value / Anna,12.5 / Bert,20.25 / Carl,7 / Dora,39.75",
        "buyer,value / Ann,10 / Bob,20 / Mean,70",
        "buyer,value / *,1 / Do,2 / 🙂,4 / +,9",
        "buyer,value / Summer,1 / All Saints,1",
        "buyer,value / Students,4 / Students,5 / All,9 / All,2 / All,8",
        "buyer,audience,value / A,All,1 / A,All,2 / A,All,3 / A,Kids,7 / B,All,5",
        "buyer,value / 1-11,1 / 11-1,2 / 111,4 / 007,5 / 7,9",
    ],
)
def test_their_ordinary_neighbours_are_read_in_silence(price, content):
    assert price(lines(content))[::2] == (0, "")


@pytest.mark.parametrize("flags", [[], ["--buyer=A", "--value=90"], ["--value=90", "--copies=2"]])
def test_no_header(price, flags):
    assert "row 1: this is data, so the table has no header" in price("A,90\nB,10\n", *flags).error


def test_a_year_is_a_heading(price):
    assert price("shop,2025\nA,10\n", "--buyer=shop", "--value=2025").json["revenue"] == 10


@pytest.mark.parametrize(
    "content",
    [
        '"buyer"\t"value" / "1"\t"A"\t10 / "2"\t"B"\t90',
        '"buyer" "value" / "1" "A" 10 / "2" "B" 90',
        '"buyer","value" / "1",7,10 / "2",8,90',
        "buyer\tvalue / first\tA\t10 / second\tB\t90",
        "buyer,value / A,€10 / B,90 EUR",
    ],
)
def test_what_can_be_meant_in_one_way_only(price, content):
    assert price(lines(content)).json["revenue"] == 90


@pytest.mark.parametrize("rows", ["A,1,200 / B,2,500", "1,1,200 / 2,2,500", "Doe, Jo,5 / Li, Al,6"])
def test_an_unquoted_comma_is_no_row_name(price, rows):
    assert "3 cells under 2 headings" in price(lines(f"buyer,value / {rows}")).error


@pytest.mark.parametrize(
    ("name", "encoding"), [("Wałęsa", "cp1250"), ("Ольга", "cp1251"), ("佐藤花子", "cp932")]
)
def test_another_code_page_is_refused_or_named(price, name, encoding):
    content = f"buyer,value\n{name},5\n".encode(encoding)
    assert "--encoding" in price(content).error
    assert price(content, f"--encoding={encoding}").json["offers"][0]["buyer"] == name


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16", "utf-16-le"])
@pytest.mark.parametrize("name", ["José", "Müller", "Søren", "O’Neil", "~{ab~}", "a+AGE-b"])
@pytest.mark.parametrize("rows_above", [0, 30_000])
def test_the_usual_encodings_need_no_flag(price, name, encoding, rows_above):
    content = "buyer,value\n" + "someone,1\n" * rows_above + f"{name},5\n"
    assert price(content.encode(encoding)).json["offers"][0]["buyer"] == name


@pytest.mark.parametrize("flags", [[], ["--skip-missing"]])
def test_a_record_merged_across_rows_is_refused(price, flags):
    rows = [["buyer", "value", "note"], ["A", 90, "x"], [None, None, "y"], ["A", 10, "z"]]
    message = price(sheet(rows, merged=["A2:A3", "B2:B3"]), *flags).error
    assert "row 3: every cell that is read is merged" in message


def test_two_buyers_may_share_a_merged_value(price):
    content = sheet([["buyer", "value"], ["A", 90], ["B", None]], merged=["B2:B3"])
    assert price(content, "--units=2").json["revenue"] == 180


@pytest.mark.parametrize("cell", [">500", "free", "-", "?"])
def test_data_is_not_taken_in_lieu_of_an_empty_line(price, cell):
    outcome = price(f"buyer,value\n\nA,{cell}\nA,10\nB,20\n", "--header-rows=2")
    assert "row 3: this looks like data" in outcome.error


@pytest.mark.parametrize(
    "top",
    ["Red,-\nBlue,-", "Green,-", "Green,?", "Green,>500", "Red,unknown", "Green,NA\nPink,tbd"],
)
def test_header_rows_is_not_advised_for_rows_that_may_be_data(price, top):
    message = price(f"buyer,value\n{top}\nRed,12\nBlue,8\n").error
    assert "--header-rows" not in message
    assert repr(top.split("\n")[0].split(",")[1]) in message


def test_a_refusal_lists_every_kind_of_ambiguity(price):
    rows = "buyer,value / Ann,1 / ann,2 / Bob, / NA,4 / ditto,5 / Total,6 / Cy,30%"
    error = price(lines(rows)).error
    causes = "looks like 'Ann'", "is empty", "missing name", "ditto", "a total", "a percentage"
    assert [cause for cause in causes if cause not in error] == []
    assert "missing name" in price(None, "--skip-missing").error  # which --as-is would keep
    assert price(None, "--skip-missing", "--as-is").json["buyers"] == 6


def test_as_is_is_not_advised_before_the_whole_file_is_checked(price):
    assert "--as-is" not in price(lines("A,100 / buyer,value / B,lots / Total,5")).error


def test_a_damaged_file_that_says_it_is_utf8(price):
    content = "\ufeffbuyer,value\nZoë,1\n".encode() + "Zoë,2\n".encode("cp1252")
    assert "row 3: byte 0xeb is not UTF-8" in price(content).error


@pytest.mark.parametrize(
    ("encoding", "shown"),
    [("cp1252", ", in Windows-1252"), ("utf-16", ", in UTF-16"), ("utf-8", ""), ("utf-8-sig", "")],
)
@pytest.mark.parametrize("end", ["", "\x1a"])
def test_the_read_line_gives_the_encoding(price, encoding, shown, end):
    content = f"buyer,value\r\nZoé,1\r\n{end}".encode(encoding)
    assert f"1 row, 1 buyer{shown};" in price(content, "--format=table").out


@pytest.mark.parametrize(
    "content", ["buyer,value\n", sheet([["buyer", "value"]])], ids=["csv", "xlsx"]
)
def test_a_header_with_no_rows(price, content):
    assert "a header, and no rows" in price(content).error
