"""Claims 3 and 4: the worst case is many small Bernoulli variables."""
