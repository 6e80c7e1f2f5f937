"""Searches for a market on which an SPM algorithm breaks a claim, or does worst.

`check`, `worst_case` and `revenue` are for a notebook. To see how it works, read in this order:

    generators/   make a market: the corpus, and families that are each tight for one mistake
    transforms/   enlarge, stress or disguise one; `scope.py` builds it into a claim's class
    schedule.py   the table of what is tried; `cases.py` builds each entry's market
    properties/   from a market and a function (see `under_test/`) to a margin or a failure
    runner/       size sweeps, climbs among large markets, and shrinking
    worst/        the optimiser that hunts among small markets
    search.py     puts those in order, for one property
    plan.py       from the options to a list of searches, each with its budget
    engine.py     `run(plan)`, for `plugin.py` (pytest), `notebook.py` and the regression checks
    reporting/    the result, with its verdict, its counterexample and its plot

The shrinker and the searches are our own, since Hypothesis's shrinker leaves several times as many
buyers, and its `target()` needs several times the CPU.

A failure names the case that it was shrunk from. `cases.Case.described_as(text).market()` builds
that market again.
"""

from proofs_tests.guard.notebook import CheckResult, WorstCase, check, revenue, worst_case

__all__ = ["CheckResult", "WorstCase", "check", "revenue", "worst_case"]
