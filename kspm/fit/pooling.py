"""Each buyer's distribution on a grid of prices, estimated with the help of the other buyers.

The data is a table of counts, with a row for each buyer and a column for each cell of the grid.
The model has three levels, and is fitted by empirical Bayes:

1. All observations together give the pooled distribution, and each price its normal score in it.
2. Each buyer has one of a fixed list of types. Under a type, scores have a set mean, spread and
   shape. The prior over the types is learnt from the other buyers.
3. A buyer's true distribution is a Dirichlet draw around that of its type. The strength of this
   prior is learnt in the same way.

The estimate is close to the posterior predictive distribution, under which a lucky observation
does not look like a good price.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from threadpoolctl import ThreadpoolController

from kspm.arithmetic import Array

# All scores together have variance 1, so these run from nearly known values to wider than the pool.
SPREADS = 2 ** np.arange(-3, 1.5, 0.5)
FURTHEST_MEAN = 3.5  # about the highest score among 2,000 buyers
LEAST_VARIANCE_OF_MEANS = 0.3  # in the prior, so that wide types may be off centre too
CONTAMINATION = 0.001  # of each type by the pooled distribution, so that no outlier rules it out
STRENGTHS = 4.0 ** np.arange(-1, 8)  # in observations: from almost none to more than most have
PRIOR_BUYERS = 2  # the weight of the vague prior, against that of the buyers
ROUNDS = 12  # of learning the prior; more would make it spiky, and gain nothing
CALIBRATIONS = 3  # rounds of proportional fitting, after which the margins are within about 1%
MOST_BUYERS_TO_LEARN_FROM = 1_000  # so many fix the prior well enough
MOST_TYPES_IN_A_CROWD = 100  # for speed; prices then earn within 1% of what all types give
LEAST_OWN_WEIGHT = 0.02  # a smaller one would only make the buyer's menu longer
BUYERS_PER_BATCH = 512  # so that a batch's likelihoods stay in the processor's cache
STANDARD_ERRORS = 0.45  # tuned: what picking the best of many prices adds to a frequency


def lowered_frequency(reached: Array, size: Array | float, continuity: Array | float) -> Array:
    """Returns the chance of a sale at a price that `reached` of `size` observations would pay.

    It is less than their ratio. The price is itself an observation, which `continuity` takes off
    in part, and it will be chosen because it looks good.
    """
    error = np.sqrt(reached / size * np.maximum(size - reached, 0))
    chance: Array = np.maximum(reached - continuity - STANDARD_ERRORS * error, 0) / size
    return chance


def pooled_estimates(counts: Array, buyers: Array) -> tuple[Array, Array]:
    """Returns each row's chance of each cell by its type, and the weight due to its own counts.

    So many `buyers` have each row of `counts`.
    """
    sizes = counts.sum(axis=1)
    types, prior = _types(buyers @ counts)
    logs = np.log(types).T
    flat = np.ones(len(STRENGTHS))
    # The matrices are narrow, so more threads would only wait for each other.
    with _thread_pools().limit(limits=1, user_api="blas"):
        chances = _posterior_mean(lambda rows, of: counts[rows] @ logs[:, of], buyers, prior, types)
        _calibrate(chances, buyers * sizes, types[0])
        evidence = _dirichlet_likelihoods(counts, sizes, chances)
        of_strength = _posterior_mean(
            lambda rows, of: evidence[rows][:, of], buyers, flat, np.diag(flat)
        )
    own_weight = (of_strength * sizes[:, None] / (sizes[:, None] + STRENGTHS)).sum(axis=1)
    return chances, np.where(own_weight < LEAST_OWN_WEIGHT, 0, np.minimum(own_weight, 1))


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()


def _calibrate(chances: Array, observations: Array, pooled: Array) -> None:
    """Scales the columns, and then the rows back to 1, so that all the buyers together give back
    the pooled distribution."""
    of_cell, row_sums = np.ones(len(pooled)), np.ones(len(chances))
    for _ in range(CALIBRATIONS):
        of_cell = pooled / (observations / row_sums @ chances)
        row_sums = chances @ of_cell
    chances *= of_cell
    chances /= row_sums[:, None]


def _types(totals: Array) -> tuple[Array, Array]:
    """Returns each type's chance of each cell, and a vague prior over the types.

    Type 0 is the pooled distribution, which all have if they are alike. It gets a third of the
    prior. The others have normal scores, or scores with a ceiling and an exponential lower tail.
    """
    from scipy.special import ndtr, ndtri  # slow to load, and known markets never get here

    reached = np.cumsum(totals[::-1])[::-1]
    pooled = lowered_frequency(reached[1:], reached[0], np.minimum(totals[1:], 1) / 2)
    scores = -ndtri(pooled)
    tails, prior = [pooled[None]], [np.array([len(SPREADS)])]
    for spread in SPREADS:
        steps = 2 * FURTHEST_MEAN // spread
        means = np.arange(-steps, steps + 1) * spread / 2
        standardised = (scores - means[:, None]) / spread
        tails += [ndtr(-standardised), -np.expm1(np.minimum(standardised - 1, 0))]
        density = np.exp(-(means**2) / 2 / max(1 - spread**2, LEAST_VARIANCE_OF_MEANS))
        prior += [density / density.sum()] * 2
    types = np.maximum(-np.diff(np.vstack(tails), prepend=1, append=0), 0)
    types[0] = np.maximum(types[0], np.finfo(float).eps)
    return (1 - CONTAMINATION) * types + CONTAMINATION * types[0], np.concatenate(prior)


def _dirichlet_likelihoods(counts: Array, sizes: Array, means: Array) -> Array:
    """Returns each row's log-likelihood under a Dirichlet prior of each strength, with its mean."""
    from scipy.special import gammaln

    # A cell adds log Γ(a + count) − log Γ(a), where a = strength × mean. For a 1, that is log a.
    places = np.flatnonzero(counts > 0)
    rows, seen, mean = places // counts.shape[1], counts.take(places), means.take(places)
    once = seen == 1
    logs = np.outer(np.bincount(rows, once, len(counts)), np.log(STRENGTHS))
    logs += np.bincount(rows, once * np.log(mean), len(counts))[:, None]
    rows, seen, mean = rows[~once], seen[~once], mean[~once]
    for column, strength in zip(logs.T, STRENGTHS, strict=True):
        terms = gammaln(strength * mean + seen) - gammaln(strength * mean)
        column += np.bincount(rows, terms, len(counts))
    sizes, of_row = np.unique(sizes, return_inverse=True)
    scale: Array = gammaln(STRENGTHS) - gammaln(STRENGTHS + sizes[:, None])
    return np.asarray(logs + scale[of_row])


