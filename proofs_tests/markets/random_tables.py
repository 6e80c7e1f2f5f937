"""Random markets of any size. Each feature changes a matrix of values or of weights, in place.

Features run in the order of this file. Until `unsorted`, a buyer's values mostly rise.
"""

from collections.abc import Callable, Collection

import numpy as np

from proofs_tests.markets.draws import Draws
from proofs_tests.oracles.tables import Array, Table

Feature = Callable[[Draws, Array, Array], None]
FEATURES: dict[str, Feature] = {}
LARGEST_VALUE = 1e200  # so that sums over a million buyers stay floats
# With this feature, one buyer has all the values that the recipe asks for, and the rest have few.
LONG_MENU = "one_long_menu"
SHORT_MENU = 6


def feature(function: Feature) -> Feature:
    """Lets recipes turn this function on, by its name."""
    FEATURES[function.__name__] = function
    return function


def random_market(draws: Draws, n: int, m: int, features: Collection[str]) -> Table:
    """Returns n buyers with m rows each, in floats. The masses are weights, not yet rescaled."""
    if LONG_MENU not in features or m <= SHORT_MENU or n < 2:
        values, weights = _matrices(draws, n, m, features)
        return Table(np.full(n, m), values.ravel(), weights.ravel())
    short = draws.randint(1, SHORT_MENU)
    values, weights = _matrices(draws, n - 1, short, features)
    if "distinct_values" in features:  # the long menu keeps its length, and its whole numbers
        own_values, own_weights = _matrices(draws, 1, m, ["distinct_values"])
        values *= m // short
    else:
        own_values, own_weights = _matrices(draws, 1, m, draws.subset(list(FEATURES), 0.1))
        own_values *= _ratio(draws, values, own_values)
    at = draws.among(0, n - 1, draws.randrange(n))
    return Table(
        np.insert(np.full(n - 1, short), at, m),
        np.insert(values.ravel(), at * short, own_values[0]),
        np.insert(weights.ravel(), at * short, own_weights[0]),
    )


def _matrices(draws: Draws, n: int, m: int, features: Collection[str]) -> tuple[Array, Array]:
    """Returns values and weights, with a row for each buyer."""
    values = np.sort(_values(draws, n, m))
    weights = _weights(draws, values)
    for name, change in FEATURES.items():
        if name in features and n:
            change(draws, values, weights)
            weights[~weights.any(axis=1), 0] = 1
    return np.minimum(values, LARGEST_VALUE), weights


def _values(draws: Draws, n: int, m: int) -> Array:
    """Returns values from one of several laws: light or heavy tails, whole numbers, near ties,
    wide ranges."""
    random, ranks = draws.arrays, np.arange(m) + np.zeros((n, 1))
    laws: list[Callable[[], Array]] = [
        lambda: random.lognormal(0, draws.log_uniform(0.05, 4), (n, m)),
        lambda: random.uniform(0, 100, (n, m)),
        lambda: 1 + random.pareto(draws.log_uniform(0.4, 4), (n, m)),
        lambda: random.randint(0, m + draws.size(2, 100), (n, m)).astype(float),
        lambda: 1 + draws.log_uniform(1e-9, 0.1) * random.random((n, m)),
        lambda: draws.log_uniform(2, 1e12) ** ((ranks + random.random((n, 1))) / m),
        lambda: ranks + 1,
    ]
    return draws.choice(laws)()


def _weights(draws: Draws, values: Array) -> Array:
    """Returns weights: even, uneven or falling; or such that every price earns about the same."""
    random, shape = draws.arrays, values.shape
    power = draws.among(1, 1, draws.log_uniform(0.8, 1.3))
    laws: list[Callable[[], Array]] = [
        lambda: random.exponential(1, shape),
        lambda: np.ones(shape),
        lambda: random.randint(1, 5, shape).astype(float),
        lambda: random.random(shape) ** draws.log_uniform(1, 30) + 1e-40,
        lambda: np.ones(shape) * draws.log_uniform(1e-12, 10) ** (np.arange(shape[1]) / shape[1]),
        lambda: np.abs(np.diff(np.maximum(values, 1e-3) ** -power, append=0)),
    ]
    return draws.choice(laws)()


