"""Each promise of docs/api.md, written once. A function raises `Broken` if its promise fails."""

import json
from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from proofs_tests.oracles import recursions
from proofs_tests.oracles.crowds import lp_value
from proofs_tests.oracles.poisson import c_above
from proofs_tests.oracles.tables import Sequential
from proofs_tests.regression.testcase import (
    Broken,
    TestCase,
    expected_and_got,
    few,
    is_below,
    require,
)
from proofs_tests.tolerances import FLOAT_AGREEMENT, GUARANTEE_AGREEMENT, LOCAL_OPTIMUM

TAU_ROUNDING = 1e-12  # relative; L is steep in a crowd, so a float τ may lie beside the kink
MOST_EXACT_AUCTION_WORK = 300  # values × units; past this, floats check an exact auction
MOST_ROWS_TO_SOLVE = 5_000  # by the oracle, only to word a failure
CHANCES_COMPARED = 20  # of one buyer; the other promises depend on the rest


def market_gives_its_buyers_back(case: TestCase, buyers: Iterable[int]) -> None:
    """Checks that the market has the buyers and the number type that it was given, and that
    `market[i]` is buyer i."""
    market, table = case.market, case.table
    require((len(market), market.exact) == (len(table), table.is_exact), f"it gives {market!r}")
    for i in buyers:
        found, given = market[i], table.buyer(i)
        if found.keys() != given.keys():
            raise Broken(f"buyer {i}'s values: expected {_first(given)}, and got {_first(found)}")
        for value in list(given)[:: 1 + len(given) // CHANCES_COMPARED]:
            case.require_same(
                found[value], given[value], f"the chance of buyer {i}'s value {value}"
            )
        found.clear()  # it is the caller's to change
        require(len(market[i]) == len(given), f"buyer {i} changes with the dict that came back")


def solve_lp_is_optimal(case: TestCase) -> None:
    """Checks that the LP's offers are feasible and earn its value, and that L(τ) equals that. So no
    point earns more."""
    lp, (offers, weights) = case.lp, case.lp_offers
    mixers = set(offers.buyers[weights != 1].tolist())
    require(len(mixers) <= 1, f"the buyers {sorted(mixers)[:5]} all have weights other than 1")
    require((weights > 0).all(), lambda: f"a weight is {weights.min()}, and not above 0")
    in_all = np.zeros(len(case.table), weights.dtype)
    np.add.at(in_all, offers.buyers, weights)
    require(
        (in_all <= 1 + case.slack).all(),
        lambda: f"one buyer's weights add up to {float(in_all.max())}, and not to 1",
    )

    sales = weights * case.table.answers_to(offers).yes
    most = min(case.K, len(case.table)) * (1 + case.slack)
    require(sales.sum() <= most, lambda: f"its offers sell {float(sales.sum())} units, of {case.K}")
    case.require_same(lp.value, (sales * offers.prices).sum(), "the value of its own offers")

    require(isinstance(lp.tau, case.number) and lp.tau >= 0, f"its tau is {lp.tau!r}")
    require(case.K <= len(case.table) or lp.tau == 0, f"its tau is {lp.tau}, with units to spare")
    taus = [lp.tau] if case.table.is_exact else [lp.tau, lp.tau * (1 + TAU_ROUNDING)]
    bounds = (recursions.lagrangian(case.table, case.K, tau) for tau in taus)
    is_certified = any(bound <= lp.value * (1 + case.slack) for bound in bounds)
    require(is_certified, lambda: _why_it_is_not_certified(case))


def _why_it_is_not_certified(case: TestCase) -> str:
    """Returns whether the LP's value is wrong or its τ, with the numbers."""
    lp, table = case.lp, case.table
    bound = float(recursions.lagrangian(table, case.K, lp.tau))
    if len(table.values) <= MOST_ROWS_TO_SOLVE:
        optimum = lp_value(table.exact_buyers(), case.K)
        if lp.value < optimum * (1 - Fraction(case.slack)):
            return f"its value is too low: {expected_and_got(optimum, lp.value)}"
    return f"its value is {float(lp.value)}, but L(tau) is {bound} at its tau of {float(lp.tau)}"


def spm_states_its_figures(case: TestCase, spm: Any) -> tuple[Sequential, Any]:
    """Checks that no buyer is asked twice, `revenue` is what the offers earn, and `upper_bound` is
    the LP. Returns the offers, and what they earn."""
    require(spm.revenue_range is None, f"a known market has the range {spm.revenue_range}")
    offers = case.read(spm.offers)
    require(np.bincount(offers.buyers).max(initial=0) <= 1, "it makes a buyer two offers")
    earned = case.require_revenue(spm.revenue, offers, "the revenue of its own offers")
    case.require_same(spm.upper_bound, case.lp.value, "its upper bound")
    require(
        spm.revenue <= spm.upper_bound,
        lambda: f"its revenue {float(spm.revenue)} is above its bound {float(spm.upper_bound)}",
    )
    return offers, earned


def design_keeps_the_guarantee(case: TestCase) -> tuple[Sequential, Any]:
    """Checks that `design` earns at least c(K) of the LP. Returns its offers, and what they
    earn."""
    offers, earned = spm_states_its_figures(case, case.spm)
    # Past 10^30 units c(K) is 1 to a float, and its enclosure would need ever more digits.
    due = c_above(min(case.K, 10**30))
    if is_below(earned, due * case.lp.value):
        share = float(earned / case.lp.value)
        raise Broken(f"it earns {share:.6f} of the LP, where {float(due):.6f} is due")
    return offers, earned


def expected_revenue_is_the_mean(case: TestCase, offers: Sequential, given: Any) -> None:
    """Checks `expected_revenue` on these offers. `given` is the form in which kspm gets them."""
    found = case.kspm.expected_revenue(case.market, case.units, given)
    case.require_revenue(found, offers, f"the revenue of {few(offers)}")


def optimal_revenue_is_myersons(case: TestCase) -> None:
    """Checks that `optimal_revenue` is the mean sum of the K largest positive ironed virtual
    values."""
    found, table = case.kspm.optimal_revenue(case.market, case.units), case.table
    if table.is_exact and len(table.values) * min(case.K, len(table)) <= MOST_EXACT_AUCTION_WORK:
        right: Any = Fraction(recursions.auction_revenue(table, case.K))
    else:
        right = float(recursions.auction_revenue(table.in_floats, case.K))
    case.require_same(found, right, "the optimal auction's revenue")


def improve_gains_all_that_one_price_can(case: TestCase, start: Sequential, given: Any) -> Any:
    """Checks that `improve` earns no less than the offers that it starts from, and that no single
    new price earns more. Returns its result."""
    better = case.kspm.improve(case.market, case.units, given)
    offers, earned = spm_states_its_figures(case, better)
    if is_below(earned, before := case.revenue(start)):
        raise Broken(f"it earns {float(earned)}, where {few(start)} earned {float(before)}")
    if case.K >= len(case.table):  # with a unit for everyone, the best single prices earn the LP
        gain, whose = float(case.lp.value - earned), "some buyer"
    else:
        gain, buyer = recursions.best_change(case.table, case.K, offers)
        whose = f"buyer {buyer}"
    require(
        gain <= LOCAL_OPTIMUM * float(earned),
        f"from {few(start)} it earns {float(earned)}, and another offer to {whose} adds {gain}",
    )
    return better


def offers_are_a_list_of_pairs(case: TestCase, spm: Any) -> None:
    """Checks that the offers equal, index and slice as their list does, and that `to_dict` loses
    nothing in JSON."""
    offers, plain = spm.offers, list(spm.offers)
    require(offers == plain and len(offers) == len(plain), "its offers do not equal their list")
    require(offers != [*plain[:-1], None], "its offers equal a list with another last offer")
    for place in (0, len(plain) // 2, -1) if plain else ():
        row = offers[place]
        require(row == plain[place] == (row.buyer, row.price), f"offer {place} is not its list's")
        require((type(row.buyer), type(row.price)) == (int, case.number), f"an offer is {row!r}")
    for part in slice(1, None, 3), slice(None, None, -1), slice(-2, None):
        require(list(offers[part]) == plain[part], f"its offers' {part} is not their list's")

    def number(written: str | float) -> Any:
        if isinstance(written, float):
            return written
        return Fraction(*(int(Decimal(part)) for part in written.split("/")))  # of any length

    read = json.loads(json.dumps(spm.to_dict(), allow_nan=False))
    figures = number(read["revenue"]), number(read["upper_bound"])
    require(
        figures == (spm.revenue, spm.upper_bound),
        lambda: f"to_dict gives {figures} for {spm.revenue, spm.upper_bound}",
    )
    pairs = [(offer["buyer"], number(offer["price"])) for offer in read["offers"]]
    require(pairs == plain, lambda: f"to_dict gives the offers {pairs[:3]} for {plain[:3]}")


def guarantee_is_c(kspm: Any, units: Any) -> None:
    """Checks that `guarantee` is a float within 1e-15 of c(K)."""
    found, right = kspm.guarantee(units), c_above(int(units))
    is_close = type(found) is float and abs(found - right) <= GUARANTEE_AGREEMENT
    require(is_close, f"c({units}): expected {float(right)}, and got {found!r}")


def bad_input_is_refused(attempt: Callable[[], Any], error: type[Exception], what: str) -> None:
    """Checks that the attempt raises this error. `what` names the bad input."""
    try:
        attempt()
    except error:
        return
    raise Broken(f"it takes {what}")


def floats_agree_with_fractions(rough: TestCase, exact: TestCase) -> None:
    """Checks that `design` earns the same in floats as in Fractions, to within 1e-9."""
    found, right = rough.spm.revenue, float(exact.spm.revenue)
    require(
        abs(found - right) <= FLOAT_AGREEMENT * right,
        f"it earns {found} in floats, and {right} in Fractions",
    )


def _first(buyer: dict[Any, Any]) -> list[str]:
    return [str(value) for value in sorted(buyer)[:6]]
