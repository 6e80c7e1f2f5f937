"""The checks that any SPM algorithm must pass, and the adversary that hunts for a failure."""
