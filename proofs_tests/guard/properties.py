"""The properties of any algorithm: it is valid, earns its share, and earns what a baseline does.

The examples have one buyer, who is worth 4, and claim half of the LP.

>>> from proofs_tests.guard.claims import LP, ShareClaim
>>> from proofs_tests.guard.under_test.trial import InProcess
>>> def asking(*prices, baseline=None):
...     offers = InProcess(lambda buyers, units: [(0, price) for price in prices])
...     return Setting(offers, ShareClaim("1/2", Fraction(1, 2)), LP, baseline)
>>> market = Instance([{Fraction(4): Fraction(1)}], 1)
"""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import Any

from proofs_tests.examples.model import Instance
from proofs_tests.guard.claims import THEOREM
from proofs_tests.guard.outcomes import Failure, Finding, Passed, Score, Setting, Skipped
from proofs_tests.guard.under_test.trial import CLAIM, MALFORMED, SLOW_FAULTS, Trial
from proofs_tests.markets.corpus import stored
from proofs_tests.oracles.policies import CHOSEN, DependsOnStock
from proofs_tests.tolerances import FLOAT_AGREEMENT

LARGEST_EXACT_VERDICT = 30_000  # offers × units


def returns_a_valid_spm(market: Instance, setting: Setting, seconds: float = 0) -> Finding:
    """Checks the form of the answer. On a stored market it is also compared with ours, and a fault
    waits until all are tried.

    >>> returns_a_valid_spm(market, asking(5)).margin
    1.0
    >>> returns_a_valid_spm(market, asking(5, 2)).kind()
    'malformed'
    """
    ours = _stored_revenues().get(id(market)) if setting.claim.order == CHOSEN else None

    def evaluate(trial: Trial, due: Fraction) -> Finding:
        if ours is None:
            return Passed(trial)
        own = THEOREM.earned(trial, Fraction)
        is_same = abs(own - ours) <= Fraction(trial.answer.tolerance) * ours
        return Passed(trial, against_ours="same" if is_same else "more" if own > ours else "less")

    outcome = _checked(evaluate, market, setting, seconds)
    if isinstance(outcome, Failure) and ours is not None:
        outcome.can_wait = not (outcome.kind() in SLOW_FAULTS or outcome.kind().startswith("claim"))
    return outcome


def earns_its_share(market: Instance, setting: Setting, seconds: float = 0) -> Finding:
    """Checks that the algorithm earns the share that is claimed. The margin is what it earns, in
    units of what is due. A close call is made in Fractions.

    >>> earns_its_share(market, asking(3)).margin
    1.5
    >>> earns_its_share(market, asking(1)).kind()
    'shortfall'
    """

    def evaluate(trial: Trial, due: Fraction) -> Finding:
        offers, tolerance = len(trial.answer.offers), trial.answer.tolerance
        if (share := setting.share(trial)) is None:
            return Passed(trial, math.inf)
        if abs(share - due) <= max(tolerance, FLOAT_AGREEMENT) * due:
            is_too_long = offers * min(offers, market.K) > LARGEST_EXACT_VERDICT
            exactly = replace(setting, number=Fraction).share
            share = due if is_too_long or tolerance else exactly(trial)  # too close to tell
        return _scored(trial, share, due, setting)

    return _checked(evaluate, market, setting, seconds)


def earns_some_share(market: Instance, setting: Setting, seconds: float = 0) -> Finding:
    """Measures the algorithm's share. For `--worst`: the margin is the share itself, and a claim
    only says which markets count.

    >>> earns_some_share(market, asking(1)).margin
    0.25
    >>> earns_some_share(market, asking(-1)).kind()
    'malformed'
    """

    def evaluate(trial: Trial, due: Fraction) -> Finding:
        if (share := setting.share(trial)) is None or not due:
            return Passed(trial, math.inf)
        score = Score(True, float(share), float(share), float(due), len(market.buyers), market.K)
        return Passed(trial, float(share), score)

    return _checked(evaluate, market, setting, seconds)


def earns_what_the_baseline_does(market: Instance, setting: Setting, seconds: float = 0) -> Finding:
    """Checks that the algorithm earns as much as the baseline. A market on which the baseline fails
    is left out.

    >>> round(earns_what_the_baseline_does(market, asking(4, baseline=asking(2).algorithm)).margin)
    2
    >>> earns_what_the_baseline_does(market, asking(2, baseline=asking(4).algorithm)).kind()
    'shortfall'
    """

    def evaluate(trial: Trial, due: Fraction) -> Finding:
        assert setting.baseline
        if (rival := setting.baseline.run(market, seconds)).fault:
            return Skipped(rival)
        if not (whole := setting.claim.earned(rival)):
            return Passed(trial)
        due = 1 - Fraction(max(FLOAT_AGREEMENT, trial.answer.tolerance, rival.answer.tolerance))
        return _scored(trial, setting.claim.earned(trial) / whole, due, setting, rival)

    return _checked(evaluate, market, setting, seconds)


def _checked(
    evaluate: Callable[[Trial, Fraction], Finding],
    market: Instance,
    setting: Setting,
    seconds: float,
) -> Finding:
    """Asks the claim first, so that the algorithm sees only markets where it applies."""
    claimed = setting.claim.ask(market, seconds)
    if claimed.fault:
        lack = claimed.ran_out and f"{CLAIM.lower()} {claimed.ran_out}"
        return Failure(replace(claimed, fault=f"claim {claimed.fault}", ran_out=lack))
    if (due := claimed.answer.share) is None:
        return Skipped()
    trial = setting.algorithm.run(market, seconds)
    if trial.fault:
        return Failure(replace(trial, ran_out=trial.ran_out and f"it {trial.ran_out}"))
    try:
        outcome = evaluate(trial, due)
    except DependsOnStock as refusal:
        detail = f"The answer cannot be evaluated: {refusal}. Give each buyer one price or lottery."
        return Failure(replace(trial, fault=MALFORMED, detail=detail))
    if isinstance(outcome, Passed) and not (due and _has_a_positive_value(market)):
        return outcome._replace(is_vacuous=True)
    return outcome


def _scored(
    trial: Trial, share: Any, due: Fraction, setting: Setting, rival: Trial | None = None
) -> Finding:
    """Returns a pass or a failure, with its score. Where the share due varies, markets rank by
    margin, and else by share."""
    if not due:
        return Passed(trial, math.inf)
    (buyers, K), margin = trial.market, float(share / due)
    rank = margin if setting.claim.is_conditional else float(share)
    score = Score(bool(share >= due), rank, float(share), float(due), len(buyers), K)
    return Passed(trial, margin, score) if score.kept else Failure(trial, score, due, rival)


def _has_a_positive_value(market: Instance) -> bool:
    """Returns whether some buyer may have a value above 0. Otherwise every benchmark is 0."""
    return any(value and chance for buyer in market.buyers for value, chance in buyer.items())


@cache
def _stored_revenues() -> dict[int, Fraction | None]:
    """Returns each stored market's revenue, by the identity of the market, which is far quicker
    than comparing it."""
    return {id(entry.market): entry.revenue for entry in stored().values()}
