"""`--algorithm` and the options around it, and the checks that they call for."""

from dataclasses import dataclass
from fractions import Fraction

import pytest

from proofs_tests.guard.properties.claims import BENCHMARKS, Claim
from proofs_tests.guard.sizes import Size
from proofs_tests.harness.seed import SEED

LIMITS = {  # the least setting of each, and what it leaves out
    "buyers": (2, "with more buyers"),
    "units": (1, "with more units"),
    "values": (2, "with more values for one buyer"),
    "exponent": (1, "with a value outside 10^-N to 10^N, or a chance or relative gap below 10^-N"),
}
DEFAULT_SECONDS = 30
MOST_SECONDS = 10**6
VALID, BASELINE = "test_returns_a_valid_spm", "test_earns_what_the_baseline_does"
SHARES = {
    "lp": "test_earns_its_share_of_the_lp",
    "auction": "test_earns_its_share_of_the_optimal_auction",
}
AMONG_MANY = "_among_many_buyers"  # the second half of a long check, so that two cores share it


def add_options(parser: pytest.Parser) -> None:
    add = parser.getgroup("kspm").addoption
    add(
        "--algorithm",
        metavar="MODULE:FUNCTION",
        help="run only the checks that any SPM algorithm must pass, on this one; "
        "path/to/file.py:function works too",
    )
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
    add("--against", metavar="{lp,auction}", help="only this benchmark (default: both)")
    for axis, (_, meaning) in LIMITS.items():
        add(f"--max-{axis}", metavar="N", type=int, help=f"try no market {meaning}")


@dataclass(frozen=True)
class Options:
    algorithm: str | None
    baseline: str | None
    guarantee: str | None
    against: str | None
    seconds: float
    limits: Size
    seed: str

    @classmethod
    def of(cls, config: pytest.Config) -> "Options":
        names = "algorithm", "baseline", "guarantee", "against"
        for name in names:
            if config.getoption(name) is not None and config.getoption("step"):
                raise pytest.UsageError(
                    f"--{name} runs no step of the proof, so it excludes --step"
                )
        given = {axis: config.getoption(f"max_{axis}") for axis in LIMITS}
        limits = Size(**{axis: most for axis, most in given.items() if most is not None})
        for axis, (least, _) in LIMITS.items():
            if getattr(limits, axis) < least:
                raise pytest.UsageError(f"--max-{axis} must be at least {least}")
        if not 0 <= (seconds := config.getoption("algorithm_timeout")) <= MOST_SECONDS:
            raise pytest.UsageError(
                f"--algorithm-timeout must be from 0 to {MOST_SECONDS:,} seconds"
            )
        algorithm, baseline, guarantee, against = map(config.getoption, names)
        if against not in (None, *BENCHMARKS):
            raise pytest.UsageError(f"--against must be lp or auction, not {against!r}")
        return cls(algorithm, baseline, guarantee, against, seconds, limits, config.stash[SEED])

    @property
    def is_asked_for(self) -> bool:
        return any([self.algorithm, self.baseline, self.guarantee, self.against])

    @property
    def benchmarks(self) -> list[str]:
        """A market that fails any of them fails the first, so the search's effort goes there."""
        return [self.against] if self.against else list(BENCHMARKS)

    def constant_share(self) -> Fraction | None:
        """None for the theorem's share, and for a function's."""
        if self.guarantee is None or ":" in self.guarantee:
            return None
        try:
            if 0 < (share := Fraction(self.guarantee)) <= 1:
                return share
        except (ValueError, ZeroDivisionError):
            pass
        raise pytest.UsageError(
            f"--guarantee={self.guarantee}: expected a share above 0 and at most 1, such as 0.5 "
            "or 1/2, or path/to/file.py:function"
        )

    def claim_in_words(self, *benchmarks: str) -> str:
        share = Claim(self.guarantee or "c(K)").words
        names = (BENCHMARKS[key].name for key in benchmarks or self.benchmarks)
        return f"earns {share} of {' and of '.join(names)}"

    def checks(self) -> dict[str, str]:
        """Each with its claim in words."""
        shares = {SHARES[key]: self.claim_in_words(key) for key in self.benchmarks}
        baseline = {BASELINE: "earns what the baseline does"} if self.baseline else {}
        return {VALID: "returns a valid SPM", **shares, **baseline}

    def tests_of(self, check: str) -> list[str]:
        is_long = check in (SHARES[self.benchmarks[0]], BASELINE)
        return [check, check + AMONG_MANY] if is_long else [check]
