"""No holes among small sizes, and none beside a whole number that the code holds."""

from fractions import Fraction

import numpy as np
import pytest

import kspm
from proofs_tests.markets.draws import Draws
from proofs_tests.markets.random_tables import LONG_MENU
from proofs_tests.markets.recipe import Recipe
from proofs_tests.oracles.tables import Table
from proofs_tests.regression import contract, families, promises, source
from proofs_tests.regression.calls import MOST_BUYERS, MOST_VALUES, Calls, first_work
from proofs_tests.regression.checking import check, check_guarantees
from proofs_tests.regression.testcase import TestCase

pytestmark = [pytest.mark.regression, pytest.mark.promise, pytest.mark.independent]

AXES = "buyers", "values", "units"
SMALL = 64
MOST_UNITS_IN_TURN = 5_000
WORK_IN_FRACTIONS = 6_000  # for calls after the first; in floats, a small market gets them all
WORK_BESIDE_A_NUMBER = 25_000
WORK_FOR_A_CROWD = 1_500_000
MOST_WORK = 8_000_000  # for one call, so a few seconds; tiny thresholds stand in for larger ones
LARGEST_HAND_BUILT = 20_000
# Where a count leaves an 8-bit or a 16-bit integer. Code holds these without writing them.
WORD_ENDS = {2**bits: {"rounding"} for bits in (7, 8, 15, 16)}
# So is this: among so many, the chance that nobody buys is less than the least float.
CROWD = 4_000
CROWD_FOR_EACH_STOCK = 500
DEVIATIONS = np.arange(-8, 9)  # of the stock from the mean demand; past these, floats see no change
CALL_OF = {"local_search": "improve", "myerson": "optimal_revenue", "revenue": "expected_revenue"}
WRITTEN = source.whole_numbers()
NUMBERS = sorted(
    {
        (number, CALL_OF.get(module, "design"))
        for found in (WRITTEN, WORD_ENDS)
        for number, modules in found.items()
        for module in modules
        if SMALL <= number <= MOST_BUYERS
    }
)


