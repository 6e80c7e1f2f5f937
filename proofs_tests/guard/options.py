"""What is to be checked: `--algorithm` and the options around it, and the checks they call for."""

from dataclasses import dataclass
from fractions import Fraction

import pytest

from proofs_tests.guard.properties.claims import BENCHMARKS, USUAL_BENCHMARKS, Claim
from proofs_tests.guard.scope import CLASSES, Scope
from proofs_tests.guard.sizes import UNLIMITED, WIDEST_EXPONENT, Size
from proofs_tests.guard.subjects.trial import Subject
from proofs_tests.harness.seed import DEFAULT_SEED, SEED
from proofs_tests.oracles.policies import CHOSEN, ORDERS, RANDOM

LIMITS = {  # the least setting of each, and what it leaves out
    "buyers": (2, "with more buyers"),
    "units": (1, "with more units"),
    "values": (2, "with more values for one buyer"),
    "exponent": (1, "with a value outside 10^-N to 10^N, or a chance or relative gap below 10^-N"),
}
DEFAULT_SECONDS = 30
MOST_SECONDS = 10**6
MOST_BUYERS_IN_RANDOM_ORDER = 3_500  # judging that order takes the square of their number
VALID, BASELINE = "test_returns_a_valid_spm", "test_earns_what_the_baseline_does"
WORST = "test_worst_share"
SHARES = {
    "lp": "test_earns_its_share_of_the_lp",
    "auction": "test_earns_its_share_of_the_optimal_auction",
    "prophet": "test_earns_its_share_of_the_prophet",
}
AMONG_MANY = "_among_many_buyers"  # the second half of a long check, so that two cores share it
# Each of these turns the run to an algorithm or a claim.
ASKING = "algorithm", "baseline", "guarantee", "against", "units", "buyers", "order", "market"


def add_options(parser: pytest.Parser) -> None:
    """Declares them to pytest."""
    add = parser.getgroup("kspm").addoption
    add(
        "--algorithm",
        metavar="MODULE:FUNCTION",
        help="run only the checks that any SPM algorithm must pass, on this one; "
        "path/to/file.py:function works too",
    )
    add("--worst", action="store_true", help="find its least share, and the market that gives it")
    add(
        "--algorithm-timeout",
        metavar="SECONDS",
        type=float,
        default=DEFAULT_SECONDS,
        help=f"time allowed for one market; 0 for no limit (default: {DEFAULT_SECONDS})",
    )
    add("--baseline", metavar="MODULE:FUNCTION", help="also fail where this one earns more")
    add(
        "--guarantee",
        metavar="SHARE",
        help="the share that is due, and not c(K): 0.5, 1/2, or file.py:function, which takes "
        "(buyers, units) and returns the share, or None where the claim says nothing",
    )
    add("--against", metavar="{lp,auction,prophet}", help="the benchmark (default: lp and auction)")
    add("--units", metavar="K", type=int, help="try only markets with this many units")
    add("--buyers", action="append", metavar="{alike,regular}", help="try only such buyers")
    add("--order", metavar="{chosen,random,worst}", help="of the offers (default: as it chooses)")
    add("--market", metavar="FILE", help="also try this market, and search from it; needs --units")
    add(
        "--market-options",
        metavar="OPTIONS",
        default="",
        help="how to read that file, in the options of `kspm price`: '--buyer id --value bid'",
    )
    for axis, (_, meaning) in LIMITS.items():
        add(f"--max-{axis}", metavar="N", type=int, help=f"try no market {meaning}")


