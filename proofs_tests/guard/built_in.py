"""kspm's own algorithms, in the form that `--algorithm` takes."""

from collections.abc import Sequence

import kspm
from proofs_tests.model import Buyer

__all__ = ["design", "improve"]


def design(buyers: list[Buyer], units: int) -> Sequence[tuple[int, object]]:
    return kspm.design(kspm.Market(buyers), units).offers


def improve(buyers: list[Buyer], units: int) -> Sequence[tuple[int, object]]:
    market = kspm.Market(buyers)
    return kspm.improve(market, units, kspm.design(market, units)).offers
