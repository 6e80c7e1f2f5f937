"""Searches for a market on which an SPM algorithm, or one of kspm's functions, breaks a promise.

Read it in this order:

    generators/   make a market: the corpus, and the families
    transforms/   enlarge, stress or disguise one
    schedule.py   the table of what is tried; `cases.py` builds each entry's market
    properties/   from a market and a subject (see `subjects/`) to a margin or a failure
    runner/       generate, check, climb and shrink
    reporting/    the counterexample, the summary and the verdict
"""
