"""Random markets, sent through every public way in and out.

markets.py   which are drawn, and whether kspm holds the one that was meant
sources.py   a market, written as users write it, with the options that read it
spelling.py  its numbers, as they write those
outputs.py   whatever the command writes, read back and judged
"""
