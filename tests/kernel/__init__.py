"""Attempts to make the kernel prove what is false."""
