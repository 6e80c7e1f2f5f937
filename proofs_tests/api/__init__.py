"""Properties of the whole public API, in Hypothesis: what must not matter to an answer."""
