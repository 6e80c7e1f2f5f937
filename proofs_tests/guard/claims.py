"""What is claimed of an algorithm: which share, on which markets, of which benchmark."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from proofs_tests.examples.model import Buyer, Instance
from proofs_tests.guard.scope import Scope
from proofs_tests.guard.under_test.answers import Answer
from proofs_tests.guard.under_test.trial import Trial, UnderTest
from proofs_tests.oracles.crowds import auction_revenue, lp_value, prophet_welfare
from proofs_tests.oracles.poisson import c_above
from proofs_tests.oracles.policies import CHOSEN, spm_revenue
from proofs_tests.oracles.revenue import NumberType


class Benchmark(NamedTuple):
    """What a share is a share of."""

    name: str
    value: Callable[[Sequence[Buyer], int, NumberType], Any]


LP = Benchmark("the LP", lp_value)
OPTIMAL_AUCTION = Benchmark("the optimal auction", auction_revenue)
PROPHET = Benchmark("the prophet", prophet_welfare)
BENCHMARKS = {"lp": LP, "auction": OPTIMAL_AUCTION, "prophet": PROPHET}
USUAL_BENCHMARKS = ["lp", "auction"]  # the prophet's welfare is no revenue, so it is never assumed


@dataclass(frozen=True)
class ShareClaim:
    """A claim that an algorithm earns a share of a benchmark; by default, the theorem's claim."""

    text: str = "c(K)"  # as the user wrote it
    share: Fraction | UnderTest | None = None  # None for the theorem's
    scope: Scope = Scope()  # noqa: RUF009
    order: str = CHOSEN
    is_about_welfare: bool = False

    @property
    def is_the_theorems(self) -> bool:
        """Whether the share is c(K), for which our families are tight and our algorithm a guide."""
        return self.share is None and self.order == CHOSEN and not self.is_about_welfare

    @property
    def is_conditional(self) -> bool:
        """Whether a function names the share, and so may say nothing of a market."""
        return not isinstance(self.share, Fraction | None)

    @property
    def words(self) -> str:
        """The share, for a sentence."""
        return f"the share that {self.text} names" if ":" in self.text else self.text

    def ask(self, market: Instance, seconds: float) -> Trial:
        """Returns the share that is due on this market."""
        if self.share is None:
            return Trial(market, Answer(share=c_above(market.K)))
        if isinstance(self.share, Fraction):
            return Trial(market, Answer(share=self.share))
        return self.share.run(market, seconds)

    def earned(self, trial: Trial, number: NumberType = float) -> Any:
        """Returns what the offers bring in the claim's order: revenue, or against the prophet,
        welfare."""
        offers = trial.answer.offers
        return spm_revenue(*trial.market, offers, number, self.order, self.is_about_welfare)


THEOREM = ShareClaim()
