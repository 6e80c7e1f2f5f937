"""Lemma 5.2.2, Theorem 14, and what follows from them."""
