"""Random markets, sent through every public way in and out.

sources.py   a market, written as users write it, with the options that read it
outputs.py   whatever the command writes, read back and judged
"""
