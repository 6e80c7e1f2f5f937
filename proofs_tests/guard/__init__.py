"""Searches for a market on which an SPM algorithm breaks a claim, or does worst.

`check`, `worst_case` and `revenue` are for a notebook. To see how it works, read in this order:

    generators/   make a market: the corpus, and families that are each tight for one mistake
    transforms/   enlarge, stress or disguise one; `scope.py` builds it into a claim's class
    schedule.py   the table of what is tried; `cases.py` builds each entry's market
    properties/   from a market and a subject (see `subjects/`) to a margin or a failure
    runner/       size sweeps, climbs among large markets, and shrinking
    worst/        the optimiser that hunts among small markets
    search.py     puts those in order, and `checking.py` makes a check of a search
    reporting/    the counterexample and the summary

The shrinker and the searches are our own. In trials, Hypothesis's shrinker left 3 to 9 buyers where
ours leaves 1 or 2, and its `target()` caught about as much for seven times the CPU.

A failure names the case that it was shrunk from. `cases.Case.described_as(text).market()` builds
that market again.
"""

from proofs_tests.guard.notebook import Verdict, WorstCase, check, revenue, worst_case

__all__ = ["Verdict", "WorstCase", "check", "revenue", "worst_case"]
