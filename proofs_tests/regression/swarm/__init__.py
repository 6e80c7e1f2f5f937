"""Swarm testing: each scenario turns on its own random subset of features (Groce et al., 2012).

    markets.py    the features of a market
    numbers.py    from those floats to the scenario's type of number
    forms.py      the ways to hand a market to kspm
    offers.py     the offers that a user might bring
    calls.py      the features of the calls, and the promises that each call is held to
    scenarios.py  draws the sizes and features, within a budget of counted work

A market is a NumPy table here, since a million buyers would be too slow in Fractions.
To add a feature, add a function to its file. Nothing is recorded, so nothing else has to change.
"""
