"""What a check found wrong with kspm itself, as plain data that xdist can bring back."""

from typing import Any, NotRequired, TypedDict

BROKEN, DIFFERS = "broken", "differs"


class Finding(TypedDict):
    """A broken promise, a shortfall from the contract, or a fall from a stored revenue."""

    verdict: str
    words: str
    market: str  # as code, or empty
    origin: NotRequired[str]  # the case that it was shrunk from
    is_only_stored: NotRequired[bool]  # a stored revenue fell, which storing anew can settle
    case: NotRequired[list[Any]]  # that case's fields, for the next run to try first


class Found(AssertionError):
    """Fails a test with a finding, and with this text if the finding's own is too short."""

    def __init__(self, finding: Finding, text: str = "") -> None:
        words = finding["words"] + (" The market:" if finding["market"] else "")
        parts = words, finding["market"], finding.get("origin")
        super().__init__(text or "\n\n".join(filter(None, parts)))
        self.finding = finding
