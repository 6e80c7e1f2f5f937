from typing import NamedTuple


class Doubt(NamedTuple):
    """Why a table is refused: the row, the cause, and the flag or edit that settles it."""

    message: str
    as_is: str = ""  # what --as-is does instead; empty if it does not settle this doubt
