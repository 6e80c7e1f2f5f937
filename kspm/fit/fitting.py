"""Builds the fitted market: a blend of each buyer's own frequencies and its pooled estimate."""

import numpy as np
from gmpy2 import mpq

from kspm.arithmetic import Array, Indices, is_exact, noise
from kspm.fit.pooling import lowered_frequency, pooled_estimates
from kspm.fit.sample import Sample, chance_of_being_known
from kspm.inputs.validation import as_objects
from kspm.menu import BUYERS_PER_BATCH, Menu, tabulate

GRID_POINTS = 48  # neighbouring prices are then about a seventh of a standard deviation apart
LOWEST_SCORE = -2.5  # of the grid; hardly any lower price is ever the best
# In a crowd each buyer keeps fewer of the grid's prices, so that the market fits in memory.
MOST_SHARED_PRICES, FEWEST_FOR_A_BUYER = 1_200_000, 4
RAREST_SALE = 1 / 200  # at the highest of them, against the chance at the buyer's best price
FEWEST_BUYERS_TO_EXTRAPOLATE = 20  # fewer cannot show that one would pay far more than it did
# Chances are whole parts of 1, so that exact fractions stay short. A buyer has enough of them for
# its own observations, and for the chance of about 1/n at which a crowd buys one unit.
PARTS_PER_OBSERVATION, PARTS_PER_BUYER = 100, 30
MOST_PARTS_FOR_A_CROWD = 30_000  # so that --exact has digits enough for its 20,000 buyers
MOST_PARTS = 10**8  # so that rounding errors in floats do not change a count of parts


def fitted(sample: Sample) -> Menu:
    """Returns the market to price in place of the sample's frequencies."""
    shared, tails, own_weight = _shared_demand(sample)
    buyers = len(shared)
    parts = np.clip(
        PARTS_PER_OBSERVATION * np.rint(sample.sizes),
        min(PARTS_PER_BUYER * buyers, MOST_PARTS_FOR_A_CROWD),
        MOST_PARTS,
    )

    if buyers < FEWEST_BUYERS_TO_EXTRAPOLATE:
        highest = sample.values[sample.starts[1:] - 1]
        most = highest + highest / FEWEST_BUYERS_TO_EXTRAPOLATE * buyers
        tails[shared / (1 + noise(shared)) > most[:, None]] = 0
    known = np.rint(parts * chance_of_being_known(sample.sizes))
    tails *= ((parts - known) * (1 - own_weight))[:, None]
    shared_parts = -np.diff(np.rint(tails), append=0)
    own_parts = _own_parts(sample, (parts - known) * own_weight)
    own_parts[sample.starts[:-1]] += known
    # What is left goes to the value 0. Two roundings up can leave one part too many.
    shared_parts[:, 0] += parts - shared_parts.sum(axis=1) - sample.per_buyer(own_parts)
    shared_parts[:, 0] = np.maximum(shared_parts[:, 0], 0)
    return _menu(sample, own_parts, shared, shared_parts)


