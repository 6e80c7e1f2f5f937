"""Five changes to one definition each. With any of them Theorem 14 is false."""

from fractions import Fraction
from typing import Any

from proofs_tests.constructions.optimum import optimum
from proofs_tests.constructions.rounding import candidates, has_two_prices, mixed, rounded
from proofs_tests.constructions.variables import last, placed
from proofs_tests.examples.encoding import market_term
from proofs_tests.examples.markets import AGAINST_HIGHER_PRICE, AGAINST_LOWER_PRICE, tight
from proofs_tests.examples.model import Instance, instance
from proofs_tests.harness import Change
from proofs_tests.kernel import all_of, any_of, when
from proofs_tests.statement import c, fits, is_feasible, poisson, sales


def _against(market: Instance, extra_units: int = 0) -> list[Any]:
    """The market, its K, and the LP's optimum."""
    term = market_term(market.buyers)
    return [term, market.K, optimum(term, market.K + extra_units)]


def _higher_price(market: Any, point: Any, K: Any) -> Any:
    cheap, dear = candidates(market, point)
    return when(has_two_prices(mixed(point)), dear, cheap)


def _lowest_first(s: Any, name: Any, z: Any, u: Any) -> Any:
    moved_ahead = placed(s.rest, name, z, u).plus(*last(s))
    return when(any_of(s.empty, z >= s.z), s.plus(name, z, u), moved_ahead)


NEAR_MISSES = [
    Change(
        "c(K) + 1/100 may stand for c(K)",
        c,
        lambda K: 1 - poisson(K, K) + Fraction(1, 100),
        _against(tight(30, 1, Fraction(1, 1000))),
    ),
    Change(
        "the LP may sell K + 1 units",
        is_feasible,
        lambda market, point, K: all_of(fits(market, point), sales(point) <= K + 1),
        _against(instance(1, "1: 1", "1: 1"), extra_units=1),
    ),
    Change(
        "the mixing buyer may always get its higher price",
        rounded,
        _higher_price,
        _against(AGAINST_HIGHER_PRICE),
    ),
    Change(
        "the mixing buyer may always get its lower price",
        rounded,
        lambda market, point, K: candidates(market, point)[0],
        _against(AGAINST_LOWER_PRICE),
    ),
    Change(
        "the lowest price may come first",
        placed,
        _lowest_first,
        _against(instance(1, "1: 1", "0: 99/100, 100: 1/100")),
    ),
]
