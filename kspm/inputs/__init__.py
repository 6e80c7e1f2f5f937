"""Checks what callers pass, and turns it into arrays."""
