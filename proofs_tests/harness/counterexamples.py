"""What a failed check shows, as plain data, and the last run's failures in pytest's cache."""

from collections.abc import Mapping
from typing import Any, NotRequired, TypedDict

import pytest

BROKEN, DIFFERS = "broken", "differs"
# A fault in one of these may show in those after it.
PIPELINE = ["Market", "read_market", "solve_lp", "expected_revenue", "design", "improve"]
PIPELINE += ["optimal_revenue", "guarantee", "kspm price"]
COUNTEREXAMPLE = "counterexample"  # among a report's user properties
PLACE = "kspm/failures"
REPLAYED = "replayed"  # the user property of a test that has tried them again


class Counterexample(TypedDict):
    verdict: str  # on kspm; empty if it is about another algorithm, or another claim
    promise: str  # what failed: a function of kspm, or else a test. Each is reported once
    words: str  # one sentence
    text: str  # all that is known, with the market
    market: str  # as code, or empty
    record: NotRequired[dict[str, Any]]  # the market, for the next search to try first
    case: NotRequired[list[Any]]  # or the recipe and the calls of the regression check
    is_only_stored: NotRequired[bool]  # a stored revenue fell, which storing anew can settle


class Refuted(AssertionError):
    """Fails a test with a counterexample."""

    def __init__(self, counterexample: Counterexample) -> None:
        super().__init__(counterexample["text"])
        self.counterexample = counterexample


def against_kspm(verdict: str, promise: str, words: str, market: str = "") -> Counterexample:
    """Returns a counterexample that has only a sentence, and perhaps a market."""
    text = "\n\n".join(filter(None, [words + "\nThis market shows it:" * bool(market), market]))
    return Counterexample(verdict=verdict, promise=promise, words=words, text=text, market=market)


def plainest_first(by_test: Mapping[str, Counterexample]) -> dict[str, Counterexample]:
    """Returns them with the gravest first, then in the order of PIPELINE, then by market size."""

    def rank(test: str) -> tuple[Any, ...]:
        one = by_test[test]
        is_mild = one["verdict"] != BROKEN, not one["verdict"], "is_only_stored" in one
        place = [*PIPELINE, one["promise"]].index(one["promise"])
        return (
            *is_mild,
            place,
            not one["market"],
            "replay(" not in one["text"],
            len(one["text"]),
            test,
        )

    return {test: by_test[test] for test in sorted(by_test, key=rank)}


def recalled(config: pytest.Config, part: str) -> list[Any]:
    """Returns the "test", the "record" or the "case" of each of the last run's failures that has
    one."""
    failures = config.cache.get(PLACE, []) if hasattr(config, "cache") else []
    return [failure[part] for failure in failures if failure.get(part)]


def remember(config: pytest.Config, by_test: Mapping[str, Counterexample]) -> None:
    """Stores these failures in the place of the last run's."""
    failures = [
        {"test": test, "record": found.get("record"), "case": found.get("case")}
        for test, found in by_test.items()
    ]
    if hasattr(config, "cache"):
        config.cache.set(PLACE, failures)
