"""Mutation testing of the mathematics in `kspm`. It is slow, and not part of CI."""