@dataclass(frozen=True)
class Options:
    """Functions are named here, and not yet loaded. A wrong option raises ValueError."""

    algorithm: str | None = None
    baseline: str | None = None
    guarantee: str | None = None
    against: str | None = None
    units: int | None = None
    buyers: tuple[str, ...] | None = None
    order: str | None = None
    market: str | None = None
    worst: bool = False
    seconds: float = DEFAULT_SECONDS
    limits: Size = UNLIMITED
    seed: str = DEFAULT_SEED

    def __post_init__(self) -> None:
        for axis, (least, _) in LIMITS.items():
            if getattr(self.limits, axis) < least:
                raise ValueError(f"--max-{axis} must be at least {least}")
        if not 0 <= self.seconds <= MOST_SECONDS:
            raise ValueError(f"--algorithm-timeout must be from 0 to {MOST_SECONDS:,} seconds")
        choices = [("against", self.against, BENCHMARKS), ("order", self.order, ORDERS)]
        for name, given, known in choices + [("buyers", one, CLASSES) for one in self.buyers or ()]:
            if given is not None and given not in known:
                *others, last = known
                raise ValueError(f"--{name} must be {', '.join(others)} or {last}, not {given!r}")
        if self.units is not None and not 1 <= self.units <= self.limits.units:
            raise ValueError("--units must be at least 1, and no more than any --max-units")
        if self.market is not None and self.units is None:
            raise ValueError("--market needs --units, since a file holds only the buyers")
        self.constant_share()

    @classmethod
    def of(cls, config: pytest.Config) -> "Options":
        """From the command line."""
        given = {name: config.getoption(name) for name in (*ASKING, "worst")}
        for name, setting in given.items():
            if setting not in (None, False) and config.getoption("step"):
                raise ValueError(f"--{name} runs no step of the proof, so it excludes --step")
        if config.getoption("market_options") and given["market"] is None:
            raise ValueError("--market-options needs --market")
        given["buyers"] = given["buyers"] and tuple(",".join(given["buyers"]).split(","))
        most = {axis: config.getoption(f"max_{axis}") for axis in LIMITS}
        limits = Size(**{axis: size for axis, size in most.items() if size is not None})
        seconds = config.getoption("algorithm_timeout")
        return cls(**given, seconds=seconds, limits=limits, seed=config.stash[SEED])

    @property
    def is_asked_for(self) -> bool:
        """False in the default run, which holds kspm's own algorithm to the theorem."""
        return self.worst or any(getattr(self, name) is not None for name in ASKING)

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
        """A market that fails any of them fails the first, so the search's effort goes there."""
        return [self.against] if self.against else list(USUAL_BENCHMARKS)

    @property
    def sizes(self) -> Size:
        """The largest that a search may try."""
        buyers = MOST_BUYERS_IN_RANDOM_ORDER if self.order == RANDOM else UNLIMITED.buyers
        return self.limits.within(Size(buyers=buyers, exponent=WIDEST_EXPONENT))

    def constant_share(self) -> Fraction | None:
        """None for the theorem's share, and for a function's."""
        if self.guarantee is None or ":" in self.guarantee:
            return None
        try:
            if 0 < (share := Fraction(self.guarantee)) <= 1:
                return share
        except (ValueError, ZeroDivisionError):
            pass
        raise ValueError(
            f"--guarantee={self.guarantee}: expected a share above 0 and at most 1, such as 0.5 "
            "or 1/2, or path/to/file.py:function"
        )

    def claim(self, function: Subject | None = None) -> Claim:
        """`function` is the loaded one, if the guarantee names any."""
        scope = Scope(self.units, *(name in (self.buyers or ()) for name in CLASSES))
        share, is_welfare = function or self.constant_share(), self.against == "prophet"
        return Claim(self.guarantee or "c(K)", share, scope, self.order or CHOSEN, is_welfare)

    def claim_in_words(self, *benchmarks: str) -> str:
        """The end of a sentence that starts with "it"."""
        names = (BENCHMARKS[key].name for key in benchmarks or self.benchmarks)
        return f"earns {self.claim().words} of {' and of '.join(names)}{self.conditions()}"

    def conditions(self) -> str:
        """The class and the order, each after a comma. Empty if there are none."""
        claim, article = self.claim(), "a" if self.order == RANDOM else "the"
        order = f", in {article} {claim.order} order" * (claim.order != CHOSEN)
        return f", with {claim.scope.words}" * bool(claim.scope.words) + order

    def checks(self) -> dict[str, str]:
        """Each with its claim in words. `--worst` alone claims no share."""
        checks = {}
        if self.guarantee or not self.worst:
            checks[VALID] = "returns a valid SPM"
            checks |= {SHARES[key]: self.claim_in_words(key) for key in self.benchmarks}
        if self.baseline:
            checks[BASELINE] = "earns what the baseline does"
        if self.worst:
            checks[WORST] = "answers each market of the search for its worst one"
        return checks

    def tests_of(self, check: str) -> list[str]:
        """The names of the test functions that make it up."""
        is_long = check in (SHARES[self.benchmarks[0]], BASELINE)
        return [check, check + AMONG_MANY] if is_long else [check]
