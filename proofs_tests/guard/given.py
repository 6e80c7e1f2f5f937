"""The user's own markets, which a search is handed."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from pathlib import Path
from typing import Any

import kspm
from kspm.cli.price import reading_options_in
from proofs_tests.examples.model import Buyer, Instance
from proofs_tests.guard.options import Options


def markets_of(options: Options, folder: Path) -> list[Instance]:
    """Returns the market of `--market`, if any, once for each K."""
    if options.market is None:
        return []
    buyers = read_buyers(folder / Path(options.market).expanduser(), options.market_options)
    return [Instance(buyers, units) for units in options.units]


def read_buyers(path: Path, options: str = "") -> list[Buyer]:
    """Returns the buyers from a file that `kspm price` reads with these options."""
    settings = reading_options_in(options)
    try:
        with suppress(ValueError):  # floats take larger files; any other fault comes again
            return exact_buyers(kspm.read_market(path, **{**settings, "exact": True}))
        return exact_buyers(kspm.read_market(path, **settings))
    except OSError as fault:
        raise ValueError(f"{path}: {fault.strerror}") from None


def exact_buyers(buyers: Iterable[Mapping[Any, Any]]) -> list[Buyer]:
    """Returns the buyers in Fractions, once kspm has checked them. A float means the decimal
    that it prints as."""
    market = buyers if isinstance(buyers, kspm.Market) else kspm.Market(buyers)
    exact: list[Buyer] = []
    for buyer in market:
        own = {Fraction(str(value)): Fraction(str(chance)) for value, chance in buyer.items()}
        own[max(own, key=own.__getitem__)] += 1 - sum(own.values())  # rounding's remainder
        exact.append(exact[-1] if exact and exact[-1] == own else own)
    return exact
