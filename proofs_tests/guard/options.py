"""What is to be checked: `--algorithm` and the options around it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import Any

from proofs_tests.guard.claims import BENCHMARKS, USUAL_BENCHMARKS, ShareClaim
from proofs_tests.guard.scope import CLASSES, Scope
from proofs_tests.guard.under_test.answers import read_share
from proofs_tests.guard.under_test.trial import UnderTest
from proofs_tests.harness.seed import DEFAULT_SEED
from proofs_tests.markets.sizes import UNLIMITED, WIDEST_EXPONENT, Size
from proofs_tests.oracles.policies import CHOSEN, ORDERS, RANDOM

LEAST_LIMITS = Size(buyers=2, units=1, values=2, exponent=1)
NUMBERS: dict[str, Any] = {f"max_{axis}": int for axis in Size._fields}
NUMBERS |= {"search_time": float, "algorithm_timeout": float}
DEFAULT_SECONDS = 30
MOST_SECONDS = 10**6
MOST_BUYERS_IN_RANDOM_ORDER = 3_500  # evaluating that order takes the square of their number
MOST_STOCKS = 100  # rows of one table
# Each of these turns the run to an algorithm or a claim.
ASKING = (
    *("algorithm", "baseline", "guarantee", "against", "units", "buyers", "order", "market"),
    *("search_time", "plot"),
)


def stocks_in(given: object) -> tuple[int, ...]:
    """Returns the K's of `--units`: 3, "1-6", "1,2,5", or any iterable of them."""
    if given is None:
        return ()
    is_many = isinstance(given, Iterable) and not isinstance(given, str)
    text = ",".join(map(str, islice(given, MOST_STOCKS + 1))) if is_many else str(given)  # type: ignore[call-overload]
    stocks: list[int] = []
    for part in text.split(","):
        ends = re.fullmatch(r" *([0-9]+)(?:-([0-9]+))? *", part)
        own = range(int(ends[1]), int(ends[2] or ends[1]) + 1) if ends else range(0)
        if not own or 0 in own:
            raise ValueError(f"--units must be at least 1, as in 3, 1-6 or 1,2,5, not {text!r}")
        stocks += own[: MOST_STOCKS + 1]
    if len(stocks) > MOST_STOCKS:
        raise ValueError(f"--units takes at most {MOST_STOCKS} numbers")
    return tuple(sorted(set(stocks)))


