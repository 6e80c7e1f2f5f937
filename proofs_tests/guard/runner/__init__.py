"""Generate, check, climb and shrink: the same for an algorithm and for kspm."""
