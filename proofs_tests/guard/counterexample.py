"""What a failed check shows, as plain data that xdist can bring back and a run can remember."""

from collections.abc import Mapping
from typing import Any, NotRequired, TypedDict

BROKEN, DIFFERS = "broken", "differs"
COUNTEREXAMPLE = "counterexample"  # among a report's user properties


class Counterexample(TypedDict):
    verdict: str  # on kspm; empty if it is about another algorithm, or another claim
    words: str  # one sentence
    text: str  # all that is known, with the market
    market: str  # as code, or empty
    origin: str  # the case that it was shrunk from, or empty
    record: NotRequired[dict[str, Any]]  # the market, for the next search to try first
    scenario: NotRequired[list[Any]]  # or the regression scenario that showed it
    is_only_stored: NotRequired[bool]  # a stored revenue fell, which storing anew can settle


class Refuted(AssertionError):
    """Fails a test with a counterexample."""

    def __init__(self, counterexample: Counterexample) -> None:
        super().__init__(counterexample["text"])
        self.counterexample = counterexample


def against_kspm(verdict: str, words: str, market: str = "", origin: str = "") -> Counterexample:
    """A broken promise, a shortfall from the contract, or a fall from a stored revenue."""
    text = "\n\n".join(filter(None, [words + " The market:" * bool(market), market, origin]))
    return Counterexample(verdict=verdict, words=words, text=text, market=market, origin=origin)


def plainest_first(by_test: Mapping[str, Counterexample]) -> dict[str, Counterexample]:
    """The gravest come first, and among those a short market."""

    def rank(test: str) -> tuple[Any, ...]:
        one = by_test[test]
        is_mild = one["verdict"] != BROKEN, not one["verdict"], "is_only_stored" in one
        return *is_mild, not one["market"], not one["origin"], len(one["market"]), test

    return {test: by_test[test] for test in sorted(by_test, key=rank)}
