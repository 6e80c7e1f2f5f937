"""Random markets go in as frames, series and samples, and results answer for themselves."""

import warnings
from fractions import Fraction
from importlib.util import find_spec

import pytest

import kspm
from proofs_tests.examples.model import Instance
from proofs_tests.oracles.crowds import spm_revenue
from proofs_tests.regression.front_door import sources, spelling
from proofs_tests.regression.front_door.markets import (
    assert_is,
    drawn,
    exactly,
    is_a_sample,
    meant,
)
from proofs_tests.regression.front_door.outputs import Answer
from proofs_tests.regression.promises import offers_are_a_list_of_pairs
from proofs_tests.regression.right import case_of, in_type
from proofs_tests.regression.trying import try_market

pytestmark = [pytest.mark.regression, pytest.mark.promise]

LIBRARIES = ["pandas", *["polars"] * bool(find_spec("polars"))]  # the second comes with `dev`


@pytest.mark.parametrize("library", LIBRARIES)
def test_a_frame_reads_as_its_file(library, seed):
    for random, tallies, is_exact, _ in drawn(seed):
        layout = random.choice(sources.LAYOUTS)
        (header, *rows), options = sources.as_table(random, tallies, layout, {"exact": is_exact})
        columns = dict(zip(header, zip(*rows, strict=True), strict=True))
        for heading, cells in columns.items():
            if all(isinstance(spelling.typed(cell), float) for cell in cells):
                columns[heading] = list(map(float, cells))
        frame = __import__(library).DataFrame(columns)
        if library == "pandas":  # as after sorting
            frame.index = random.sample(range(len(rows)), len(rows))
        if library == "pandas" and random.random() < 0.5:
            frame = frame.set_index(random.sample(header, random.randint(1, len(header) - 1)))
        with warnings.catch_warnings(action="ignore"):
            built = kspm.read_market(frame, **options)
        assert_is(built, meant(tallies, is_a_sample(tallies, layout)), is_exact, tallies)


@pytest.mark.parametrize("library", LIBRARIES)
def test_two_frames_are_matched_by_their_labels(library, seed):
    for random, tallies, _, _ in drawn(seed):
        buyers = [
            own for own in meant(tallies, False) if len(set(map(float, own))) == len(own) <= 5
        ]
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
    """It has only values that were seen, and over all buyers no price sells more often."""
    for random, tallies, _, _ in drawn(seed):
        seen, fitted = meant(tallies, False), meant(tallies, True)
        assert set().union(*fitted) <= set().union(*seen) | {0}
        rich = [[1] * 400 + [2] * 601, [3] * 7 + [4] * 500]
        assert 0.59 < kspm.Market.from_samples(rich)[0][2] < 0.601
        samples = [random.sample(range(1, 99), 4) for _ in range(3)]
        listed = kspm.Market.from_samples(own[:1] for own in samples)
        assert not listed.fitted
        assert list(listed) == [{own[0]: 1} for own in samples]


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
