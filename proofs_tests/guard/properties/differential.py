"""The differential test: each of kspm's functions against the oracles, within a budget.

What is left out as too costly is decided by counting, never by the clock.
"""

import math
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import cycle
from random import Random

from proofs_tests.examples.model import Instance
from proofs_tests.guard.properties.outcomes import Failure, Passed, Property
from proofs_tests.guard.properties.promises import Answers, Broken, Differs, Promises
from proofs_tests.guard.subjects.representations import ORDERS, Representation, builders_for
from proofs_tests.guard.subjects.trial import Trial
from proofs_tests.oracles.crowds import NumberType

BROKEN, DIFFERS = "broken", "differs"
# Each promise's cost with its oracle, against that of `design` in floats.
WEIGHTS = {
    "solve_lp": 1,
    "design": 1,
    "expected_revenue": 2,
    "optimal_revenue": 4,
    "improve_any_offers": 8,
    "improve": 24,
}
# A promise's j-th case at one size may take BUDGET/j² of work, so the total is bounded.
BUDGET = 900_000  # the first reaches 101,000 buyers in floats, and 33,000 in Fractions
SMALL_WORK = 2_000  # no more than any call's overhead, so it is never left out
FRACTIONS_COST = 12  # times as much as floats, while they are short
SHORT_DIGITS = 600  # past this, the cost grows with the square of their length
UNITS_PER_VALUE = 100  # this many cost a buyer as much as one more value
# These go through every stock for every buyer, which NumPy cannot speed up in Fractions.
BY_STOCK, EXACT_UNITS_PER_VALUE = ("optimal_revenue", "improve_any_offers", "improve"), 10


class Differential(Property):
    def __init__(self, random: Random) -> None:
        self.random = random
        self.orders = cycle(random.sample(ORDERS, len(ORDERS)))
        self.uses: Counter[tuple[object, NumberType]] = Counter()  # of promises and builders
        self.difference: Failure | None = None

    def check(self, market: Instance, seconds: float = 0) -> Passed:
        answers = Answers(market)
        for representation, promises in self._affordable(answers):
            try:
                Kept(representation, promises).check_against(answers)
            except Failure as failure:
                if failure.kind() != DIFFERS:
                    raise
                self.difference = self.difference or failure
        return Passed(Trial(market))

    def finish(self) -> None:
        if self.difference:
            raise self.difference

    def _affordable(self, answers: Answers) -> Iterator[tuple[Representation, list[str]]]:
        for number in float, Fraction:
            promises = []
            for name, work in _work(answers, number).items():
                allowed = max(SMALL_WORK, BUDGET / (self.uses[name, number] + 1) ** 2)
                if work <= allowed or (name, number) == ("design", float):
                    promises.append(name)
                    self.uses[name, number] += work > SMALL_WORK
            if promises:
                builders = builders_for(answers.market, number is Fraction)
                builder = min(builders, key=lambda b: self.uses[b, number] + self.random.random())
                self.uses[builder, number] += 1
                yield Representation(number, builder, next(self.orders)), promises


class Kept(Property):
    """Some of the promises, in one representation."""

    is_costly = True

    def __init__(self, representation: Representation, promises: list[str]) -> None:
        self.representation, self.promises = representation, promises

    def check(self, market: Instance, seconds: float = 0) -> Passed | None:
        number, builder, _ = self.representation
        if not market.buyers or builder not in builders_for(market, number is Fraction):
            return None
        self.check_against(Answers(market))
        return Passed(Trial(market))

    def check_against(self, answers: Answers) -> None:
        """A broken promise comes before a difference."""
        name, difference = "Market", None
        try:
            market, form = answers.market, self.representation
            subject = Promises(answers, form.built(market), form.number, form.odd_one_out(market))
            for name in "Market", *self.promises:
                try:
                    getattr(subject, name)()
                except Differs as fault:
                    difference = self._failure(answers.market, name, DIFFERS, str(fault))
        except Broken as fault:
            raise self._failure(answers.market, name, BROKEN, str(fault)) from None
        except Exception as error:
            kind = type(error).__name__
            raise self._failure(answers.market, name, kind, f"it raises {kind}: {error}") from None
        if difference:
            raise difference

    def _failure(self, market: Instance, name: str, kind: str, words: str) -> Failure:
        detail = f"kspm.{name.removesuffix('_any_offers')} ({self.representation}): {words}."
        alone = Kept(self.representation, [name] if name in WEIGHTS else [])
        return Failure(alone, Trial(market, fault=kind, detail=detail))


def _work(answers: Answers, number: NumberType) -> dict[str, float]:
    """In values that `design` reads in floats. An exact revenue's digits add up over the buyers."""
    (buyers, K), values, digits = answers.market, 0, 0.0
    for kind in answers.kinds:
        copies, denominators = answers.copies[id(kind)], (p.denominator for p in kind.values())
        values += copies * len(kind)
        digits += copies * math.log10(math.lcm(*denominators))
    pairs, is_exact = len(buyers) * K if K < len(buyers) else 0, number is Fraction
    factor = FRACTIONS_COST * (1 + digits / SHORT_DIGITS) ** 2 if is_exact else 1

    def work(name: str) -> float:
        units = EXACT_UNITS_PER_VALUE if is_exact and name in BY_STOCK else UNITS_PER_VALUE
        return WEIGHTS[name] * factor * (values + pairs / units)

    return {name: work(name) for name in WEIGHTS}
