"""From `kspm`'s optimum of the LP to the variables Z(i), and to the lottery over SPMs."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import product
from typing import Any

import kspm
from kspm.results import Offer
from proofs_tests.constructions import rounding
from proofs_tests.examples.encoding import market_term
from proofs_tests.examples.model import Buyer, Instance, Offers, q, remembered
from proofs_tests.examples.sequences import Prices
from proofs_tests.harness.evidence.evaluation import evaluate

Weights = dict[int, dict[Fraction, Fraction]]


@remembered
def built(buyers: Sequence[Buyer]) -> kspm.Market:
    return kspm.Market(buyers)


@remembered
def _result(buyers: Sequence[Buyer], function: Callable[[kspm.Market, int], Any], K: int) -> Any:
    return function(built(buyers), K)


def solve(market: Instance) -> kspm.LPSolution:
    found: kspm.LPSolution = _result(market.buyers, kspm.solve_lp, market.K)
    return found


def design(market: Instance) -> kspm.SPM:
    found: kspm.SPM = _result(market.buyers, kspm.design, market.K)
    return found


def revenue(market: Instance, offers: Iterable[tuple[int, Any]]) -> Any:
    return kspm.expected_revenue(built(market.buyers), market.K, offers)


def weights(market: Instance) -> Weights:
    """Returns x[i][v], for the buyers and prices with any weight."""
    x: Weights = {}
    for i, v, weight in solve(market).offers:
        own = x.setdefault(i, {})
        own[Fraction(v)] = own.get(Fraction(v), Fraction(0)) + Fraction(weight)
    return x


def sales(market: Instance) -> Weights:
    """Returns y[i][v] = q(i,v)·x[i][v]."""
    return {
        i: {v: q(market.buyers[i], v) * weight for v, weight in own.items()}
        for i, own in weights(market).items()
    }


def order_and_prices(market: Instance) -> tuple[list[int], Prices]:
    """Returns the buyers by falling z, where u = Σ_v y and z = Σ_v v·y/u."""
    y = sales(market)
    u = {i: sum(y[i].values(), Fraction(0)) for i in y}
    z = {i: sum(v * sold for v, sold in y[i].items()) / u[i] for i in y}
    order = sorted(y, key=z.__getitem__, reverse=True)
    return order, Prices([z[i] for i in order], [u[i] for i in order], market.K)


def prices_of(market: Instance) -> Prices:
    return order_and_prices(market)[1]


def draws(market: Instance) -> Iterator[tuple[Fraction, Offers]]:
    """Yields each SPM that the lottery can draw, with its chance. Buyers stay in the order of z."""
    x, (order, _) = weights(market), order_and_prices(market)
    options = [[*x[i].items(), (None, 1 - sum(x[i].values()))] for i in order]
    for drawn in product(*([option for option in own if option[1]] for own in options)):
        chance = math.prod((weight for _, weight in drawn), start=Fraction(1))
        yield (
            Fraction(chance),
            [(i, v) for i, (v, _) in zip(order, drawn, strict=True) if v is not None],
        )


def highest_first(offers: Offers) -> Offers:
    return sorted(offers, key=lambda offer: offer[1], reverse=True)


def rounded(market: Instance) -> kspm.SPM:
    """Returns the theorem's algorithm at `solve_lp`'s optimum: the better of its sorted draws.

    The steps speak of this. `kspm.design` may earn more, and is held only to the contract.
    """
    spm: kspm.SPM = _rounded(market.buyers, market.K)
    return spm


@remembered
def _rounded(buyers: Sequence[Buyer], K: int) -> kspm.SPM:
    market = Instance(list(buyers), K)
    roundings = (highest_first(offers) for _, offers in draws(market))
    earned, best = max((revenue(market, offers), offers) for offers in roundings)
    return kspm.SPM([Offer(*offer) for offer in best], earned, solve(market).value)


def proved_offers(market: Instance) -> Offers:
    """Returns the offers of the algorithm that Theorem 14 is proved of, by running it."""
    last_first = list(evaluate(rounding.design(market_term(market.buyers), market.K)))
    return [(int(buyer), Fraction(price)) for buyer, price in reversed(last_first)]
