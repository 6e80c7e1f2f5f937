"""The checks of kspm's promises, which `pytest -m regression` runs. Read them in this order:

    promises.py    each promise of docs/api.md, once, as a plain function
    contract.py    the step `contract`, and where kspm's answers are not the proved algorithm's
    session.py     one market, and some calls on it, each held to its promises
    forms.py       the table of the ways to hand a market to kspm; `files.py` writes its files
    calls.py       draws markets and calls with random features (swarm testing, Groce et al., 2012)
    checking.py    the loop over those, which shrinks the first failure and describes it
    outputs.py     reads back what the command writes
    families.py    hand-built markets, for the faults that chance does not meet
    thresholds.py  the mathematics again, with each size threshold made tiny
    test_*.py      what is run
    verdict.py     from the outcomes to "matches", "conforms", "differs" or "broken"

Nothing is compared with a recorded answer but the corpus, so any seed will do.
"""
