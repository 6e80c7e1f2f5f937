"""Makes a failing market as small and plain as it can, while it still fails."""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import islice

from proofs_tests.examples.model import Instance, runs
from proofs_tests.markets.printing import as_code
from proofs_tests.markets.sizes import SMALL
from proofs_tests.markets.smaller import Quantity, in_one_crowd, quantities, simpler

# The one budget, in buyers that are tried; a value counts a quarter, and units add to both.
BUDGET = 30_000
# A large market gets this many attempts if that is more, which is enough for some bisections.
ATTEMPTS_WHEN_LARGE = 100
PART_FOR_SIMPLIFYING = 0.8  # of what is left, so that the sizes can be lowered once more after it
MOST_QUANTITIES = 40


class StopShrinking(Exception):
    """Ends `shrink` with the smallest market so far. `fails` may raise it."""


def shrink(
    market: Instance,
    fails: Callable[[Instance], bool],
    most_work: float = math.inf,
    in_class: Callable[[Instance], Instance | None] = lambda market: market,
) -> Instance:
    """Returns the smallest market found for which `fails` is true, starting from one that is.

    `in_class` turns a candidate into one that may be tried, or into None.
    """
    shrinker = _Shrinker(market, fails, most_work, in_class)
    with suppress(StopShrinking):
        shrinker.first_of(islice(in_one_crowd(market), 2))
        shrinker.resize()
        shrinker.simplify()
        shrinker.resize()
    return shrinker.market


class _Shrinker:
    def __init__(
        self,
        market: Instance,
        fails: Callable[[Instance], bool],
        most_work: float,
        in_class: Callable[[Instance], Instance | None],
    ) -> None:
        self.market, self.fails, self.in_class = market, fails, in_class
        self.seen, self.spent = {as_code(market)}, 0.0
        self.budget = min(most_work, max(BUDGET, ATTEMPTS_WHEN_LARGE * _cost(market)))

    def resize(self) -> None:
        """Lowers each quantity in turn, and goes round again if one moved."""
        for _ in range(3):
            before = self.market
            for place in range(MOST_QUANTITIES):
                for quantity in islice(quantities(self.market), place, place + 1):
                    self._lower(quantity)
            if self.market is before:
                return

    def simplify(self) -> None:
        """Takes simpler markets while they fail, within a part of the budget."""
        budget = self.spent + PART_FOR_SIMPLIFYING * min(5 * BUDGET, self.budget - self.spent)
        while self.spent <= budget:
            size = _size(self.market)
            candidates = simpler(self.market, may_lose_buyers=size[0] <= 2 * SMALL.buyers)
            if not self.first_of((one for one in candidates if _size(one) < size), budget):
                return

    def first_of(self, markets: Iterable[Instance], budget: float = math.inf) -> bool:
        """Moves to the first of these that fails, and returns whether one did."""
        for market in markets:
            if self._takes(market):
                return True
            if self.spent > budget:
                break
        return False

    def _lower(self, quantity: Quantity) -> None:
        """Lowers a quantity by bisection, so the market ends one notch above one that passes."""
        high, at = quantity
        if self._takes(at(0)) or self._takes(at(1)):
            return
        low = 1
        lower = next((to for to in (high // 2, high - 1) if self._takes(at(to))), None)
        if lower is None:
            return
        low, high = low if lower == high // 2 else high // 2, lower
        while high - low > 1:
            middle = math.isqrt(low * high) if high > 4 * low else (low + high) // 2
            low, high = (low, middle) if self._takes(at(middle)) else (middle, high)

    def _takes(self, candidate: Instance) -> bool:
        """Tries a market once, moves to it if it fails, and returns whether it did."""
        market = self.in_class(candidate)
        if market is None or (market is not candidate and _size(market) >= _size(self.market)):
            return False
        if (code := as_code(market)) in self.seen:
            return False
        if self.spent > self.budget:
            raise StopShrinking
        self.seen.add(code)
        self.spent += _cost(market)
        if has_failed := self.fails(market):
            self.market = market
        return has_failed


def _cost(market: Instance) -> int:
    """Returns the work of trying a market, in the units of BUDGET."""
    n, values = len(market.buyers), sum(map(len, market.buyers))
    return (max(n, values // 4) + 5) * (1 + min(market.K, n, SMALL.units) // 8)


def _size(market: Instance) -> tuple[int, ...]:
    """Returns a key that orders markets by how hard they are to read."""
    stretches = runs(market.buyers)
    values = unsorted = digits = 0
    for buyer, copies in stretches:
        parts = (part for x in (*buyer, *buyer.values()) for part in x.as_integer_ratio())
        values += copies * len(buyer)
        unsorted += copies * (list(buyer) != sorted(buyer))
        digits += copies * sum(part.bit_length() for part in parts)
    return len(market.buyers), market.K, values, unsorted, len(stretches), digits
