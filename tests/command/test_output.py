import csv
import io
from fractions import Fraction

import pytest

import kspm

pytestmark = pytest.mark.promise

TWO_PRICES = "buyer,value,probability\nA,1,0.75\nA,2,0.25\nB,0,0.5\nB,3,0.5\n"
FLAT_PRICE_WINS = "buyer,value,weight\nA,100,19\nA,101,1\n"


def named(*names):
    text = io.StringIO()
    csv.writer(text).writerows([("buyer", "value"), *((name, 1) for name in names)])
    return text.getvalue()


def test_json(price):
    assert price(TWO_PRICES).json == {
        "units": 1,
        "buyers": 2,
        "revenue": 2.0,
        "upper_bound": pytest.approx(13 / 6),
        "guarantee": kspm.guarantee(1),
        "revenue_range": None,
        "offers": [
            {"buyer": "B", "price": 3.0, "accept_probability": 0.5},
            {"buyer": "A", "price": 1.0, "accept_probability": 1.0},
        ],
    }


def test_exact_json_rounds_nothing(price):
    result = price(TWO_PRICES, "--exact").json
    assert (result["revenue"], result["upper_bound"]) == ("2", "13/6")
    assert result["offers"][0] == {"buyer": "B", "price": "3", "accept_probability": "1/2"}


def test_csv(price):
    written = price(TWO_PRICES, "--format", "csv").out
    assert written == "buyer,price,accept_probability\nB,3.0,0.5\nA,1.0,1.0\n"


def test_table(price):
    assert price(TWO_PRICES, "--format", "table", "--exact").out.splitlines() == [
        "Read              4 rows, 2 buyers; names from 'buyer', values from 'value', "
        "chances from 'probability'; known distributions",
        "Buyers            2",
        "Units             1",
        "Expected revenue  2",
        "Upper bound       13/6 (2.1666666667)",
        "Share of bound    92.31%",
        "Guarantee         63.21%",
        "",
        "#  Buyer  Price  Accepts",
        "1  B          3      50%",
        "2  A          1     100%",
    ]


def test_only_the_table_is_shortened(price):
    flags = TWO_PRICES, "--copies", "50", "--units", "100"
    assert "... 80 more offers" in price(*flags, "--format", "table").out
    assert len({offer["buyer"] for offer in price(*flags).json["offers"]}) == 100
    assert len(price(*flags, "--format", "csv").out.splitlines()) == 101


def test_no_buyers(price):
    assert price("{}", name="m.json").json["offers"] == []
    outcome = price("{}", "--format", "table", name="m.json")
    assert "No offers" in outcome.out
    assert "0 rows, 0 buyers" in outcome.out


@pytest.mark.parametrize("flags", [(), ("--exact",)])
def test_improve_and_the_hint_that_points_to_it(price, flags):
    market = FLAT_PRICE_WINS, "--copies", "20", *flags
    assert "--improve finds prices that earn 55.3% more" in price(*market, "--format", "table").out
    assert round(float(Fraction(price(*market, "--improve").json["revenue"])), 2) == 100.62
    assert "--improve" not in price(*market, "--improve", "--format", "table").out


def test_hint_for_a_market_too_large_to_try(price):
    rare = "buyer,value,weight\nA,100,1997\nA,101,3\n"  # every optimum of the LP asks 101
    assert "--improve may close" in price(rare, "--copies", "2000", "--format", "table").out


def test_exact_results_longer_than_python_prints(price):
    rare = "buyer,value,probability\nA,0,0.99999999999999999999\nA,1,1e-20\n"
    assert len(price(rare, "--copies", "300", "--exact").json["revenue"]) > 10_000
    assert "about 3.0" in price(rare, "--copies", "300", "--exact", "--format", "table").out


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", "a;=1", "＝1"])
def test_a_name_is_no_formula_in_csv(price, name):
    written = price(named(name), "--format", "csv").out
    for delimiter in ",;":
        cells = list(csv.reader(io.StringIO(written), delimiter=delimiter))[1]
        assert not any(cell.strip().startswith(tuple("=+-@＝")) for cell in cells)
    assert price(named(name)).json["offers"][0]["buyer"] == name.strip()


@pytest.mark.parametrize("style", ["table", "csv", "json"])
def test_a_name_sends_no_control_code(price, style):
    names = "a\x1b[2Jb", "c\rd", "e\x9bf", "g\u202eh", "i\nj", "k\x7fl"
    written = price(named(*names), "--units", "9", "--format", style).out
    assert written.replace("\n", "").isprintable()
    assert "i\nj" not in written


def test_an_error_sends_no_control_code(price):
    assert price(None, name="\x1b[2J.csv").error.strip().isprintable()