@dataclass(frozen=True)
class Options:
    """Functions are named here, and not yet loaded. A wrong option raises ValueError."""

    algorithm: str | None = None
    baseline: str | None = None
    guarantee: str | None = None
    against: str | None = None
    units: tuple[int, ...] = ()
    buyers: tuple[str, ...] | None = None
    order: str | None = None
    market: str | None = None
    worst: bool = False
    market_options: str = ""
    algorithm_timeout: float = DEFAULT_SECONDS
    search_time: float | None = None
    plot: str | None = None
    limits: Size = UNLIMITED
    seed: str = DEFAULT_SEED
    rounds: int = 1  # how often each search is made, from another seed

    def __post_init__(self) -> None:
        for axis, least in LEAST_LIMITS._asdict().items():
            if getattr(self.limits, axis) < least:
                raise ValueError(f"--max-{axis} must be at least {least}")
        if not 0 <= self.algorithm_timeout <= MOST_SECONDS:
            raise ValueError(f"--algorithm-timeout must be from 0 to {MOST_SECONDS:,} seconds")
        if self.search_time is not None and not 0 < self.search_time <= MOST_SECONDS:
            raise ValueError(f"--search-time must be above 0, and at most {MOST_SECONDS:,} seconds")
        choices = [("against", self.against, BENCHMARKS), ("order", self.order, ORDERS)]
        for name, given, known in choices + [("buyers", one, CLASSES) for one in self.buyers or ()]:
            if given is not None and given not in known:
                *others, last = known
                raise ValueError(f"--{name} must be {', '.join(others)} or {last}, not {given!r}")
        if max(self.units, default=0) > self.limits.units:
            raise ValueError("--units must be at least 1, and no more than any --max-units")
        if self.market is not None and not self.units:
            raise ValueError("--market needs --units, since a file holds only the buyers")
        if self.market_options and self.market is None:
            raise ValueError("--market-options needs --market")
        if self.plot is not None and not self.units:
            raise ValueError("--plot needs --units, such as 1-6")
        self.constant_share()

    @classmethod
    def of(cls, **given: Any) -> "Options":
        """Returns the options for the command's flags or a notebook's keywords. None is no
        option."""
        given = {name: setting for name, setting in given.items() if setting is not None}
        for name, kind in NUMBERS.items():
            if isinstance(text := given.get(name), str):
                try:
                    given[name] = kind(text)
                except ValueError:
                    flag, wanted = name.replace("_", "-"), "whole " * (kind is int)
                    raise ValueError(f"--{flag} must be a {wanted}number, not {text!r}") from None
        most = {axis: given.pop(f"max_{axis}") for axis in Size._fields if f"max_{axis}" in given}
        classes = given.pop("buyers", ())
        classes = classes if isinstance(classes, str) else ",".join(classes)
        given["buyers"] = tuple(classes.split(",")) if classes else None
        given["units"], given["limits"] = stocks_in(given.get("units")), Size(**most)
        return cls(**given)

    @property
    def is_asked_for(self) -> bool:
        """Whether an option asks for a search. The default run only checks kspm's own algorithm."""
        return self.worst or any(getattr(self, name) not in (None, ()) for name in ASKING)

    @property
    def runs_alone(self) -> bool:
        """Whether the proof and the other tests are left out."""
        return self.worst or self.algorithm is not None

    @property
    def has_own_claim(self) -> bool:
        """Whether the claim is anything but the theorem's, word for word."""
        return any([self.guarantee, self.against, self.units, self.buyers, self.order])

    @property
    def benchmarks(self) -> list[str]:
        """The benchmarks to check. A market that fails any of them fails the first."""
        return [self.against] if self.against else list(USUAL_BENCHMARKS)

    @property
    def sizes(self) -> Size:
        """The largest that a search may try."""
        buyers = MOST_BUYERS_IN_RANDOM_ORDER if self.order == RANDOM else UNLIMITED.buyers
        return self.limits.within(Size(buyers=buyers, exponent=WIDEST_EXPONENT))

    def constant_share(self) -> Fraction | None:
        """Returns the share that `--guarantee` gives, or None for the theorem's or a function's."""
        if self.guarantee is None or ":" in self.guarantee:
            return None
        try:
            if 0 < (share := Fraction(self.guarantee)) <= 1:
                is_a_float = "/" not in self.guarantee and repr(float(share)) == self.guarantee
                return read_share(float(share), []).share if is_a_float else share
        except (ValueError, ZeroDivisionError):
            pass
        raise ValueError(
            f"--guarantee={self.guarantee}: expected a share above 0 and at most 1, such as 0.5 "
            "or 1/2, or path/to/file.py:function"
        )

    def claim(self, function: UnderTest | None = None, units: int | None = None) -> ShareClaim:
        """Returns the claim. `function` is the loaded one, if the guarantee names any."""
        scope = Scope(units, *(name in (self.buyers or ()) for name in CLASSES))
        share, is_welfare = function or self.constant_share(), self.against == "prophet"
        return ShareClaim(self.guarantee or "c(K)", share, scope, self.order or CHOSEN, is_welfare)

    def claim_in_words(self, *benchmarks: str) -> str:
        """Returns the end of a sentence that starts with "it"."""
        names = (BENCHMARKS[key].name for key in benchmarks or self.benchmarks)
        return f"earns {self.claim().words} of {' and of '.join(names)}{self.conditions()}"

    def conditions(self, units: int | None = None) -> str:
        """Returns the class and the order, each after a comma. Empty if there are none."""
        stocks = [units] if units and self.units else list(self.units)
        claim = self.claim(units=stocks[0] if len(stocks) == 1 else None)
        words = [claim.scope.words, f"K in {', '.join(map(str, stocks))}" * (len(stocks) > 1)]
        kinds, article = " and ".join(filter(None, words)), "a" if self.order == RANDOM else "the"
        order = f", in {article} {claim.order} order" * (claim.order != CHOSEN)
        return f", with {kinds}" * bool(kinds) + order
