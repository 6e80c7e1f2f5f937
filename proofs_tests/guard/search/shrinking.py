"""Makes a failing market as small and plain as it can, while it fails in the same way."""

import math
import time
from collections.abc import Iterable
from itertools import islice

from proofs_tests.examples.model import Instance, runs
from proofs_tests.guard.markets.extent import ORDINARY
from proofs_tests.guard.running.trial import MALFORMED, TIMED_OUT
from proofs_tests.guard.search.judge import Judge
from proofs_tests.guard.search.smaller import Dial, dials, in_one_crowd, simpler
from proofs_tests.guard.verdicts.printing import as_code
from proofs_tests.guard.verdicts.promise import Caught
from proofs_tests.oracles.crowds import lp_value

BUDGET = 25_000  # buyers shown to the algorithm, over all attempts to simplify
FAR_BUDGET = 150_000
MOST_DIALS = 40


class OutOfPatience(Exception):
    pass


def shrink(judge: Judge, caught: Caught) -> Caught:
    shrinker = Shrinker(judge, caught)
    try:
        if caught.kind != TIMED_OUT:
            shrinker.first_of(islice(in_one_crowd(shrinker.market), 2))
            shrinker.resize()
            shrinker.simplify()
            shrinker.resize()
    except OutOfPatience:
        pass
    return shrinker.caught


class Shrinker:
    def __init__(self, judge: Judge, caught: Caught) -> None:
        self.judge, self.caught = judge, caught
        self.seen = {as_code(self.market)}
        self.spent = 0.0
        self.deadline = time.monotonic() + (3 * judge.seconds * judge.is_far or math.inf)
        # On a market with nothing to earn, a wrong kind of answer is often just empty.
        self.needs_a_sale = caught.kind == MALFORMED and lp_value(*self.market) > 0

    @property
    def market(self) -> Instance:
        return self.caught.trial.market

    def resize(self) -> None:
        """Turn each dial down in turn, and go round again if one moved."""
        for _ in range(3):
            before = self.market
            for place in range(MOST_DIALS):
                for dial in islice(dials(self.market), place, place + 1):
                    self._turn_down(dial)
            if self.market is before:
                return

    def simplify(self) -> None:
        budget = self.spent + (FAR_BUDGET if self.judge.is_far else BUDGET)
        while self.spent <= budget:
            size = _size(self.market)
            candidates = simpler(self.market, may_lose_buyers=size[0] <= 2 * ORDINARY.buyers)
            if not self.first_of((one for one in candidates if _size(one) < size), budget):
                return

    def first_of(self, markets: Iterable[Instance], budget: float = math.inf) -> bool:
        for market in markets:
            if self._fails(market):
                return True
            if self.spent > budget:
                break
        return False

    def _turn_down(self, dial: Dial) -> None:
        """By bisection, so the market ends one notch above one that passes."""
        high, at = dial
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
        code = as_code(market)
        if code in self.seen or (self.needs_a_sale and not lp_value(*market)):
            return False
        if time.monotonic() > self.deadline:
            raise OutOfPatience
        self.seen.add(code)
        n, values = len(market.buyers), sum(map(len, market.buyers))
        self.spent += (max(n, values // 4) + 5) * (1 + min(market.K, n, ORDINARY.units) // 8)
        try:
            self.judge.test(market)
        except Caught as caught:
            if caught.kind == TIMED_OUT:
                raise OutOfPatience from None
            if caught.kind == self.caught.kind:
                self.caught = caught
                return True
        return False


def _size(market: Instance) -> tuple[int, ...]:
    stretches = runs(market.buyers)
    values = unsorted = digits = 0
    for buyer, copies in stretches:
        parts = (part for x in (*buyer, *buyer.values()) for part in x.as_integer_ratio())
        values += copies * len(buyer)
        unsorted += copies * (list(buyer) != sorted(buyer))
        digits += copies * sum(part.bit_length() for part in parts)
    return len(market.buyers), market.K, values, unsorted, len(stretches), digits
