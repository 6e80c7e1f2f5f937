"""No pass is given that was not earned, and no fault of the tools is blamed on what they check."""

import json
from fractions import Fraction

import numpy as np
import pytest

from proofs_tests.guard import check
from proofs_tests.markets import corpus

UNLIKE = [{1: 1}, {2: 1}]


def nearly_always(chance):
    return lambda buyers, units: [(i, {max(b): chance}) for i, b in enumerate(buyers)]


@pytest.mark.parametrize("kind", [np.float16, np.float32])
def test_a_narrow_float_gets_no_wider_tolerance(kind):
    def if_sure(share):
        return lambda buyers, units: share if len(buyers) == 1 == len(buyers[0]) else None

    short = 1 - 4 * np.finfo(kind).eps
    assert check(nearly_always(kind(short)), if_sure(1), against="lp", max_buyers=2).buyers
    exactly_short = nearly_always(Fraction(float(short)))
    assert check(exactly_short, if_sure(kind(1)), against="lp", max_buyers=2).buyers


@pytest.mark.parametrize(
    ("market", "options"),
    [
        (UNLIKE, {"buyers": "alike"}),
        ([{1: 0.5, 3: 0.5}, {2: 1}], {"buyers": "regular"}),
        (UNLIKE, {"guarantee": lambda buyers, units: None if len(buyers) == 2 else 0.5}),
    ],
)
def test_a_market_outside_the_claim_is_refused(market, options):
    with pytest.raises(ValueError, match="outside the claim"):
        check(nearly_always(1), market=market, units=1, **options)


@pytest.mark.parametrize(
    "slip",
    [{"units": "two"}, {"buyers": ["1: 1/2"]}, {"buyers": ["1; 1"]}, {"buyers": 3}, {"unit": 1}],
)
def test_a_bad_entry_of_the_corpus_is_named(slip, tmp_path):
    good = {"name": "mine", "units": 1, "buyers": ["1: 1"]}
    (path := tmp_path / "c.json").write_text(
        json.dumps({"format": 1, "markets": [good, good | slip]})
    )
    with pytest.raises(corpus.BadCorpus, match=r"c.json, market 2 \('mine'\): "):
        corpus.load(path)
