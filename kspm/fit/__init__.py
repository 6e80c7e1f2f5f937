"""Estimates a market from observed values, and says how far its revenue may be off.

sample.py    the observations, and the test for a table that repeats itself
pooling.py   each buyer's distribution on a grid of prices, by empirical Bayes
fitting.py   the fitted market, from those distributions and each buyer's own rows
interval.py  the 90% range for what offers really earn
"""
