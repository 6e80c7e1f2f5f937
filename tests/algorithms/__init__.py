"""Algorithms to try the guard on, as a user might write them."""
