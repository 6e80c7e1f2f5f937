"""Random files go through the command, and whatever comes out reads back to the same answer."""

import csv
import warnings
from fractions import Fraction
from itertools import zip_longest
from random import Random

import pytest

import kspm
from proofs_tests.examples.model import Instance
from proofs_tests.regression.front_door import outputs, sources, spelling
from proofs_tests.regression.front_door.markets import (
    assert_has_the_demand_of,
    assert_is,
    drawn,
    exactly,
    is_a_sample,
    meant,
)
from proofs_tests.regression.front_door.outputs import Answer, printed_by

pytestmark = [pytest.mark.regression, pytest.mark.promise]


@pytest.mark.parametrize("layout", [*sources.LAYOUTS, "json"])
def test_a_file_through_the_command(layout, seed, tmp_path, monkeypatch):
    for random, tallies, is_exact, K in drawn(seed, layout=layout):
        is_a_crowd, is_known = len(tallies) == sources.CROWD, random.random() < 0.3
        copies = (
            None if is_a_crowd else random.choice([None, None, 2, 12 if len(tallies) < 4 else 3])
        )
        options = {"exact": is_exact, "copies": copies, "known": is_known}
        if layout == "json":
            path = sources.saved_as_json(sources.frequencies(tallies), tmp_path)
            source = sources.Source([], options)
        else:
            table = sources.as_table(random, tallies, layout, options)
            path, source = sources.saved(random, table, tmp_path)
        buyers = meant(tallies, is_a_sample(tallies, layout) and not is_known) * (copies or 1)
        names = [f"{n}#{c + 1}" if copies else n for c in range(copies or 1) for n in tallies]
        with warnings.catch_warnings(action="ignore"):  # of the rows skipped
            built = kspm.read_market(path, **source.options)
        if layout == "demand" and not is_exact:
            assert_has_the_demand_of(built, buyers, names)
        else:
            assert_is(built, buyers, is_exact, names)

        spm, words = kspm.design(built, K), [path, f"--units={K}", *source.flags]
        if len(buyers) < 10 and random.random() < 0.3:
            spm, words = kspm.improve(built, K, spm), [*words, "--improve"]
        answer = Answer(Instance(buyers, K), names, exactly(spm.offers, buyers), is_exact)
        style, certificate = random.choice(list(outputs.READERS)), tmp_path / "certificate.json"
        with monkeypatch.context() as patch:
            if random.random() < 0.3:  # as for a large market, whose revenue is not found again
                patch.setattr("kspm.cli.certificate.MOST_WORK_FOR_EXACT_REVENUE", -1)
            text = printed_by(*words, f"--format={style}", f"--certificate={certificate}")
        outputs.READERS[style](text, answer)
        outputs.certificate_is_about(certificate, answer)

        if is_a_crowd or random.random() < 0.4:  # somebody else's offers, on the rows as they are
            rows = meant(tallies, is_a_sample=False) * (copies or 1)
            theirs = somebody_elses_offers(random, Instance(rows, K))
            with open(file := tmp_path / "theirs.csv", "w", newline="", encoding="utf-8") as out:
                csv.writer(out).writerows([("price", "buyer"), *((p, names[i]) for i, p in theirs)])
            given = answer._replace(market=Instance(rows, K), offers=theirs)
            style, flags = random.choice(["json", "table"]), [f"--certificate={certificate}"]
            text = printed_by(*words, f"--format={style}", f"--offers={file}", *flags)
            outputs.READERS[style](text, answer)
            outputs.given_offers_earn(text, given)
            outputs.certificate_is_about(certificate, given)


def somebody_elses_offers(random, market):
    """In any order, at a value, for nothing or at neither. Or else the best that kspm finds."""
    buyers, K = market
    if len(buyers) < 10 and random.random() < 0.4:
        exact = kspm.Market(buyers)
        if offers := list(kspm.improve(exact, K, kspm.design(exact, K)).offers):
            return offers
    asked = random.sample(range(len(buyers)), random.randint(1 + len(buyers) // 2, len(buyers)))
    return [(i, random.choice([*buyers[i], Fraction(0), Fraction(41, 4)])) for i in asked]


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
        assert_is(kspm.read_market(path, exact=is_exact, decimal=mark), buyers, is_exact, names)
