"""Whether a certificate is about the user's own market."""

import warnings
from collections import Counter
from typing import Any

from kspm.cli.price import reading_options_in
from kspm.reading import read_market
from proofs_tests.certificate.reading import Certificate


def compared(certificate: Certificate, path: str, options: str) -> tuple[bool, str]:
    """Returns whether its buyers are the file's, in their order; and that in words.

    Raises ValueError.
    """
    held = []
    for rows in certificate.buyers:
        masses: Counter[object] = Counter()
        for value, chance in rows:
            masses.update({value: chance})
        held.append({value: chance for value, chance in masses.items() if chance})
    settings: dict[str, Any] = reading_options_in(options) | {"exact": True}
    as_given: dict[str, Any] = settings | {"known": True}
    with warnings.catch_warnings(action="ignore"):  # of the rows that were to be skipped
        market = read_market(path, **settings)
        if list(market) == held:
            return True, f"the market {'fitted to' if market.fitted else 'in'} {path!r}"
        # As for `--offers`, whose certificate holds the rows as they are.
        if market.fitted and path != "-" and list(read_market(path, **as_given)) == held:
            return True, f"the rows of {path!r}, taken as the whole distribution"
    if len(market) != len(held):
        return False, f"it has {len(held):,} buyers, and {path!r} has {len(market):,}"
    at = next(at for at, own in enumerate(market) if own != held[at])
    return False, f"its buyer {at} is not {(market.names or ())[at]!r} of {path!r}"
