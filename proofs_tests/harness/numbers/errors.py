class Undecided(Exception):
    """A check reached no verdict. It is no AssertionError, so it never refutes a near-miss."""
