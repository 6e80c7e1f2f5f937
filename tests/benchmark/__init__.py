"""Measurements for the docs. They assert nothing, and pytest does not run them."""
