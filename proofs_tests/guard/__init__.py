"""Searches for a market on which a user's SPM algorithm breaks a claim, or does worst.

`check`, `worst_case` and `revenue` are for a notebook. To see how it works, read in this order:

    options.py     what the user asks for; `claims.py` and `scope.py` say what is claimed, and where
    plan.py        from the options to a list of searches, each with its budget
    properties.py  from a market and a function (see `under_test/`) to a margin or a failure
    schedule.py    the table of what is tried, of the markets in `proofs_tests.markets`
    search.py      one search: `sweeps.py` among large markets, `optimiser.py` among small ones
    running.py     `run(plan)`, for `plugin.py` (pytest) and `notebook.py`
    result.py      the verdict, from each search's `notes.py`; also `failures.py` and `plot.py`

The searches are our own, since Hypothesis's `target()` needs several times the CPU.

A failure prints the `Recipe` that it was shrunk from, whose `market()` builds that market again.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from proofs_tests.guard.notebook import CheckResult, WorstCase, check, revenue, worst_case

__all__ = ["CheckResult", "WorstCase", "check", "revenue", "worst_case"]


def __getattr__(name: str) -> Any:
    """Loads the search at its first use. An algorithm's worker imports this package without it."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.notebook"), name)
