"""Declaring a check or a lemma, and the tests that each one stands for."""
