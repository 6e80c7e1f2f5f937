"""The properties of any algorithm: it is valid, earns its share, and earns what a baseline does."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from proofs_tests.examples.model import Instance
from proofs_tests.guard import built_in
from proofs_tests.guard.generators.seed_inputs import stored
from proofs_tests.guard.properties.claims import THEOREM, Benchmark, Claim
from proofs_tests.guard.properties.outcomes import Failure, Passed, Property, RanOut
from proofs_tests.guard.sizes import SMALL
from proofs_tests.guard.under_test.trial import (
    ALGORITHM,
    BASELINE,
    CLAIM,
    MALFORMED,
    SLOW_FAULTS,
    InProcess,
    Trial,
    UnderTest,
)
from proofs_tests.harness.numbers.tolerances import FLOAT_AGREEMENT
from proofs_tests.oracles.crowds import NumberType
from proofs_tests.oracles.policies import CHOSEN, DependsOnStock

LARGEST_EXACT_VERDICT = 30_000  # offers × units
TIMES_ASKED_AGAIN = 60  # a draw of chance 1/10 then shows 998 times in 1,000
BUYERS_ASKED_AGAIN = 20_000  # in all


class Score(NamedTuple):
    """Ordered from worst to best."""

    kept: bool
    rank: float  # the share; or where what is due is the user's to say, the margin
    share: float
    due: float
    buyers: int
    units: int


class OfAnAlgorithm(Property):
    """The algorithm is shown only the markets of which the claim says something."""

    is_binding = True  # whether a shortfall is a failure

    def __init__(self, algorithm: UnderTest, claim: Claim = THEOREM) -> None:
        self.algorithm, self.claim, self.scope = algorithm, claim, claim.scope
        self.outside = 0  # markets on which the claim says nothing
        self.worst: tuple[Score, Trial] | None = None

    def check(self, market: Instance, seconds: float = 0) -> Passed | None:
        """Asks the claim first, so the algorithm sees only markets where it applies."""
        claimed = self.claim.ask(market, seconds)
        if claimed.fault:
            lack = claimed.ran_out and f"{CLAIM.lower()} {claimed.ran_out}"
            raise Failure(self, replace(claimed, fault=f"claim {claimed.fault}", ran_out=lack))
        if claimed.answer.share is None:
            self.outside += 1
            return None
        trial = self.algorithm.run(market, seconds)
        if trial.fault:
            raise Failure(self, replace(trial, ran_out=trial.ran_out and f"it {trial.ran_out}"))
        try:
            passed = self._judge(trial, claimed.answer.share, seconds)
        except DependsOnStock as refusal:
            detail = (
                f"The answer cannot be judged: {refusal}. Give each buyer one price or lottery."
            )
            raise Failure(self, replace(trial, fault=MALFORMED, detail=detail)) from None
        if passed and not (claimed.answer.share and _has_a_positive_value(market)):
            self.outside += self.claim.is_conditional
            return passed._replace(is_vacuous=True)
        return passed

    def who_varies(self, failure: Failure, seconds: float) -> str:
        """Whoever answers the failing market differently when asked again, or nobody."""
        is_its_own = not failure.kind().startswith("claim")
        return ALGORITHM if is_its_own and _varies(self.algorithm, failure.trial, seconds) else ""

    def _judge(self, trial: Trial, due: Fraction, seconds: float) -> Passed | None:
        """The verdict on a valid answer."""
        raise NotImplementedError

    def _scored(self, trial: Trial, share: Any, due: Fraction, rival: Trial | None) -> Passed:
        """Where the share due varies, markets rank by margin, and else by share."""
        (buyers, K), margin = trial.market, float(share / due) if due else float("inf")
        rank = margin if self.claim.is_conditional else float(share)
        score = Score(bool(share >= due), rank, float(share), float(due), len(buyers), K)
        if not due:
            return Passed(trial, margin)
        if self.worst is None or score < self.worst[0]:
            self.worst = score, trial
        if not score.kept:
            raise Failure(self, trial, due, rival)
        return Passed(trial, margin)


class Valid(OfAnAlgorithm):
    """Its answer is an SPM. On the way, it is compared with ours on the stored markets.

    >>> market = Instance([{Fraction(2): Fraction(1)}], 1)
    >>> Valid(InProcess(lambda buyers, units: [(0, 5)])).check(market).margin
    1.0
    >>> Valid(InProcess(lambda buyers, units: [(0, 5), (0, 2)])).check(market)
    Traceback (most recent call last):
    proofs_tests.guard.properties.outcomes.Failure: ...
    """

    def __init__(self, algorithm: UnderTest, claim: Claim = THEOREM) -> None:
        super().__init__(algorithm, claim)
        comparable = stored().values() if claim.order == CHOSEN else []
        self.unseen = {id(entry.market): entry.revenue for entry in comparable}
        self.against_ours: Counter[str] = Counter()
        self.first_fault: Failure | None = None

    def check(self, market: Instance, seconds: float = 0) -> Passed | None:
        """A fault on a stored market is put off, so that all of them are tried."""
        try:
            return super().check(market, seconds)
        except Failure as failure:
            is_stored = self.unseen.pop(id(market), None) is not None
            if not is_stored or failure.kind() in SLOW_FAULTS or failure.kind().startswith("claim"):
                raise
            self.against_ours["invalid"] += 1
            self.first_fault = self.first_fault or failure
            return None

    def finish(self) -> None:
        """Raises the fault that was put off."""
        if self.first_fault:
            raise self.first_fault

    def _judge(self, trial: Trial, due: Fraction, seconds: float) -> Passed:
        """Any valid answer passes. On a stored market it is also compared with ours."""
        if (ours := self.unseen.pop(id(trial.market), None)) is not None:
            own = THEOREM.earned(trial, Fraction)
            is_same = abs(own - ours) <= Fraction(trial.answer.tolerance) * ours
            self.against_ours["same" if is_same else "more" if own > ours else "less"] += 1
        return Passed(trial)


class Share(OfAnAlgorithm):
    """It earns the share that is due. The margin is what it earns, in units of that.

    >>> from proofs_tests.guard.properties.claims import LP
    >>> market, half = Instance([{Fraction(4): Fraction(1)}], 1), Claim("1/2", Fraction(1, 2))
    >>> Share(InProcess(lambda buyers, units: [(0, 3)]), LP, half).check(market).margin
    1.5
    >>> Share(InProcess(lambda buyers, units: [(0, 1)]), LP, half).check(market)
    Traceback (most recent call last):
    proofs_tests.guard.properties.outcomes.Failure: ...
    """

    is_steered = True
    number: NumberType = float  # in which the share is first computed

    def __init__(self, algorithm: UnderTest, benchmark: Benchmark, claim: Claim = THEOREM) -> None:
        super().__init__(algorithm, claim)
        self.benchmark, self.follows_margin_only = benchmark, not claim.is_the_theorems

    def _judge(self, trial: Trial, due: Fraction, seconds: float) -> Passed:
        """Floats serve unless the verdict is a close call."""
        share, offers, tolerance = (
            self.share(trial, self.number),
            len(trial.answer.offers),
            trial.answer.tolerance,
        )
        if share is None:
            return Passed(trial, float("inf"))
        if self.is_binding and abs(share - due) <= max(tolerance, FLOAT_AGREEMENT) * due:
            is_too_long = offers * min(offers, trial.market.K) > LARGEST_EXACT_VERDICT
            # What fractions cannot settle counts as a pass.
            share = due if is_too_long or tolerance else self.share(trial, Fraction)
        return self._scored(trial, share, due, None)

    def share(self, trial: Trial, number: NumberType) -> Any:
        """Of the benchmark. None where that is 0."""
        whole = self.benchmark.value(*trial.market, number)
        return self.claim.earned(trial, number) / whole if whole else None

    def loss(self, passed: Passed) -> float:
        """How far it falls short of the built-in algorithm, which shows where to climb."""
        if self.algorithm.is_built_in or not self.claim.is_the_theorems:
            return 0
        market = passed.trial.market
        is_large = sum(map(len, market.buyers)) > SMALL.values
        ours = InProcess(built_in.design_in_floats if is_large else built_in.design).run(market)
        if ours.answer.offers == passed.trial.answer.offers:
            return 0
        revenue = THEOREM.earned(ours)
        return max(0, 1 - THEOREM.earned(passed.trial) / revenue) if revenue else 0


class LeastShare(Share):
    """No share is due, so nothing but a fault fails it. Its margin is the share itself."""

    is_binding = False

    def _scored(self, trial: Trial, share: Any, due: Fraction, rival: Trial | None) -> Passed:
        """A claim only says which markets count."""
        if not due:
            return Passed(trial, float("inf"))
        buyers, K = trial.market
        score = Score(True, float(share), float(share), float(due), len(buyers), K)
        if self.worst is None or score < self.worst[0]:
            self.worst = score, trial
        return Passed(trial, float(share))


class NoWorseThan(OfAnAlgorithm):
    """It earns what the baseline does.

    >>> market = Instance([{Fraction(4): Fraction(1)}], 1)
    >>> dear, cheap = (InProcess(lambda *_, price=price: [(0, price)]) for price in (4, 2))
    >>> round(NoWorseThan(dear, cheap).check(market).margin)
    2
    >>> NoWorseThan(cheap, dear).check(market)
    Traceback (most recent call last):
    proofs_tests.guard.properties.outcomes.Failure: ...
    """

    is_steered = True

    def __init__(self, algorithm: UnderTest, baseline: UnderTest, claim: Claim = THEOREM) -> None:
        super().__init__(algorithm, claim)
        self.baseline = baseline
        self.unanswered: list[str] = []  # the baseline's faults

    def who_varies(self, failure: Failure, seconds: float) -> str:
        """The baseline may be the one that varies."""
        if failure.baseline and _varies(self.baseline, failure.baseline, seconds):
            return BASELINE
        return super().who_varies(failure, seconds)

    def _judge(self, trial: Trial, due: Fraction, seconds: float) -> Passed | None:
        """A market on which the baseline fails is left out."""
        rival = self.baseline.run(trial.market, seconds)
        if rival.fault:
            self.unanswered.append(rival.detail)
            if rival.ran_out:
                raise RanOut(f"the baseline {rival.ran_out}")
            return None
        if not (whole := self.claim.earned(rival)):
            return Passed(trial)
        tolerance = max(FLOAT_AGREEMENT, trial.answer.tolerance, rival.answer.tolerance)
        return self._scored(trial, self.claim.earned(trial) / whole, 1 - Fraction(tolerance), rival)


def _has_a_positive_value(market: Instance) -> bool:
    """Otherwise every benchmark is 0."""
    return any(value and chance for buyer in market.buyers for value, chance in buyer.items())


def _varies(subject: UnderTest, first: Trial, seconds: float) -> bool:
    """Asks again, fewer times on a large market."""
    times = min(TIMES_ASKED_AGAIN, 2 + BUYERS_ASKED_AGAIN // (len(first.market.buyers) + 1))
    if first.fault in SLOW_FAULTS:
        times = 1
    for _ in range(0 if first.ran_out else times):
        if (again := subject.run(first.market, seconds)).ran_out:
            break
        fault = "" if first.answer.offers else first.fault  # else it is the judge that refused
        if (again.fault, again.answer) != (fault, first.answer):
            return True
    return False