def _posterior_mean(
    log_likelihoods: Callable[[Any, Any], Array], buyers: Array, prior: Array, outcomes: Array
) -> Array:
    """Returns, for each row, the mean of the classes' `outcomes` under its posterior.

    A buyer's prior is the sum of the other buyers' posteriors, and a little of the vague `prior`.
    `log_likelihoods` takes an index of rows and one of classes.
    """

    def likelihoods(rows: Array | slice, classes: Array | slice = slice(None)) -> Array:
        logs = log_likelihoods(rows, classes)
        relative: Array = np.maximum(logs - logs.max(axis=1, keepdims=True), -100)  # none is 0
        return np.exp(relative, out=relative)

    step = math.ceil(buyers.sum() / MOST_BUYERS_TO_LEARN_FROM)
    taken = np.diff(np.cumsum(buyers) // step, prepend=0)  # every step-th buyer
    fits, taken = likelihoods(np.flatnonzero(taken)), taken[taken > 0]
    vague, posteriors = PRIOR_BUYERS * prior / prior.sum(), np.zeros_like(fits)
    for _ in range(ROUNDS):
        posteriors = fits * (taken @ posteriors - posteriors + vague)
        posteriors /= posteriors.sum(axis=1, keepdims=True)
    if step == 1:
        return np.asarray(posteriors @ outcomes)

    # In a crowd, one buyer adds next to nothing to the prior, so all can share it.
    classes, shared = _resampled(taken @ posteriors + vague)
    weighted, means = shared[:, None] * outcomes[classes], np.empty((len(buyers), len(outcomes.T)))
    for start in range(0, len(buyers), BUYERS_PER_BATCH):
        fits = likelihoods(batch := slice(start, start + BUYERS_PER_BATCH), classes)
        means[batch] = fits @ weighted / (fits @ shared)[:, None]
    return means


def _resampled(prior: Array) -> tuple[Array, Array]:
    """Returns a systematic sample of the classes, and weights that stand for the whole prior.

    Classes are taken in proportion to the root of their weight, so that some rare ones stay.
    """
    chances = np.minimum(MOST_TYPES_IN_A_CROWD * np.sqrt(prior) / np.sqrt(prior).sum(), 1)
    classes = np.flatnonzero(np.diff(np.rint(np.cumsum(chances)), prepend=0))
    return classes, (prior / chances)[classes]
