"""Observed values of each buyer."""

import math
from typing import NamedTuple

import numpy as np

from kspm.arithmetic import Array, Indices
from kspm.menu import Menu, no_offers

MOST_OBSERVATIONS = 10**12  # of one buyer; past this, the frequencies are the distribution
# Rows count as repeated trials only if independent draws would repeat so evenly less often.
CHANCE_OF_A_COINCIDENCE = 1e-5
FADING = 20  # so that the weight of known values is a third once 5% of the buyers have more rows


class Sample(NamedTuple):
    """Each buyer's distinct values in rising order, laid end to end, and how often each was seen.

    With survey weights the counts are fractions, which sum to the buyer's effective sample size.
    """

    starts: Indices
    values: Array
    counts: Array

    @property
    def sizes(self) -> Array:
        return self.per_buyer(self.counts)

    def per_buyer(self, numbers: Array, combine: np.ufunc = np.add) -> Array:
        """Returns the sum, or another combination, of each buyer's numbers."""
        combined: Array = combine.reduceat(numbers, self.starts[:-1])
        return combined

    def per_value(self, of_buyers: Array) -> Array:
        """Returns each buyer's number once for each of its values."""
        return np.repeat(of_buyers, np.diff(self.starts))


def sample_of(observed: Menu, sizes: Array, is_weighted: bool = False) -> Sample | None:
    """Returns the sample behind the frequencies of so many observations of each buyer.

    Returns None for one observation of each, which is a list of known values.
    """
    if not 1 < sizes.max(initial=0) <= MOST_OBSERVATIONS:
        return None
    values, masses = (np.delete(x, no_offers(observed)) for x in (observed.prices, observed.masses))
    starts = observed.starts - np.arange(len(observed.starts))
    counts = masses.astype(float) * np.repeat(sizes, np.diff(starts))
    return Sample(starts, values, counts if is_weighted else np.rint(counts))


def chance_of_being_known(sizes: Array) -> Array:
    """Returns, for each buyer, the weight of reading its only observation as a known value.

    A table with one row for each buyer is read so, and a few more rows should change little.
    """
    is_single = sizes <= 1
    return np.asarray(is_single * is_single.mean() ** FADING)


def without_repetition(sample: Sample) -> Sample:
    """Returns the sample with each observation once, if it is a smaller one many times over.

    Files of trials are often so, and would make thin data look rich. Any other is returned as is.
    """
    times = sample.per_buyer(sample.counts.astype(np.int64), np.gcd)
    if times.min() == 1:
        return sample
    if (common := np.gcd.reduce(times)) > 1:  # if not, buyers had different numbers of trials
        times = np.full_like(times, common)
    # A random count c is a multiple of g with chance 1/g, or that of its likeliest value if more.
    chances = np.maximum(1 / sample.per_value(times), (2 * math.pi * sample.counts) ** -0.5)
    # One count of each buyer follows from the others and the size.
    logs = sample.per_buyer(np.log(chances)) - np.log(sample.per_buyer(chances, np.minimum))
    if logs.sum() > math.log(CHANCE_OF_A_COINCIDENCE):
        return sample
    return sample._replace(counts=sample.counts / sample.per_value(times))
