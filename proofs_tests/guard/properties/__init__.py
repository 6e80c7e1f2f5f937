"""Each takes a market and a subject to a margin, or to a failure."""
