"""Every generated market of the suite, and the shrinker. Read in this order:

    recipe.py          a `Recipe` holds all that makes one market, so it can be built again
    families.py        small markets, each tight for one kind of mistake
    large_families.py  markets that are hard only when they are large
    corpus.py          the stored hard markets, and the small ones that transforms start from
    transforms.py      changes that should not matter, and restrictions to a class of buyers
    enlarging.py, magnitudes.py, mutations.py    more transforms, by what they change
    random_tables.py   unstructured markets of up to a million buyers, in NumPy
    plain.py           small unstructured ones, in Fractions
    rows.py            a table row that pairs generators with transforms and sizes
    shrinking.py       `shrink(market, fails)`, which takes its candidates from smaller.py

The shrinker is our own, since Hypothesis's leaves several times as many buyers.
"""
