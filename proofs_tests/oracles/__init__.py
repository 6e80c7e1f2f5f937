"""Independent ways to compute what `kspm` computes. Nothing here imports it."""
