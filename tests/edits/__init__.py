"""Edits to kspm's source, on which tests/release runs the regression checks."""
