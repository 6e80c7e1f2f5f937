"""The search for an algorithm's worst market, which treats the algorithm as a black box.

shapes.py    a market as kinds of buyer with copies, in coordinates that an optimiser can move
hunting.py   CMA-ES on many shapes briefly and on the best at length, which then leaps and grows
"""
