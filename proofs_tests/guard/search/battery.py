"""Takes each of kspm's functions through the markets of one rung, in floats and in Fractions.

What is left out as too costly is decided by counting, never by the clock.
"""

import math
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import chain
from random import Random
from typing import Any, NamedTuple

from proofs_tests.examples.model import Instance
from proofs_tests.guard.markets import corpus, ladders
from proofs_tests.guard.markets.ranges import hard_markets
from proofs_tests.guard.running.building import ORDERS, Builder, builders_for, built
from proofs_tests.guard.verdicts.kspm_promises import Answers, Broken, Differs, Subject
from proofs_tests.guard.verdicts.printing import as_code
from proofs_tests.guard.verdicts.standing import BROKEN, DIFFERS, Finding
from proofs_tests.oracles.crowds import NumberType, marginal_price

FUNCTIONS = ("solve_lp", "design", "expected_revenue", "optimal_revenue", "improve")
# Work is counted in about a microsecond's worth, for one function at one rung.
ALLOWANCE = {float: 30_000, Fraction: 10_000}
MOST_FOR_ONE_MARKET = {float: 1_800_000, Fraction: 520_000}
# Whatever is spent, a function also gets its first markets, each up to this part of that most.
SURE: dict[Any, dict[str, list[float]]] = {
    float: {
        "solve_lp": [1, 0.3, 0.3, 0.01],
        "design": [1] * 7,
        "expected_revenue": [1, 1, 0.6, 0.03],
        "optimal_revenue": [1, 0.2, 0.05, 0.05],
        "improve": [1, 0.1, 0.04],
    },
    Fraction: {function: [1.3 if function == "design" else 1, 0.05] for function in FUNCTIONS},
}


class Job(NamedTuple):
    answers: Answers
    number: NumberType
    builder: Builder
    order: str
    functions: list[str]


def jobs(measure: str, size: int) -> Iterator[Job]:
    random, spent = Random(f"jobs {measure} {size}"), dict[Any, list[float]]()
    uses: Counter[tuple[Builder, NumberType]] = Counter()

    def fits(function: str, number: Any, work: float) -> bool:
        earlier = spent.setdefault((function, number), [])
        part = [*SURE[number][function][len(earlier) :], 0][0]
        if work <= max(part * MOST_FOR_ONE_MARKET[number], ALLOWANCE[number] - sum(earlier)):
            earlier.append(work)
            return True
        return False

    for market in ladders.at_rung(measure, size, _hard_markets()):
        answers = Answers(market)
        for number, works in _work(answers).items():
            if functions := [f for f in FUNCTIONS if fits(f, number, works[f])]:
                builders = builders_for(answers.kinds, answers.copies, number is Fraction)
                builder = min(builders, key=lambda one: uses[one, number] + random.random())
                uses[builder, number] += 1
                order = ORDERS[uses[builder, number] % len(ORDERS)]
                yield Job(answers, number, builder, order, ["Market", *functions])


def first_finding(measure: str, size: int) -> Finding | None:
    """A broken promise, if there is one; else a difference from the proved algorithm."""
    difference = None
    for finding in chain.from_iterable(map(_findings, jobs(measure, size))):
        if finding["standing"] == BROKEN:
            return finding
        difference = difference or finding
    return difference


def _findings(job: Job) -> Iterator[Finding]:
    market, function = job.answers.market, "Market"

    def finding(standing: str, words: object) -> Finding:
        kind = "Fractions" if job.number is Fraction else "floats"
        how = f"in {kind}, built {job.builder.__name__.replace('_', ' ')}, values {job.order}"
        return Finding(
            standing=standing, words=f"kspm.{function} ({how}): {words}.", market=as_code(market)
        )

    try:
        subject = Subject(
            job.answers, built(market, job.number, job.builder, job.order), job.number
        )
        for function in job.functions:
            try:
                getattr(subject, function)()
            except Differs as difference:
                yield finding(DIFFERS, difference)
    except Broken as fault:
        yield finding(BROKEN, fault)
    except Exception as error:
        yield finding(BROKEN, f"it raises {type(error).__name__}: {error}")


@cache
def _hard_markets() -> list[Instance]:
    return hard_markets(corpus.load(), Random(0))


def _work(answers: Answers) -> dict[NumberType, dict[str, float]]:
    """A rough count for each function, its check included."""
    (buyers, K), tau = answers.market, marginal_price(*answers.market)
    n, unlike = len(buyers), sum(map(len, answers.kinds))
    K, kinds = K if K < n else 1, [(kind, answers.copies[id(kind)]) for kind in answers.kinds]
    values = sum(copies * len(kind) for kind, copies in kinds)
    offers = sum(copies for kind, copies in kinds if max(kind) >= tau)
    digits = sum(
        copies * math.log10(math.lcm(*(chance.denominator for chance in kind.values())))
        for kind, copies in kinds
    )
    plain = 700 + 20 * unlike + 0.3 * values + 4 * offers
    optimal = 700 + 40 * unlike + values * (4 + K / 100)
    floats = [plain, plain, plain + 4 * n, optimal, 1500 + 60 * unlike + n * (16 + K / 50)]
    exact, long = plain + 15 * values, 1 + digits / 100 + (digits / 600) ** 2
    revenue = exact + (n + K * K / 10) * long / 2 + K * min(n, 2 * K) / 8
    improve = 2000 + 25 * (n * (K + 4) + values) * long
    fractions = [exact, revenue, revenue, exact + 3 * values * (K + 1) * long, improve]
    counts = {float: floats, Fraction: fractions}
    return {number: dict(zip(FUNCTIONS, own, strict=True)) for number, own in counts.items()}
