"""The checks of kspm's mathematics, which `pytest -m regression` runs. Read them in this order:

    promises.py      each promise of docs/api.md, once, as a plain function
    contract.py      the step `contract`, and where kspm's answers are not the proved ones
    swarm/           random scenarios of every size: a market, and some calls on it
    sessions.py      holds those calls to both; `trying.py` hands that to the guard's engine
    front_door/      random markets as files and frames, and the command's output read back
    families.py      hand-built markets, for the faults that chance does not meet
    thresholds.py    the mathematics again, with each size threshold made tiny
    test_*.py        which scenarios are run, and what Hypothesis adds about types and history
    verdict.py       from the outcomes to "matches", "conforms", "differs" or "broken"

Nothing is compared with a recorded answer but the corpus, so any seed will do.
"""