def _shared_demand(sample: Sample) -> tuple[Array, Array, Array]:
    """Returns a row of prices for each buyer, their pooled chances of a sale, and the weight due
    to the buyer's own frequencies."""
    grid = _grid(sample)
    counts, row_of = _distinct_counts(sample, grid)
    chances, own_weight = pooled_estimates(counts, np.bincount(row_of))
    prices = np.insert(grid, 0, 0 * grid[0])
    most = max(MOST_SHARED_PRICES // len(row_of), FEWEST_FOR_A_BUYER)
    batches = np.array_split(chances, len(chances) // BUYERS_PER_BATCH + 1)
    thinned = (_thinned(prices, _tails(batch), most) for batch in batches)
    cells, tails = map(np.concatenate, zip(*thinned, strict=True))
    return prices[cells[row_of]], tails[row_of], own_weight[row_of]


def _grid(sample: Sample) -> Array:
    """Returns observed values from the lowest to the highest, at evenly spaced normal scores."""
    from scipy.special import ndtr, ndtri

    rising = np.argsort(sample.values)
    ranks = np.cumsum(sample.counts[rising])
    top = -ndtri(0.5 / ranks[-1])
    wanted = ranks[-1] * ndtr(np.linspace(max(-top, LOWEST_SCORE), top, GRID_POINTS))
    chosen = sample.values[rising[np.r_[0, np.searchsorted(ranks, wanted)]]]
    return np.unique(chosen)


def _distinct_counts(sample: Sample, prices: Array) -> tuple[Array, Indices]:
    """Returns the distinct rows of the table of counts, and each buyer's row.

    A crowd of small samples has few distinct rows. Their order does not depend on the buyers'.
    """
    cells = np.searchsorted(prices, sample.values, side="right") - 1
    # These roots have no whole-number relation, so only equal rows have equal sums.
    sums = sample.per_buyer(sample.counts * np.sqrt(np.arange(len(prices)) + np.pi)[cells])
    _, row_of, buyers = np.unique(sums, return_inverse=True, return_counts=True)
    places = sample.per_value(row_of * len(prices)) + cells
    totals: Array = np.bincount(places, sample.counts, len(buyers) * len(prices))
    means = totals.reshape(len(buyers), -1)
    means /= buyers[:, None]
    return means, row_of


def _tails(chances: Array) -> Array:
    """Returns each row's chance of a sale at the price 0, and at each price of the grid."""
    tails = np.cumsum(chances[:, ::-1], axis=1)[:, ::-1]
    return np.asfortranarray(np.hstack([tails[:, :1], tails]))  # it is read by column


def _thinned(prices: Array, tails: Array, most: int) -> tuple[Indices, Array]:
    """Returns at most `most` cells for each row, and their tails.

    They are that of 0, that of the best price for a lone buyer, and higher ones that sell ever
    more rarely. Competition only raises prices, so those between the first two are never offered.
    """
    cells = np.broadcast_to(np.arange(len(prices)), tails.shape)
    if most < len(prices):
        best = (tails * (prices / (prices[-1] or 1)).astype(float)).argmax(axis=1, keepdims=True)
        shares = RAREST_SALE ** (np.linspace(0, 1, most - 1) ** 2)  # closer near the best price
        at_best = np.take_along_axis(tails, best, axis=1)
        narrow = np.min_scalar_type(len(prices))  # far quicker to sum in than 64 bits
        reached = [(tails >= share * at_best).sum(axis=1, dtype=narrow) for share in shares]
        cells = np.column_stack([cells[:, 0], *(count - 1 for count in reached)])
    return cells, np.take_along_axis(tails, cells, axis=1)


def _own_parts(sample: Sample, parts: Array) -> Array:
    """Returns the parts that each observed value gets, of so many for its buyer."""
    last, sizes, so_far = sample.starts[1:] - 1, sample.sizes, np.cumsum(sample.counts)
    reached = sample.per_value(so_far[last]) - so_far + sample.counts
    # Where values repeat they are price points, and need no correction for continuity.
    variety = np.minimum(np.diff(sample.starts) / sizes, 1)
    chances = lowered_frequency(reached, sample.per_value(sizes), sample.per_value(variety / 2))
    tails = np.rint(chances * sample.per_value(parts))
    own: Array = np.maximum(-np.diff(tails, append=0), 0)
    own[last] = tails[last]
    return own


def _menu(sample: Sample, own_parts: Array, shared: Array, shared_parts: Array) -> Menu:
    """Returns the menu in which each buyer has its own values and its row of shared ones."""
    is_own, is_shared = own_parts > 0, shared_parts > 0
    own_sizes, shared_sizes = sample.per_buyer(is_own * 1), np.count_nonzero(is_shared, axis=1)
    runs = np.column_stack([own_sizes, shared_sizes]).ravel()
    takes_own = np.repeat(np.arange(len(runs)) % 2 == 0, runs)
    values, parts = np.empty(len(takes_own), shared.dtype), np.empty(len(takes_own))
    values[takes_own], parts[takes_own] = sample.values[is_own], own_parts[is_own]
    values[~takes_own], parts[~takes_own] = shared[is_shared], shared_parts[is_shared]
    weights = as_objects(map(mpq, parts.tolist())) if is_exact(values) else parts
    return tabulate(own_sizes + shared_sizes, values, weights)
