"""The checks that any SPM algorithm must pass, and the adversary that searches for a failure."""
