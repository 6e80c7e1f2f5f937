"""The counterexample, the summary of an algorithm, and the verdict on kspm."""
