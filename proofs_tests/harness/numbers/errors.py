class Undecided(Exception):
    """A check reached no verdict. It is no AssertionError, so it never refutes a near-miss."""


class ToolFault(Exception):
    """Something that a check needs is out of order, so the check was not run."""
