"""Swarm testing: each case turns on its own random subset of features (Groce et al., 2012).

    markets.py    the features of a market
    numbers.py    from those floats to the case's type of number
    forms.py      the ways to hand a market to kspm
    offers.py     the offers that a user might bring
    calls.py      the features of the calls, and the promises that each call is held to
    cases.py      draws the sizes and features, within a budget of counted work
    shrinking.py  makes a failing market smaller

To add a feature, add a function to its file. Nothing is recorded, so nothing else has to change.
"""