def _ratio(draws: Draws, ours: Array, theirs: Array) -> float:
    """Returns a factor that brings their values near ours, so that they compete."""
    return draws.log_uniform(0.5, 2) * float((np.median(ours) or 1) / (np.median(theirs) or 1))


@feature
def distinct_values(draws: Draws, values: Array, weights: Array) -> None:
    """Makes the values small whole numbers that can each occur, so that a menu has exactly its
    stated length."""
    values[:] = np.cumsum(draws.arrays.randint(1, 9, values.shape), axis=1)
    weights[:] = draws.arrays.randint(1, 9, values.shape)


@feature
def round_numbers(draws: Draws, values: Array, weights: Array) -> None:
    """Draws round values and chances, as in a textbook, and so with many exact ties."""
    n, m = values.shape
    values[:] = np.sort(draws.arrays.randint(0, 2 * m + 3, (n, m))) * draws.among(1, 0.1, 5)
    weights[:] = draws.arrays.multinomial(draws.among(3, 5, 10, 20) * (1 + m // 9), [1 / m] * m, n)


@feature
def same_values(draws: Draws, values: Array, weights: Array) -> None:
    """Gives some buyers the first one's values, so that they differ only in their chances."""
    values[draws.some(len(values))] = values[0]


@feature
def same_chances(draws: Draws, values: Array, weights: Array) -> None:
    """Gives some buyers the first one's chances, so that they differ only in their values."""
    weights[draws.some(len(values))] = weights[0]


@feature
def rich_and_poor(draws: Draws, values: Array, weights: Array) -> None:
    """Scales each buyer's values by a factor of its own."""
    values *= draws.arrays.lognormal(0, draws.log_uniform(0.01, 6), (len(values), 1))


@feature
def likely_lowest_values(draws: Draws, values: Array, weights: Array) -> None:
    """Puts nearly all of some buyers' chance on their lowest value, which is often 0."""
    rows = draws.some(len(values), everyone=0.7)
    odds = draws.log_uniform(1, draws.among(3 * len(values) + 3, 1e10))
    values[rows, 0] *= draws.among(0, 0, 0.5, 1)
    weights[rows, 0] = weights[rows].sum(axis=1) * odds


@feature
def thin_demand(draws: Draws, values: Array, weights: Array) -> None:
    """Lowers demand to about one unit in all, so that each buyer gets an offer."""
    values[:, 0] = 0
    weights[:, 0] = weights.sum(axis=1) * len(values) * draws.log_uniform(0.5, 2)


@feature
def rare_refusals(draws: Draws, values: Array, weights: Array) -> None:
    """Makes the lower values so unlikely that 1 − q would lose them."""
    weights[draws.some(len(values)), : values.shape[1] // 2] *= draws.log_uniform(1e-18, 1e-2)


@feature
def jackpots(draws: Draws, values: Array, weights: Array) -> None:
    """Makes some top values rare and huge, and earn about as much as the others."""
    rows, odds = draws.some(len(values), 0.3), draws.log_uniform(10, draws.among(1e6, 1e30))
    values[rows, -1] *= odds ** draws.among(1, 1, 0.1) * draws.log_uniform(0.1, 10)
    weights[rows, -1] = weights[rows].sum(axis=1) / odds


@feature
def giants(draws: Draws, values: Array, weights: Array) -> None:
    """Makes some buyers' values dwarf the rest."""
    values[draws.some(len(values), everyone=0)] *= draws.log_uniform(10, 1e18)


@feature
def worthless_buyers(draws: Draws, values: Array, weights: Array) -> None:
    """Makes some buyers worth 0 for sure."""
    values[draws.some(len(values), everyone=0)] = 0


@feature
def sure_buyers(draws: Draws, values: Array, weights: Array) -> None:
    """Leaves some buyers only one value."""
    weights[draws.some(len(values), everyone=0), 1:] = 0


@feature
def ragged(draws: Draws, values: Array, weights: Array) -> None:
    """Shortens the menus to many different lengths."""
    n, m = values.shape
    lengths = m * ((1 + draws.arrays.permutation(n)) / n) ** draws.log_uniform(0.5, 30)
    weights[np.arange(m) >= lengths[:, None]] = 0


@feature
def impossible_values(draws: Draws, values: Array, weights: Array) -> None:
    """Gives some values a chance of 0, anywhere in a menu."""
    weights[draws.arrays.random(values.shape) < 0.3] = 0


@feature
def repeated_values(draws: Draws, values: Array, weights: Array) -> None:
    """Has buyers list a value more than once."""
    repeats = draws.arrays.random(values.shape) < 0.3
    values[:] = np.where(repeats, np.roll(values, 1, axis=1), values)


@feature
def copies(draws: Draws, values: Array, weights: Array) -> None:
    """Leaves few kinds of buyer: shuffled, in runs, or in turn."""
    n = len(values)
    count = draws.size(1, draws.among(min(n, 4), n))
    kinds = draws.arrays.randint(0, count, n)
    kinds = draws.among(kinds, np.sort(kinds), np.arange(n) % count)
    values[:], weights[:] = values[kinds], weights[kinds]


@feature
def identical_buyers(draws: Draws, values: Array, weights: Array) -> None:
    """Makes many of the buyers, or all, one kind."""
    rows = draws.some(len(values))
    values[rows], weights[rows] = values[rows[0]], weights[rows[0]]


@feature
def one_kind(draws: Draws, values: Array, weights: Array) -> None:
    """Makes all of the buyers alike."""
    values[:], weights[:] = values[0], weights[0]


@feature
def nearly_equal(draws: Draws, values: Array, weights: Array) -> None:
    """Adds a little noise, so that what was equal is only nearly so."""
    noise = draws.arrays.random((len(values), draws.among(1, values.shape[1])))
    draws.among(values, weights)[:] *= 1 + draws.log_uniform(1e-12, 1e-2) * noise


@feature
def second_population(draws: Draws, values: Array, weights: Array) -> None:
    """Replaces some buyers by those of another market, with features of its own."""
    rows = draws.some(len(values), everyone=0)
    others = draws.subset(list(FEATURES), 0.15)
    own_values, weights[rows] = _matrices(draws, len(rows), values.shape[1], others)
    values[rows] = own_values * draws.among(1, _ratio(draws, values, own_values))


@feature
def ranked(draws: Draws, values: Array, weights: Array) -> None:
    """Sorts the buyers from the poorest to the richest, or the reverse."""
    order = np.argsort(values.max(axis=1) * draws.among(1, -1), kind="stable")
    values[:], weights[:] = values[order], weights[order]


@feature
def unsorted(draws: Draws, values: Array, weights: Array) -> None:
    """Reverses or shuffles some buyers' values, so that the other buyers' order says nothing."""
    rows = draws.some(len(values), everyone=0.3)[:, None]
    keys = draws.among(-values[rows[:, 0]], draws.arrays.random((len(rows), values.shape[1])))
    order = np.argsort(keys)
    values[rows[:, 0]], weights[rows[:, 0]] = values[rows, order], weights[rows, order]


@feature
def last_buyer_reversed(draws: Draws, values: Array, weights: Array) -> None:
    """Reverses the last buyer's values, where a look at the start of the data cannot find it."""
    values[-1], weights[-1] = values[-1, ::-1], weights[-1, ::-1]


@feature
def in_cents(draws: Draws, values: Array, weights: Array) -> None:
    """Rounds the values to whole numbers, or to two decimals."""
    values[:] = np.round(np.minimum(values, LARGEST_VALUE), draws.among(0, 2))


@feature
def another_currency(draws: Draws, values: Array, weights: Array) -> None:
    """Makes all values very large, or very small."""
    np.minimum(values, LARGEST_VALUE, out=values)
    values *= 10.0 ** int(draws.uniform(-1, 1) * draws.among(12, 12, 30, 100))
