"""What fitted prices earn on observations that they were not fitted to, by cross-validation.

Each fold prices three quarters of each buyer's sample, and runs those offers on the other quarter.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from kspm.arithmetic import Indices
from kspm.fit import Sample, fitted, fitted_parts
from kspm.inputs.offers import checked_offers
from kspm.market import Market, market_of
from kspm.menu import entries_at, repeated, spans, tabulate
from kspm.results import SPM
from kspm.revenue import revenue_of

FOLDS = 4
# With more buyers than these, pricing is much of the command's time, so only one fold is run.
MOST_BUYERS_FOR_ALL_FOLDS, MOST_TO_IMPROVE_IN_ALL_FOLDS = 20_000, 700


class HeldOut(NamedTuple):
    revenue: float
    untested: int  # buyers with one observation, who count as they do in the expected revenue


def held_out(
    sample: Sample,
    names: Sequence[str],
    copies: int,
    units: int,
    method: Callable[[Market], SPM],
    improves: bool,
) -> HeldOut:
    """The same for any order of the rows, and for a tally of them."""
    sample = _in_floats_by_name(sample, names)
    sizes = sample.each_buyer(sample.counts)
    is_untested = sample.spread(sizes == 1)
    as_fitted = fitted_parts(sample) if is_untested.any() else 0
    random = np.random.RandomState(0)  # which is frozen, so every NumPy deals the same folds
    most = MOST_TO_IMPROVE_IN_ALL_FOLDS if improves else MOST_BUYERS_FOR_ALL_FOLDS
    revenues, left = [], sample.counts
    for fold in range(FOLDS if len(sizes) * copies <= most else 1):
        # A buyer with fewer observations than there are folds starts over.
        left = np.where(sample.spread(sample.each_buyer(left) == 0), sample.counts, left)
        held = _drawn(sample._replace(counts=left), np.maximum((sizes + fold) // FOLDS, 1), random)
        left = left - held
        training = sample._replace(counts=sample.counts - held * ~is_untested)
        market = market_of(repeated(fitted(training), copies), None)
        _, asked, prices = checked_offers(market, method(market).offers)
        weights = np.where(is_untested, as_fitted, held) * 1.0
        test = tabulate(np.diff(sample.starts), sample.values, weights)
        revenues.append(
            revenue_of(test, units, entries_at(test, asked % len(sizes), prices), prices)
        )
    return HeldOut(float(np.mean(revenues)), int(np.count_nonzero(sizes == 1)) * copies)


def _in_floats_by_name(sample: Sample, names: Sequence[str]) -> Sample:
    order = np.array(sorted(range(len(names)), key=names.__getitem__))
    entries, starts, _ = spans(sample.starts[order], sample.starts[order + 1] - 1)
    values = sample.values[entries].astype(float)
    return Sample(np.append(starts, len(entries)), values, sample.counts[entries])


def _drawn(sample: Sample, wanted: Indices, random: np.random.RandomState) -> Indices:
    """So many of each buyer's observations, at random. A tally may stand for billions of them, so
    none is listed: the draws are split between the two halves of each range of values."""
    before, drawn = np.append(0, np.cumsum(sample.counts)), np.zeros_like(sample.counts)
    low, high = sample.starts[:-1], sample.starts[1:] - 1
    while len(low):
        is_single = high - low == 1
        drawn[low[is_single]] = wanted[is_single]
        low, high, wanted = (own[~is_single & (wanted > 0)] for own in (low, high, wanted))
        middle = (low + high) // 2
        halves = before[middle] - before[low], before[high] - before[middle]
        lower = random.hypergeometric(*halves, wanted)
        low, high, wanted = np.r_[low, middle], np.r_[middle, high], np.r_[lower, wanted - lower]
    return drawn
