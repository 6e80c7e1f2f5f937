"""Lemma 5.2.1: the shape of an optimum of the LP."""
