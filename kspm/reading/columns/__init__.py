"""Stage 2: from cells to named, typed columns.

header.py, headings.py    which row is the header, and which column is which
rows.py, table.py         the rows under it, as columns of text
weights.py                which column, if any, weighs the rows; by evidence.py and vocabulary.py
records.py                the columns as numbers; by numerals.py, names.py and missing.py
"""
