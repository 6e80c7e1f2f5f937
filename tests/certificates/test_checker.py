"""`kspm verify --certificate`, and the certificates that `kspm price` writes."""

import json
import random
from fractions import Fraction
from pathlib import Path

import pytest

from proofs_tests.certificate import checker, command, reading
from tests.certificates.examples import LIES, STORED, TRUE, certified

MARKET = "buyer,value,probability\nA,1,0.75\nA,2,0.25\nB,0,0.5\nB,3,0.5\n"
TEXT = json.dumps(TRUE)
MALFORMED = [
    "",
    "[]",
    "[" * 100_000,
    TEXT.replace('"tau"', '"at_most": "9", "tau"'),
    json.dumps({key: TRUE[key] for key in TRUE if key != "tau"}),
    *(
        json.dumps(TRUE | change)
        for change in [
            {"format": 2},
            {"note": "trust me"},
            {"units": 0},
            {"units": True},
            {"buyers": {}},
            {"offers": [{"buyer": -1, "price": "1"}]},
            {"offers": [{"buyer": 0}]},
            *({"tau": tau} for tau in (1, "1e999999999", "1/0", "nan", "١", "1). Admitted. (")),
        ]
    ),
]


@pytest.fixture
def verify(tmp_path, capsys):
    def run(text):
        (path := tmp_path / "given.json").write_text(text, encoding="utf-8")
        return command.main(["--certificate", str(path)]), "".join(capsys.readouterr())

    return run


def test_a_stored_certificate_of_format_1_holds(verify):
    status, said = verify(STORED.read_text(encoding="utf-8"))
    assert status == 0
    assert "R/U = 0.923076, which reaches c(1)" in said


def test_a_true_but_weak_claim_does_not_reach_the_guarantee(verify):
    status, said = verify(json.dumps(TRUE | {"at_least": "1"}))
    assert (status, "does not reach c(1)" in said) == (0, True)


@pytest.mark.parametrize("lie", LIES)
def test_a_lie_exits_with_1(verify, lie):
    status, said = verify(json.dumps(TRUE | LIES[lie]))
    assert (status, "does not hold" in said) == (1, True)


@pytest.mark.parametrize("text", MALFORMED, ids=range(len(MALFORMED)))
def test_a_malformed_one_exits_with_2(verify, text):
    status, said = verify(text)
    assert (status, said.count("\n")) == (2, 1)


def test_one_past_the_limit_is_refused(verify):
    offers = [{"buyer": i, "price": "1"} for i in range(3000)]
    large = {"units": 2000, "buyers": [{"1": "1"}] * 3000, "offers": offers}
    status, said = verify(json.dumps(TRUE | large))
    assert (status, "at most 5,000,000" in said) == (2, True)


@pytest.mark.promise
@pytest.mark.parametrize("flags", [[], ["--exact"], ["--improve"]])
def test_the_printed_figures_are_certified(flags, seed, tmp_path, capsys):
    draws = random.Random(seed)
    for _ in range(25):
        certificate = certified(draws, tmp_path, "--format=json", *flags)
        printed = json.loads(capsys.readouterr().out)
        assert checker.why_it_fails(certificate) == ""
        for bound, key in (certificate.at_least, "revenue"), (certificate.at_most, "upper_bound"):
            assert float(bound) == pytest.approx(float(Fraction(printed[key])), rel=1e-9)
        prices = [float(Fraction(offer["price"])) for offer in printed["offers"]]
        assert [float(price) for _, price in certificate.offers] == prices


@pytest.mark.parametrize(
    ("content", "options", "status", "words"),
    [
        (MARKET, [], 0, "It is about the market in 'm.csv'"),
        (MARKET.replace("buyer", "who"), ["--market-options=--buyer who"], 0, "It is about"),
        (MARKET.replace("B,3", "B,4"), [], 1, "its buyer 1 is not 'B' of 'm.csv'"),
        (MARKET + "C,0,1\n", [], 1, "it has 2 buyers, and 'm.csv' has 3"),
        (MARKET, ["--units=2"], 1, "it is about 1 units"),
        ("buyer,value\nA,1\nA,1\nA,1\nA,2\nB,0\nB,3\n", [], 0, "taken as the whole distribution"),
        ("who,bid\n", [], 2, "no column 'buyer'"),
    ],
)
def test_it_is_tied_to_a_file(tmp_path, monkeypatch, capsys, content, options, status, words):
    monkeypatch.chdir(tmp_path)
    Path("m.csv").write_text(content, encoding="utf-8")
    assert command.main([f"--certificate={STORED}", "--market=m.csv", *options]) == status
    assert words in "".join(capsys.readouterr())


@pytest.mark.parametrize(("first", "status"), [(json.dumps(TRUE | LIES["more units"]), 1), ("", 2)])
def test_each_of_several_is_checked(tmp_path, first, status):
    (path := tmp_path / "first.json").write_text(first, encoding="utf-8")
    assert command.main([f"--certificate={path}", f"--certificate={STORED}"]) == status


def test_an_unexpected_error_is_no_verdict(verify, monkeypatch):
    monkeypatch.setattr(checker, "revenue", None)
    assert verify(TEXT)[0] == 2


def test_a_flood_of_empty_buyers_is_refused_before_it_is_parsed(verify, monkeypatch):
    monkeypatch.setattr(reading.json, "loads", None)
    assert "more than the 300,000 values" in verify('{"buyers": [' + "{}," * 10**6)[1]


def test_given_offers_are_priced_and_certified(price):
    Path("theirs.csv").write_text("buyer,price\nA,2\nB,2.5\n", encoding="utf-8")
    found = price(MARKET, "--offers=theirs.csv", "--certificate=c.json").json
    assert (found["given_revenue"], found["revenue"]) == (1.4375, 2)
    certificate = reading.read(Path("c.json").read_bytes())
    assert (certificate.at_least, checker.why_it_fails(certificate)) == (Fraction(23, 16), "")


def test_our_own_csv_reads_back_as_offers(price):
    market = MARKET.replace("A", "=A").replace("B", '"B, Inc"')
    Path("ours.csv").write_text(price(market, "--format=csv").out, encoding="utf-8")
    assert price(market, "--offers=ours.csv").json["given_revenue"] == 2


@pytest.mark.parametrize(
    ("rows", "cause"),
    [("C,1", "not in the market"), ("A,1\nA,2", "twice"), ("A,-1", "negative"), ("A,", "empty")],
)
def test_bad_offers_are_refused(price, rows, cause):
    Path("theirs.csv").write_text(f"buyer,price\n{rows}\n", encoding="utf-8")
    assert cause in price(MARKET, "--offers=theirs.csv").error
