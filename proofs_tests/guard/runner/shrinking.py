"""Makes a failing market as small and plain as it can, while it fails in the same way."""

import math
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from proofs_tests.examples.model import Instance, runs
from proofs_tests.guard.counterexample import BROKEN, DIFFERS
from proofs_tests.guard.printing import as_code
from proofs_tests.guard.properties.outcomes import Failure, Outcome
from proofs_tests.guard.runner.coverage import Coverage
from proofs_tests.guard.runner.smaller import Quantity, in_one_crowd, quantities, simpler
from proofs_tests.guard.runner.tester import OutOfTime, Tester
from proofs_tests.guard.sizes import SMALL
from proofs_tests.guard.under_test.trial import MALFORMED, SLOW_FAULTS, TIMED_OUT
from proofs_tests.oracles.crowds import lp_value

# The one budget, in buyers shown to the algorithm; a value counts a quarter, and units add to both.
BUDGET = 30_000
# A large market gets this many attempts if that is more, which is enough for some bisections.
ATTEMPTS_WHEN_LARGE = 100
PART_FOR_SIMPLIFYING = 0.8  # of what is left, so that the sizes can be lowered once more after it
MOST_QUANTITIES = 40
RESTART = 1_000  # the cost of a new worker after a crash, in buyers
CALLS_WHEN_SLOW = 3  # a large market is shrunk for as long as so many calls may take
LEAST_SECONDS = 10  # even if the search's time is up: an unshrunk market is of little use


class OutOfPatience(Exception):
    pass


class Shrinker:
    """Its `failure` is the smallest so far. What it tries does not count as covered."""

    def __init__(self, tester: Tester, failure: Failure, most_work: float = math.inf) -> None:
        self.failure = failure

        def same_property(market: Instance, _: object, seconds: float) -> Outcome:
            outcome: Outcome = failure.property(market, failure.setting, seconds)
            return replace(outcome, can_wait=False) if isinstance(outcome, Failure) else outcome

        self.tester = replace(tester, property=same_property, coverage=Coverage())
        self.seen = {as_code(self.market)}
        self.spent, self.deadline = 0.0, math.inf
        self.budget = min(most_work, max(BUDGET, ATTEMPTS_WHEN_LARGE * _cost(self.market)))
        # On a market with nothing to earn, a wrong kind of answer is often just empty.
        self.needs_a_sale = failure.kind() == MALFORMED and lp_value(*self.market) > 0

    def shrink(self) -> None:
        """Until nothing smaller fails, or the budget or the time is spent."""
        tester, now = self.tester, time.monotonic()
        tester.deadline = max(tester.deadline, now + LEAST_SECONDS)
        self.deadline = now + (CALLS_WHEN_SLOW * tester.seconds * tester.is_large or math.inf)
        if not self.failure.kind().endswith(TIMED_OUT):
            with suppress(OutOfPatience, OutOfTime):
                self.first_of(islice(in_one_crowd(self.market), 2))
                self.resize()
                self.simplify()
                self.resize()

    @property
    def market(self) -> Instance:
        """The smallest so far that fails."""
        return self.failure.trial.market

    def resize(self) -> None:
        """Lower each quantity in turn, and go round again if one moved."""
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
        """Moves to the first of these that fails, and says whether one did."""
        for market in markets:
            if self._fails(market):
                return True
            if self.spent > budget:
                break
        return False

    def _lower(self, quantity: Quantity) -> None:
        """By bisection, so the market ends one notch above one that passes."""
        high, at = quantity
        if self._fails(at(0)) or self._fails(at(1)):
            return
        low = 1
        lower = next((to for to in (high // 2, high - 1) if self._fails(at(to))), None)
        if lower is None:
            return
        low, high = low if lower == high // 2 else high // 2, lower
        while high - low > 1:
            middle = math.isqrt(low * high) if high > 4 * low else (low + high) // 2
            low, high = (low, middle) if self._fails(at(middle)) else (middle, high)

    def _fails(self, market: Instance) -> bool:
        """Tries a market once, within the claim's class. One that fails is kept."""
        built = self.tester.scope.built(market)
        if built is None or (built is not market and _size(built) >= _size(self.market)):
            return False
        code = as_code(market := built)
        if code in self.seen or (self.needs_a_sale and not lp_value(*market)):
            return False
        if time.monotonic() > self.deadline or self.spent > self.budget:
            raise OutOfPatience
        self.seen.add(code)
        self.spent += _cost(market)
        try:
            self.tester.test(market)
        except Failure as failure:
            if failure.kind().endswith(TIMED_OUT):
                raise OutOfPatience from None
            self.spent += RESTART if failure.kind() in SLOW_FAULTS else 0
            is_graver = (self.failure.verdict, failure.verdict) == (DIFFERS, BROKEN)
            if is_graver or failure.kind() == self.failure.kind():
                last = self.failure
                self.failure = replace(
                    failure, property=last.property, setting=last.setting, origin=last.origin
                )
                return True
        return False


def _cost(market: Instance) -> int:
    """Of one attempt."""
    n, values = len(market.buyers), sum(map(len, market.buyers))
    return (max(n, values // 4) + 5) * (1 + min(market.K, n, SMALL.units) // 8)


def _size(market: Instance) -> tuple[int, ...]:
    """Orders markets by how hard they are to read."""
    stretches = runs(market.buyers)
    values = unsorted = digits = 0
    for buyer, copies in stretches:
        parts = (part for x in (*buyer, *buyer.values()) for part in x.as_integer_ratio())
        values += copies * len(buyer)
        unsorted += copies * (list(buyer) != sorted(buyer))
        digits += copies * sum(part.bit_length() for part in parts)
    return len(market.buyers), market.K, values, unsorted, len(stretches), digits
