"""Whatever is written out and read back means the same, to the last bit."""

import copy
import csv
import io
import json
import pickle
import tempfile
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import kspm
from proofs_tests.examples.model import instance
from proofs_tests.harness.numbers.tolerances import float_agrees
from proofs_tests.oracles.crowds import spm_revenue
from proofs_tests.regression.front_door.outputs import printed_by
from proofs_tests.regression.promises import offers_are_a_list_of_pairs
from proofs_tests.regression.right import (
    assert_right,
    case_of,
    in_type,
    markets_with,
    part_of_the_examples,
)

pytestmark = [pytest.mark.regression, pytest.mark.promise]

# Floats that need all 17 digits, at any scale, and fractions that no float holds.
long_floats = st.builds(
    lambda digits, power: Fraction((digits + 1) / 997 * 10.0**power),
    st.integers(0, 10**4),
    st.sampled_from([0, 0, -30, -7, 15, 22]),
)
long_fractions = st.builds(Fraction, st.integers(0, 10**30), st.sampled_from([1, 3, 10**25 + 7]))
any_markets = st.tuples(markets_with(long_floats), st.just(float)) | st.tuples(
    markets_with(long_fractions, parts=21), st.just(Fraction)
)
names = st.sampled_from(["b{}", "Zoë {}", '"{}", Ltd', "00{}", "{}.50", "買い手{}"])
CROWD = instance(5_000, f"{Fraction(0.1 + 0.2)}: 1")
CROWD = CROWD._replace(buyers=CROWD.buyers * 4_999 + instance(1, "7: 1").buyers)


def assert_means_the_same(spm, revenue, bound, offers, market, number):
    """The figures are the same to the last bit, and the prices still sell."""
    offers = [(buyer, number(price)) for buyer, price in offers]
    assert (number(revenue), number(bound), offers) == (spm.revenue, spm.upper_bound, spm.offers)
    earned = spm_revenue(*market, [(buyer, Fraction(price)) for buyer, price in offers], number)
    assert earned == spm.revenue if number is Fraction else float_agrees(earned, spm.revenue)


@part_of_the_examples(1 / 2)
@given(any_markets)
@example((CROWD, float))
def test_offers_through_lists_and_json(drawn):
    market, number = drawn
    case = case_of(kspm.Market(in_type(number, market.buyers)), market, number)
    offers_are_a_list_of_pairs(case, case.spm)
    offers_are_a_list_of_pairs(case, kspm.improve(case.market, market.K, case.spm))


COPIERS = {
    "pickle": lambda thing: pickle.loads(pickle.dumps(thing)),
    "copy": copy.copy,
    "deep copy": copy.deepcopy,
}


@part_of_the_examples(1 / 3)
@given(any_markets, st.sampled_from(list(COPIERS)), names)
def test_markets_and_results_through_copies(drawn, copier, name):
    (market, number), copied = drawn, COPIERS[copier]
    given_names = tuple(map(name.format, range(len(market.buyers))))
    built = kspm.Market(in_type(number, market.buyers), given_names)
    for again in copied(built), kspm.Market(list(built), built.names):
        assert again.names == given_names
        assert_right(again, market, number, ["Market", "design"])
    for result in kspm.design(built, market.K), kspm.solve_lp(built, market.K):
        assert copied(result) == result
        assert list(copied(result).offers) == list(result.offers)


def write_market(path, buyers):
    rows = [(name, value, p) for name, buyer in buyers.items() for value, p in buyer.items()]
    rows = [("buyer", "value", "probability"), *(tuple(map(str, row)) for row in rows)]
    if path.suffix == ".json":
        texts = {name: {str(v): str(p) for v, p in own.items()} for name, own in buyers.items()}
        path.write_text(json.dumps(texts), encoding="utf-8")
    elif path.suffix == ".xlsx":  # as text: openpyxl would write a float with 16 digits
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)
    else:
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)


@pytest.mark.parametrize("suffix", [".csv", ".json", ".xlsx"])
@part_of_the_examples(1 / 5)
@given(any_markets, names)
def test_a_market_through_a_file_and_its_prices_through_the_command(suffix, drawn, name):
    market, number = drawn
    given_names = tuple(map(name.format, range(len(market.buyers))))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"market{suffix}")
        write_market(path, dict(zip(given_names, in_type(number, market.buyers), strict=True)))
        built = kspm.read_market(path, exact=number is Fraction, decimal=".")
        command = [path, f"--units={market.K}", "--decimal=."]
        command += ["--exact"] if number is Fraction else []
        as_json = json.loads(printed_by(*command, "--format=json"))
        as_csv = list(csv.DictReader(io.StringIO(printed_by(*command, "--format=csv"))))
    assert built.names == given_names
    assert_right(built, market, number, ["Market", "design"])
    spm, figures = kspm.design(built, market.K), (as_json["revenue"], as_json["upper_bound"])
    for rows in as_json["offers"], as_csv:
        offers = [(given_names.index(row["buyer"]), row["price"]) for row in rows]
        assert_means_the_same(spm, *figures, offers, market, number)
        for (i, price), row in zip(spm.offers, rows, strict=True):
            accepts = sum(p for value, p in market.buyers[i].items() if value >= price)
            assert float_agrees(Fraction(row["accept_probability"]), accepts)
