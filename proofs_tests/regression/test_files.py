"""Random files go through the command, and whatever comes out reads back to the same answer."""

import csv
import io
import json
from fractions import Fraction
from itertools import zip_longest
from random import Random

import pytest

import kspm
from proofs_tests.examples.model import Instance
from proofs_tests.regression import files, spelling
from proofs_tests.regression.checking import assert_right
from proofs_tests.regression.outputs import run_price
from proofs_tests.regression.round_trip import check_round_trips

pytestmark = [pytest.mark.regression, pytest.mark.promise("kspm/reading/")]


@pytest.mark.independent
@pytest.mark.parametrize("layout", files.LAYOUTS)
def test_a_file_through_the_command(layout, seed):
    check_round_trips(seed, layout)


@pytest.mark.promise("kspm/cli/output.py")
@pytest.mark.parametrize("style", ["json", "csv"])
def test_a_price_keeps_every_digit_of_its_float(style, seed, tmp_path):
    random = Random(seed)
    values = {f"b{i}": random.lognormvariate(0, 5) for i in range(50)}
    rows = "".join(f"{name},{value:.17e}\n" for name, value in values.items())
    (path := tmp_path / "market.csv").write_text(f"buyer,value\n{rows}", encoding="utf-8")
    _, text, _ = run_price(str(path), "--units=50", f"--format={style}")
    offers = json.loads(text)["offers"] if style == "json" else csv.DictReader(io.StringIO(text))
    assert {offer["buyer"]: float(offer["price"]) for offer in offers} == values


@pytest.mark.parametrize("is_exact", [True, False], ids=["exact", "floats"])
@pytest.mark.parametrize("mark", [".", ","])
def test_each_spelling_of_a_number_of_any_size(mark, is_exact, seed, tmp_path):
    random, shares = Random(seed), spelling.SHARES + spelling.DECIMAL_SHARES

    def number(power):
        return Fraction(random.randint(1, 10**18), 10**18) * Fraction(10) ** power

    for as_value, as_share in zip_longest(spelling.VALUES, shares, fillvalue=spelling.decimal):
        pairs = [(number(power), number(-(power % 7))) for power in range(-7, 14)]
        buyers = [{Fraction(0): 1 - chance, value: chance} for value, chance in pairs]
        names = [f"b{at}" for at in range(len(buyers))]
        rows = [
            [name, as_value(value), as_share(chance)]
            for name, buyer in zip(names, buyers, strict=True)
            for value, chance in buyer.items()
        ]
        rows = [map(spelling.with_a_decimal_comma, row) for row in rows] if mark == "," else rows
        with open(path := tmp_path / "market.csv", "w", newline="", encoding="utf-8") as out:
            csv.writer(out).writerows([("buyer", "value", "probability"), *rows])
        built = kspm.read_market(path, exact=is_exact, decimal=mark)
        for place, buyer in enumerate(buyers):
            own = kspm.Market([built[place]])
            assert_right(own, Instance([buyer], 1), Fraction if is_exact else float, ["Market"])


# A row that docs/cli.md says is refused: its name, its value, the cause, and the flag for it.
REFUSED = [
    *((label, "3", "a total", "--as-is") for label in ("Total", "grand total", "Ann subtotal")),
    *((name, "3", "looks like 'Ann'", "--as-is") for name in ("ann", "A nn", "Ann.", "A\u200bnn")),
    ("7.0", "3", "looks like '7'", "--as-is"),
    ('"', "3", "ditto", "--as-is"),
    ("NA", "3", "missing name", "--as-is"),
    ("Cy", "30%", "percentage", "--as-is"),
    *(("Cy", gap, "--skip-missing", "--skip-missing") for gap in files.GAPS),
    ("", "3", "empty", "--skip-missing"),
    *(("Cy", cell, cause, "") for cell, cause in [("-3", "negative"), ("3k", "not a finite")]),
    ("Cy", "£3", "earlier rows in $", ""),
    ("buyer", "value", "header repeats", ""),
]


@pytest.mark.parametrize(("name", "value", "cause", "flag"), REFUSED)
def test_a_refusal_names_its_row_and_its_flag(name, value, cause, flag, seed, tmp_path):
    """Anywhere in a table of any size. `read_market` raises what the command prints."""
    random, path = Random(seed), tmp_path / "market.csv"
    rows = [["buyer", "value"], ["Ann", "$5" if "£" in value else "5"], ["7", "9"], ["7", "8"]]
    rows += [[f"b{i}", random.randint(2, 99)] for i in range(random.choice([2, 40, 700]))]
    rows.insert(at := random.randint(4, len(rows)), [name, value])
    csv.writer(text := io.StringIO()).writerows(rows)
    path.write_bytes(text.getvalue().encode())
    status, out, error = run_price(path, "--units=1")
    assert (status, out, error.count("\n")) == (2, "", 1)
    assert [part for part in (f"{path}: row {at + 1}: ", cause, flag) if part not in error] == []
    with pytest.raises(ValueError, match=f"row {at + 1}: "):
        kspm.read_market(path)
    assert run_price(path, "--units=1", flag or "--as-is")[0] == (0 if flag else 2)


def test_standard_input_reads_as_a_file(seed, tmp_path, monkeypatch):
    buyers = {"Zoë": {Fraction(3): Fraction(1, 4), Fraction(5): Fraction(3, 4)}}
    for layout in files.LAYOUTS:
        file = files.written(Random(seed + layout), buyers, layout, {}, may_be_a_frame=False)
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(file.source)))
        piped, saved = (
            run_price(own, "--units=1", *file.flags) for own in ("-", file.saved_in(tmp_path))
        )
        assert piped[:2] == saved[:2] != (2, "")