def with_size(axis, size, seed, call="design", digits=0, budget=WORK_BESIDE_A_NUMBER):
    """Returns a market in which buyers compete, of just this size on the axis, and its calls."""
    draws = Draws(seed := f"{seed} {size}")
    n, m = draws.randint(3, 6), draws.randint(2, 4)
    n, m, K = {
        "buyers": (size, m, draws.size(1, max(1, size // 2))),
        "values": (n, size, draws.randint(1, 2)),
        "units": (size + draws.randint(1, 9) + size // 8, 2, size),
    }[axis]
    features = ("distinct_values", "last_buyer_reversed", *[LONG_MENU] * (axis == "values"))
    return Recipe.random(seed, n, m, K, digits, features), Calls(call, budget, seed)


@pytest.mark.parametrize("axis", AXES)
def test_each_small_size_in_floats(axis, seed):
    """Every call, at each size up to 64."""
    check(with_size(axis, size, seed) for size in range(1, SMALL + 1))


@pytest.mark.parametrize("axis", AXES)
def test_each_small_size_in_fractions(axis, seed):
    """`design` at each size up to 64, and the other calls where they are cheap."""
    sizes = range(1, SMALL + 1)
    check(with_size(axis, size, seed, digits=1, budget=WORK_IN_FRACTIONS) for size in sizes)


@pytest.mark.parametrize("axis", AXES)
@pytest.mark.parametrize(("number", "call"), NUMBERS)
def test_sizes_beside_a_whole_number_of_the_code(number, call, axis, seed):
    """Just below it, at it and just above it, by a call that runs the file which holds it."""
    is_written = number in WRITTEN
    steps = (-1, 0, 1) if is_written else (1,)  # a word's end shows in all that lies past it
    cases = [with_size(axis, number + step, seed, call) for step in steps]
    if first_work(cases[-1][0], call) > MOST_WORK:
        cases = [(recipe, calls._replace(first="design")) for recipe, calls in cases]
    for row in families.ROUNDING_AMONG_MANY, families.ROUNDING_WITH_MANY_UNITS:
        if row.axis == axis and number <= LARGEST_HAND_BUILT and is_written:
            both = families.cases_of(row, "design", number + 1, 2, seed)
            cases += [(one, calls._replace(budget=0)) for one, calls in both if not one.digits]
    check(cases)


@pytest.mark.parametrize("kinds", ["one_kind", "ragged"])
@pytest.mark.parametrize("demand", ["thin_demand", "distinct_values"])
def test_a_crowd_with_a_stock_to_match_its_demand(demand, kinds, seed):
    """Every call, where many buyers compete for one unit or for thousands."""
    units = 1 if demand == "thin_demand" else CROWD * 9 // 10
    features = "distinct_values", demand, kinds
    check(
        [
            (
                Recipe.random(seed, CROWD, 4, units, 0, features),
                Calls("design", WORK_FOR_A_CROWD, seed),
            )
        ]
    )


@pytest.mark.parametrize("chance", [0.01, 0.5, 0.999])
def test_each_stock_about_a_crowds_demand(chance, seed):
    """From one that surely runs out to one that surely does not, and beside the number of buyers.

    A shortcut for either end is most wrong just where it begins, which a random stock may miss.
    """
    n, draws = CROWD_FOR_EACH_STOCK, Draws(seed)
    prices = draws.arrays.randint(1, 4, n).astype(float)
    values, masses = np.column_stack([np.zeros(n), prices]), np.tile([1 - chance, chance], (n, 1))
    table = Table(np.full(n, 2), values.ravel(), masses.ravel())
    market, offers = kspm.Market.from_arrays(values, masses), list(enumerate(prices.tolist()))
    stocks = n * chance + np.sqrt(n * chance * (1 - chance)) * DEVIATIONS
    for units in sorted({*stocks.clip(1, n).astype(int).tolist(), n - 2, n - 1, n, n + 1}):
        case = TestCase(kspm, market, table, units)
        promises.expected_revenue_is_the_mean(case, case.read(offers), offers)
        promises.optimal_revenue_is_myersons(case)


def test_the_largest_crowd_in_which_all_tie(seed):
    """The stock binds, so the LP must count out alike buyers, and no rounding may build up."""
    features = "distinct_values", "one_kind"
    n = MOST_BUYERS // 4
    check([(Recipe.random(seed, n, 2, n // 10, 0, features), Calls("solve_lp", 0, seed))])


@pytest.mark.parametrize("n", [8_000, 10_000, 125_000])
@pytest.mark.parametrize("factor", [0.01, 100])
def test_a_crowd_that_a_regular_sample_misrepresents(n, factor, seed):
    """Every second, third, fifth or seventh buyer is far richer, or far poorer, than the others.

    Prices are nearly all distinct, with a few ties among them.
    """
    values = Draws(seed).arrays.randint(1, 50 * n, (n, 2)).astype(float)
    values[np.gcd(np.arange(n), 2 * 3 * 5 * 7) > 1] *= factor
    table = Table(np.full(n, 2), values.ravel(), np.full(2 * n, 0.5))
    market = kspm.Market.from_arrays(values, np.full((n, 2), 0.5))
    promises.solve_lp_is_optimal(TestCase(kspm, market, table, n // 20))
    case = TestCase(kspm, market, table, n)
    contract.design_keeps_the_contract(case, *promises.design_keeps_the_guarantee(case))


def test_prices_anywhere_on_the_longest_menu(seed):
    """A random offer seldom shows where one price falls among so many."""
    values, draws = np.arange(1.0, MOST_VALUES + 1), Draws(seed)
    table = Table(np.array([MOST_VALUES]), values, np.full(MOST_VALUES, 1 / MOST_VALUES))
    case = TestCase(kspm, kspm.Market.from_arrays([table.values], [table.masses]), table, 1)
    for price in 1, MOST_VALUES, *(draws.randint(2, MOST_VALUES) for _ in range(8)):
        offers = [(0, float(price))]
        promises.expected_revenue_is_the_mean(case, case.read(offers), offers)


@pytest.mark.parametrize("kind", [float, int])
def test_each_observation_of_a_long_sample_counts(kind, seed):
    """At each length up to 64, and doubling from there to a million, one value is seen once."""
    draws = Draws(seed)
    for size in [*range(2, SMALL + 1), *(2**bits + 1 for bits in range(6, 21))]:
        sample = np.ones(size, kind)
        sample[draws.randrange(size)] = 2
        table = Table.of([{Fraction(1): 1 - Fraction(1, size), Fraction(2): Fraction(1, size)}])
        table = table.in_floats if kind is float else table
        case = TestCase(kspm, kspm.Market.from_samples([sample], known=True), table, 1)
        promises.market_gives_its_buyers_back(case, [0])


def test_the_guarantee_at_each_stock():
    """Up to 5,000, beside each whole number of the code, and on to 10^18."""
    beside = [number + step for number in WRITTEN for step in (-1, 0, 1)]
    large = [int(units) for units in np.geomspace(MOST_UNITS_IN_TURN, 1e18, 300)]
    check_guarantees([*range(1, MOST_UNITS_IN_TURN + 1), *beside, *large])
