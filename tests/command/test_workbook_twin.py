"""A workbook reads as its CSV twin does, however the xlsx standard lets it be stored."""

import csv
import io
import re
import zipfile
from xml.sax.saxutils import escape, quoteattr

import openpyxl.reader.workbook
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.command.test_exports import sheet, zipped

pytestmark = pytest.mark.promise

# Number formats, each with what it shows of a whole number.
FORMATS = {
    "General": "{}",
    "0_%": "{}",
    "0*%": "{}",
    "[$-409]0": "{}",
    "[Red]0;-0%": "{}",
    "[<1]0%;0": "{}",
    "0_€": "{}",
    "$0": "${}",
    '"$"0_);("$"0)': "${}",
    "_(\\$* 0_)": "${}",
    "[$$-409]0": "${}",
    "[$¥-411]0": "¥{}",
    "0\\ [$€-407]": "{} €",
    '0" €"': "{} €",
    "[$CHF]\\ 0": "CHF {}",
    '0 "kr"': "{} kr",
}
MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
STRINGS = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
NAMES = ["A", "A\r", " A\t", "B\r\nC", "_x000D_", "_x005F_", "x005F_", "é", "😀", "b\x01"]
Storage = st.fixed_dictionaries(
    {
        option: st.booleans()
        for option in ("shared", "rich", "escape all", "no references", "padded", "shuffled")
    }
)


def as_text(text, storage):
    """ST_Xstring: any character may be escaped, and some must be."""
    must = r"." if storage["escape all"] else r"[\x00-\x1f]|_(?=x[0-9A-F]{4}_)"

    def escaped(match):
        return re.sub("....", r"_x\g<0>_", match[0].encode("utf-16-be").hex().upper())

    plain = f'<t xml:space="preserve">{escape(re.sub(must, escaped, text, flags=re.DOTALL))}</t>'
    return f"<r>{plain}</r><r><t/></r>" if storage["rich"] else plain


def stored(records, storage):
    """The workbook for (name, number, format) records."""
    strings, rows = [], []
    for number, record in enumerate([("buyer", "value", None), *records], 1):
        cells = []
        for letter, content in zip("AB", record, strict=False):
            place = "" if storage["no references"] else f'r="{letter}{number}"'
            if isinstance(content, int):
                cells.append(
                    f'<c {place} s="{list(FORMATS).index(record[2])}"><v>{content}</v></c>'
                )
            elif storage["shared"]:
                cells.append(f'<c {place} t="s"><v>{len(strings)}</v></c>')
                strings.append(f"<si>{as_text(content, storage)}</si>")
            else:
                cells.append(f'<c {place} t="inlineStr"><is>{as_text(content, storage)}</is></c>')
        cells += [f'<c r="XFD{number}" s="1"/>'] * storage["padded"]
        rows.append(f'<row r="{number}">{"".join(cells)}</row>')
    if storage["shuffled"]:
        rows[-2:] = rows[:-3:-1]
    elif storage["no references"]:
        rows = [re.sub(r'<row r="\d+"', "<row", row) for row in rows]
    codes = "".join(
        f'<numFmt numFmtId="{200 + at}" formatCode={quoteattr(code)}/>'
        for at, code in enumerate(FORMATS)
    )
    styles = "".join(f'<xf numFmtId="{200 + at}"/>' for at in range(len(FORMATS)))
    with zipfile.ZipFile(io.BytesIO(sheet([["x"]]))) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    listed = f'<Override PartName="/xl/sharedStrings.xml" ContentType="{STRINGS}"/></Types>'
    return zipped(
        parts
        | {
            "[Content_Types].xml": parts["[Content_Types].xml"].replace("</Types>", listed),
            "xl/sharedStrings.xml": f"<sst {MAIN}>{''.join(strings)}</sst>",
            "xl/styles.xml": f"<styleSheet {MAIN}><numFmts>{codes}</numFmts>"
            f"<cellXfs>{styles}</cellXfs></styleSheet>",
            "xl/worksheets/sheet1.xml": f"<worksheet {MAIN}><sheetData>{''.join(rows)}"
            "</sheetData></worksheet>",
        }
    )


@settings(max_examples=80, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.data(), st.lists(st.sampled_from(list(FORMATS)), min_size=1, max_size=2), Storage)
def test_a_workbook_reads_as_its_csv_twin(price, data, formats, storage):
    """The same figures and warnings, or the same refusal. Rows out of order are refused by name."""
    record = st.tuples(st.sampled_from(NAMES), st.integers(1, 99), st.sampled_from(formats))
    records = data.draw(st.lists(record, min_size=2, max_size=5))
    csv.writer(text := io.StringIO()).writerows(
        [("buyer", "value"), *((name, FORMATS[code].format(n)) for name, n, code in records)]
    )
    twin, book = price(text.getvalue(), name="m"), price(stored(records, storage), name="m")
    if storage["shuffled"]:
        assert f"row {len(records)} twice or out of order" in book.error
    elif twin.status:
        shown = r"value '[^']*'"  # a CSV's cell holds its currency, and a workbook's does not
        assert re.sub(shown, "", book.error) == re.sub(shown, "", twin.error)
    else:
        assert (book.json, book.err.count("\n")) == (twin.json, twin.err.count("\n"))


def test_currencies_that_no_csv_could_name_are_not_mixed_either(price):
    formats = [("B2", "0[$лв.-402]"), ("B3", "[$AED]0")]
    content = sheet([["buyer", "value"], ["A", 1], ["B", 2]], formats=formats)
    assert "row 3: value '2' is in AED, but earlier rows in лв." in price(content).error


def test_a_change_in_openpyxl_is_not_blamed_on_the_file(price, monkeypatch):
    content = sheet([["buyer", "value"], ["A", 1]])
    parser = openpyxl.reader.workbook.WorkbookParser
    real, calls = parser.find_sheets, []

    def only_for_openpyxl_itself(self):
        calls.append(self)
        return real(self) if len(calls) == 1 else self.renamed

    monkeypatch.setattr(parser, "find_sheets", only_for_openpyxl_itself)
    with pytest.raises(AttributeError, match="renamed"):
        price(content)
