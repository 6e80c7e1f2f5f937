"""From observations of each buyer's value to a market that can be priced.

If k of a buyer's m observations reach a price, k/m is a fair guess at its chance of a sale. But the
LP looks at every observed value and picks those that look best, which are mostly the lucky ones.
So each guess is lowered by about as much as luck tends to add:

- The k-th highest of m draws is reached by a new draw with chance k/(m + 1), on average. We take
  three quarters of a standard error off that.
- A buyer's single highest observation counts for very little. In a crowd, the LP would otherwise
  pick the largest of all outliers.
- Where values repeat, there are fewer prices to pick from, and the chances stay nearer to k/m.

The chance that is left over goes to the value 0. The idea is the dominated empirical distribution
of Guo, Huang and Zhang, with a far milder margin. `python -m tests.benchmark samples` measures it.
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from kspm.arithmetic import Array, Indices, is_exact
from kspm.inputs.validation import as_objects
from kspm.menu import Menu, tabulate

# Tuned so that the printed revenue is about what the prices earn, on light and on heavy tails.
STANDARD_ERRORS = 0.75
LONE_HIGHEST = 0.06  # in observations
ONLY_OBSERVATION = 0.25  # its chance of a sale could be anything; this is the lower quartile
PARTS = 100  # of an observation; chances are whole parts, so that exact fractions stay short
MOST_OBSERVATIONS = 10**12  # of one buyer; floats still count their parts exactly
# A table shows that it repeats itself when so many counts share a factor that they need not share.
FEWEST_COINCIDENCES = 5
COINCIDENCES_BEYOND_ROUNDING = 30  # a short tally may just be given in tens


class Sample(NamedTuple):
    """Laid out as a Menu, with the number of times that each value was seen."""

    starts: Indices
    values: Array
    counts: Indices

    def each_buyer(self, numbers: Array, combine: np.ufunc = np.add) -> Array:
        combined: Array = combine.reduceat(numbers, self.starts[:-1])
        return combined

    def spread(self, of_buyers: Array) -> Array:
        """Each buyer's number, at each of its entries."""
        return np.repeat(of_buyers, np.diff(self.starts))


def sample_of(observed: Menu, sizes: Array) -> Sample | None:
    """The sample behind the frequencies of so many observations of each buyer.

    None for one observation of each, which is a list of known values.
    """
    if not 1 < sizes.max(initial=0) <= MOST_OBSERVATIONS:
        return None
    counts = observed.masses * np.repeat(sizes, np.diff(observed.starts))
    return Sample(observed.starts, observed.prices, np.rint(counts.astype(float)).astype(np.int64))


def fitted(sample: Sample) -> Menu:
    parts = fitted_parts(sample)
    weights = as_objects(map(Fraction, parts.tolist())) if is_exact(sample.values) else parts * 1.0
    return tabulate(np.diff(sample.starts), sample.values, weights)


def fitted_parts(sample: Sample) -> Indices:
    """The weight of each entry. A buyer's last entry has the value 0, and takes what is left."""
    last = sample.starts[1:] - 1
    so_far = np.cumsum(sample.counts)
    k = sample.spread(so_far[last]) - so_far + sample.counts
    sizes = sample.each_buyer(sample.counts)
    m, others = sample.spread(sizes), np.maximum(sizes - 1, 1)

    reach = k - STANDARD_ERRORS * np.sqrt(k / sample.spread(others) * (m - k))
    reach[k == 1] = LONE_HIGHEST
    distinct = sample.each_buyer(np.sign(sample.counts))
    variety = np.sqrt((distinct - 1) / others)  # 1 if no value repeats
    reach = k - sample.spread(variety) * (k - reach * m / (m + 1))
    reach[m == 1] *= ONLY_OBSERVATION

    tails = np.rint(reach * PARTS).astype(np.int64)
    parts: Indices = -np.diff(tails, append=0)
    parts[last] = sizes * PARTS - tails[sample.starts[:-1]]
    return parts


def without_repetition(sample: Sample) -> Sample:
    """With each observation once, if the whole sample is plainly a smaller one many times over.

    Files of trials are often so, and would make thin data look rich. Otherwise it is returned.
    """
    times = sample.each_buyer(sample.counts, np.gcd)
    seen = int(np.count_nonzero(sample.counts))
    if (common := np.gcd.reduce(times)) > 1:
        times, coincidences = np.full_like(times, common), seen - 1
    else:  # the buyers may have had different numbers of trials
        coincidences = seen - len(times) if times.min() > 1 else 0
    once = sample.counts // sample.spread(times)
    are_mostly_single = 2 * np.count_nonzero(once == 1) > seen
    needed = FEWEST_COINCIDENCES if are_mostly_single else COINCIDENCES_BEYOND_ROUNDING
    return sample._replace(counts=once) if coincidences >= needed else sample
