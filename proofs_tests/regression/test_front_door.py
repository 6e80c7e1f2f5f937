"""Random markets go in by each public way, and whatever comes out reads back to the same answer."""

import csv
import json
import warnings
from fractions import Fraction
from importlib.util import find_spec
from itertools import permutations, product
from random import Random

import pytest

import kspm
from proofs_tests.examples.model import Instance, q
from proofs_tests.harness.numbers.tolerances import float_agrees
from proofs_tests.oracles.crowds import spm_revenue
from proofs_tests.regression.front_door import outputs, sources
from proofs_tests.regression.front_door.outputs import Answer, printed_by
from proofs_tests.regression.promises import offers_are_a_list_of_pairs
from proofs_tests.regression.right import assert_right, case_of, in_type
from proofs_tests.regression.trying import try_market

pytestmark = [pytest.mark.regression, pytest.mark.promise]

MARKETS = 25  # in each test
LIBRARIES = ["pandas", *["polars"] * bool(find_spec("polars"))]  # the second comes with `dev`


def drawn(seed, count=MARKETS, layout="rows"):
    """Each market with its own source of chance, whether it is exact, and a stock."""
    for turn in range(count):
        random = Random(f"{seed} {turn}")
        is_exact, is_a_crowd = random.random() < 0.5, turn == MARKETS - 1
        has_rare_values = layout not in ("rows", "count") and not is_a_crowd and turn % 2
        n = len(tallies := sources.random_tallies(random, is_exact, is_a_crowd, has_rare_values))
        stocks = [1, 2, 3] + [n // 2 + 1, 5 * n // 2] * (not is_a_crowd)
        yield random, tallies, is_exact, random.choice(stocks)


def meant(tallies, is_a_sample):
    """The fit is judged by `test_a_fit_claims_no_more_than_was_seen`, and must only agree here."""
    if not is_a_sample:
        return list(sources.frequencies(tallies).values())
    samples = ([value for value, n in own.items() for _ in range(n)] for own in tallies.values())
    return list(kspm.Market.from_samples(samples))


def assert_is(built, buyers, is_exact, names):
    assert built.names is None if names is None else list(built.names) == list(names)
    assert_right(built, Instance(buyers, 1), Fraction if is_exact else float, ["Market"])
    assert [len(own) for own in built] == list(map(len, buyers))


def assert_has_the_demand_of(built, buyers, names):
    """A demand curve states chances of a sale. In floats, their differences have fewer digits."""
    assert list(built.names) == names
    for found, buyer in zip(built, buyers, strict=True):
        assert sorted(found) == sorted(map(float, buyer))
        assert all(float_agrees(q(found, float(value)), q(buyer, value)) for value in buyer)


def exactly(offers, buyers):
    """A float price stands for the value that it was read from."""
    return [
        (
            i,
            price
            if isinstance(price, Fraction)
            else min(v for v in buyers[i] if float(v) == price),
        )
        for i, price in offers
    ]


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
        buyers = meant(tallies, layout in ("rows", "count") and not is_known) * (copies or 1)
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


@pytest.mark.parametrize("library", LIBRARIES)
def test_a_frame_reads_as_its_file(library, seed):
    for random, tallies, is_exact, _ in drawn(seed):
        layout = random.choice(sources.LAYOUTS)
        (header, *rows), options = sources.as_table(random, tallies, layout, {"exact": is_exact})
        frame = __import__(library).DataFrame(
            dict(zip(header, zip(*rows, strict=True), strict=True))
        )
        if library == "pandas" and random.random() < 0.5:
            frame = frame.set_index(random.sample(header, random.randint(1, len(header) - 1)))
        with warnings.catch_warnings(action="ignore"):
            built = kspm.read_market(frame, **options)
        assert_is(built, meant(tallies, layout in ("rows", "count")), is_exact, tallies)


@pytest.mark.parametrize("library", LIBRARIES)
def test_two_frames_are_matched_by_their_labels(library, seed):
    for random, tallies, _, _ in drawn(seed):
        buyers = [own for own in meant(tallies, False) if len(set(map(float, own))) == len(own)]
        labels = random.sample(["low", "mid", "high", "top", "rare"], 5)
        forms = random.choice([("{}", "{}"), ("value_{}", "chance_{}"), ("{} bid", "{} odds")])
        frames = []
        for form, cells in zip(forms, (dict.keys, dict.values), strict=True):
            padded = [[*map(float, cells(own)), *[0.0] * 5] for own in buyers]
            columns = {
                form.format(labels[j]): [row[j] for row in padded]
                for j in random.sample(range(5), 5)
            }
            frames.append(__import__(library).DataFrame(columns))
        if library == "pandas":
            frames[1] = frames[1].iloc[random.sample(range(len(buyers)), len(buyers))]
        if buyers:
            assert_is(kspm.Market.from_arrays(*frames), buyers, False, None)


def test_series_and_groups_keep_their_labels(seed):
    import pandas as pd  # slow to load

    for random, tallies, _, _ in drawn(seed):
        buyers = sources.frequencies(tallies)
        series = {name: pd.Series(own, dtype=object) for name, own in buyers.items()}
        for given in series, pd.Series(buyers):
            assert_is(kspm.Market(given), list(buyers.values()), True, tallies)
        others = [f"other {at}" for at in range(len(buyers))]
        assert_is(kspm.Market(pd.Series(buyers), others), list(buyers.values()), True, others)
        rows = [
            (name, v) for name, own in tallies.items() for v, n in own.items() for _ in range(n)
        ]
        random.shuffle(rows)
        is_sorted, is_known = random.random() < 0.5, random.random() < 0.5
        groups = pd.DataFrame(rows).groupby(0, sort=is_sorted)[1]
        by_name = {name: tallies[name] for name, _ in (sorted(rows) if is_sorted else rows)}
        built = kspm.Market.from_samples(groups, known=is_known)
        assert_is(built, meant(by_name, not is_known), True, by_name)


def test_a_fit_claims_no_more_than_was_seen(seed):
    """Each price that was seen keeps some of its chance, more so with more rows, in any order."""
    for random, tallies, _, _ in drawn(seed):
        seen, fitted = meant(tallies, False), meant(tallies, True)
        for rows, fit in zip(seen, fitted, strict=True):
            assert fit.keys() <= rows.keys() | {0}
            assert all(0 < q(fit, value) <= q(rows, value) for value in rows)
        rich = [[1] * 400 + [2] * 601, [3] * 7 + [4] * 500]
        assert 0.59 < kspm.Market.from_samples(rich)[0][2] < 0.601
        trials = random.randint(2, 9)
        samples = [random.sample(range(1, 99), 4) for _ in range(3)]
        listed = kspm.Market.from_samples(own[:1] for own in samples)
        assert not listed.fitted
        assert list(listed) == [{own[0]: 1} for own in samples]
        for times in [trials] * 3, [2, 3, 5]:
            repeated = kspm.Market.from_samples(
                own * n for own, n in zip(samples, times, strict=True)
            )
            assert list(repeated) == list(kspm.Market.from_samples(samples))
            assert repeated.fitted
            assert "fitted to 12 observations" in repr(repeated)


def test_the_held_out_revenue_by_its_definition(seed, tmp_path):
    """With four rows each, a fold leaves out one row of each buyer. Only their pairing is free."""
    for random, _, _, _ in drawn(seed, count=8):
        samples = [random.sample(range(start, start + 30), 4) for start in (20, 30)]
        copies, K, improves = random.randint(1, 6), random.randint(1, 3), random.random() < 0.5
        earned = {}
        for held in product(*samples):
            rest = ([v for v in own if v != out] for own, out in zip(samples, held, strict=True))
            market = kspm.Market(in_type(float, list(kspm.Market.from_samples(rest))) * copies)
            spm = kspm.design(market, K)
            offers = (kspm.improve(market, K, spm) if improves else spm).offers
            earned[held] = sum([price for i, price in offers if price <= held[i % 2]][:K])
        means = [
            sum(earned[pair] for pair in zip(samples[0], order, strict=True)) / 4
            for order in permutations(samples[1])
        ]
        rows = (f"{name},{v}\n" for name, own in zip("AB", samples, strict=True) for v in own)
        (path := tmp_path / "rows.csv").write_text("buyer,value\n" + "".join(rows), "utf-8")
        flags = f"--units={K}", f"--copies={copies}", "--as-is", *["--improve"] * improves
        found = json.loads(printed_by(path, *flags, "--format=json"))["held_out_revenue"]
        assert any(float_agrees(found, mean) for mean in means)


def test_values_that_only_fractions_tell_apart(seed):
    for random, tallies, _, K in drawn(seed):
        hairs = [1 + sources.HAIR * random.randint(0, 9) for _ in range(len(tallies) + 2)]
        try_market(Instance([{0: Fraction(4, 5), v: Fraction(1, 5)} for v in hairs], K), "design")


def test_improve_takes_offers_in_any_form_and_believes_no_figure(seed):
    for random, tallies, is_exact, K in drawn(seed):
        buyers, number = meant(tallies, False)[:6], Fraction if is_exact else float
        built = kspm.Market(in_type(number, buyers))
        stock = random.choice([K + 1, 3 * K, max(1, K - 1)])
        start = kspm.improve(built, stock, kspm.design(built, stock))
        pairs = list(start.offers)
        better = kspm.improve(built, K, pairs)
        assert kspm.improve(built, K, better.offers).revenue >= better.revenue * (1 - 1e-12)
        for form in start, start.offers, (pair for pair in pairs), map(list, pairs):
            assert kspm.improve(built, K, form) == better
        assert kspm.improve(built, K, (pair for pair in better.offers)) == kspm.improve(
            built, K, better
        )
        earned = spm_revenue(buyers, K, exactly(better.offers, buyers))
        Answer(Instance(buyers, K), [], [], is_exact).require_same(
            better.revenue, earned, "revenue"
        )
        offers_are_a_list_of_pairs(case_of(built, Instance(buyers, K), number), better)


def test_results_and_markets_answer_for_themselves(seed):
    for _, tallies, is_exact, K in drawn(seed):
        buyers = in_type(Fraction if is_exact else float, meant(tallies, False))
        built = kspm.Market(buyers, tallies)
        assert [built[-1 - i] for i in range(len(built))] == list(built)[::-1]
        for result in kspm.design(built, K), kspm.solve_lp(built, K):
            offers, plain = result.offers, list(result.offers)
            assert hash(offers) == hash(tuple(plain))
            assert list(reversed(offers)) == plain[::-1]
            assert all(row in offers and offers.index(row) == at for at, row in enumerate(plain))
            assert repr(offers) == repr(plain) or f"{len(plain) - 20} more" in repr(offers)
            assert offers != plain[1:] or not plain
