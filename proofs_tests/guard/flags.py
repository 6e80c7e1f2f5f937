"""The options on pytest's command line."""

import pytest
from hypothesis import settings

from proofs_tests.guard.options import ASKING, DEFAULT_SECONDS, LIMITS, Options, stocks_in
from proofs_tests.guard.sizes import Size
from proofs_tests.harness.evidence.profiles import DEFAULT_EXAMPLES
from proofs_tests.harness.seed import SEED


def declare(parser: pytest.Parser) -> None:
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
    add("--units", metavar="K", help="try only so many units; 1-6 or 1,2,5 gives a table")
    add("--search-time", metavar="SECONDS", type=float, help="for all the searches together")
    add("--plot", metavar="PATH", help="draw the least share for each K, as .png, .svg or .pdf")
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


def options_of(config: pytest.Config) -> Options:
    """Raises ValueError."""
    given = {name: config.getoption(name) for name in (*ASKING, "worst")}
    for name, setting in given.items():
        if setting not in (None, False) and config.getoption("step"):
            flag = name.replace("_", "-")
            raise ValueError(f"--{flag} runs no step of the proof, so it excludes --step")
    given["buyers"] = given["buyers"] and tuple(",".join(given["buyers"]).split(","))
    given["units"] = stocks_in(given["units"])
    given |= {name: config.getoption(name) for name in ("algorithm_timeout", "market_options")}
    most = {axis: config.getoption(f"max_{axis}") for axis in LIMITS}
    # Hypothesis's plugin may not have loaded the profile yet.
    profile = config.getoption("hypothesis_profile")
    examples = (settings.get_profile(profile) if profile else settings()).max_examples
    return Options(
        **given,
        limits=Size(**{axis: size for axis, size in most.items() if size is not None}),
        seed=config.stash[SEED],
        rounds=max(1, examples // DEFAULT_EXAMPLES),
    )
