"""Takes each of kspm's functions through the markets of one rung, in floats and in Fractions.

What is left out as too costly is decided by counting, never by the clock.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from random import Random
from typing import NamedTuple

from proofs_tests.examples.model import Instance
from proofs_tests.guard.markets import corpus, ladders
from proofs_tests.guard.markets.printing import as_code
from proofs_tests.guard.markets.ranges import hard_markets
from proofs_tests.guard.running.building import ORDERS, Builder, builders_for, built
from proofs_tests.guard.verdicts.kspm_promises import Answers, Broken, Differs, Subject
from proofs_tests.guard.verdicts.standing import BROKEN, DIFFERS, Finding
from proofs_tests.oracles.crowds import NumberType

FUNCTIONS = ("Market", "solve_lp", "design", "expected_revenue", "optimal_revenue", "improve")
WORK_FOR_EACH_FUNCTION = 60_000  # at one rung, in about a microsecond's worth
MOST_WORK = {float: 2_500_000, Fraction: 700_000}  # for the one market that any rung may have


class Job(NamedTuple):
    answers: Answers
    number: NumberType
    builder: Builder
    order: str
    functions: list[str]


def jobs(measure: str, size: int) -> Iterator[Job]:
    random = Random(f"jobs {measure} {size}")
    spent = {(function, number): 0.0 for function in FUNCTIONS for number in MOST_WORK}
    used: dict[Builder, int] = {}

    def job(answers: Answers, number: NumberType, functions: list[str]) -> Job:
        builder = min(
            builders_for(answers.market, number is Fraction),
            key=lambda one: used.get(one, 0) + random.random(),
        )
        used[builder] = used.get(builder, 0) + 1
        return Job(
            answers,
            number,
            builder,
            ORDERS[(used[builder] + 2) % 4 if used[builder] < 3 else random.randrange(4)],
            functions,
        )

    for market in ladders.telling_roundings(measure, size):
        answers = Answers(market)
        for number, most in MOST_WORK.items():
            if _work(answers, number)["design"] <= most / 2:
                yield job(answers, number, ["design"])
    for market in ladders.at_rung(measure, size, _hard_markets()):
        answers = Answers(market)
        for number, most in MOST_WORK.items():
            functions = []
            for function, work in _work(answers, number).items():
                room = WORK_FOR_EACH_FUNCTION * (
                    6 if number is float and function in FUNCTIONS[:4] else 1
                )
                if work <= most and (
                    not spent[function, number] or spent[function, number] + work <= room
                ):
                    spent[function, number] += work
                    functions.append(function)
            if functions:
                yield job(answers, number, functions)


def first_finding(measure: str, size: int) -> Finding | None:
    """A broken promise, if there is one; else a difference from the proved algorithm."""
    difference = None
    for job in jobs(measure, size):
        for finding in _findings(job):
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


def _work(answers: Answers, number: NumberType) -> dict[str, float]:
    """A rough count for each function, its check included."""
    n, K = len(answers.market.buyers), answers.market.K
    K = min(K, n) if K < n else 1
    values = sum(len(kind) * answers.copies[id(kind)] for kind in answers.kinds)
    if number is float:
        plain = 0.3 * values + n * (1 if n <= 101_000 else 0.2)
        return dict(
            zip(FUNCTIONS, [plain] * 4 + [values * (4 + K / 100), n * (20 + K / 50)], strict=True)
        )
    digits = sum(
        answers.copies[id(kind)] * math.log10(math.lcm(*(p.denominator for p in kind.values())))
        for kind in answers.kinds
    )
    plain, long = 10 * values, 1 + digits / 100 + (digits / 600) ** 2
    revenue = plain + (n + K * K / 10) * long / 2 + K * n / 3
    return dict(
        zip(
            FUNCTIONS,
            [
                plain,
                plain,
                revenue,
                revenue,
                3 * values * (K + 2) * long,
                10 * (n * (K + 4) + values) * long,
            ],
            strict=True,
        )
    )
