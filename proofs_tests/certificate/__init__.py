"""Checks a certificate that `kspm price --certificate` wrote. No checker imports kspm.

reading.py   from JSON to Fractions, or a refusal
checker.py   the check in exact arithmetic: the page to read
in_coq.py    the same check by Coq, whose checker is proved sound
matching.py  whether it is about the market in a file, which kspm reads
command.py   `kspm verify --certificate`
"""
