"""`python -m proofs_tests.guard.update_corpus` stores what `kspm.design` earns today."""

import argparse
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

from proofs_tests.examples.lottery import design
from proofs_tests.markets import corpus
from proofs_tests.markets.corpus import Stored
from proofs_tests.oracles.crowds import lp_value
from proofs_tests.oracles.poisson import c_above
from proofs_tests.oracles.policies import spm_revenue


def refreshed(old: Stored, accept_lower: bool) -> Stored:
    """Returns the entry with its LP value and revenue recomputed by the oracles. Raises
    ValueError if the LP changed or the revenue fell."""
    try:
        spm = design(old.market)
    except (TypeError, ValueError) as fault:
        raise ValueError(f"{old.name}: {fault}") from None
    offers = [(buyer, Fraction(price)) for buyer, price in spm.offers]
    lp, revenue = lp_value(*old.market), spm_revenue(*old.market, offers)
    if spm.upper_bound != lp or old.lp not in (None, lp):
        raise ValueError(f"{old.name}: the LP's value may not change")
    if revenue < c_above(old.market.K) * lp:
        raise ValueError(f"{old.name}: the revenue is below the guarantee")
    if revenue < (old.revenue or 0) and not accept_lower:
        raise ValueError(f"{old.name}: the revenue fell; pass --accept-lower if you mean it to")
    return Stored(old.name, old.market, lp, revenue)


def main(argv: Sequence[str] | None = None) -> None:
    """Writes nothing if an LP value changed, or a revenue fell without `--accept-lower`."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--accept-lower", action="store_true", help="let revenues fall")
    parser.add_argument("--file", type=Path, default=corpus.PATH, help="default: the suite's own")
    options = parser.parse_args(argv)
    try:
        before = corpus.load(options.file)
        after = [refreshed(stored, options.accept_lower) for stored in before]
    except ValueError as fault:
        parser.exit(2, f"Nothing was written. {fault}\n")
    corpus.save(after, options.file)
    changed = sum(old != new for old, new in zip(before, after, strict=True))
    print(f"{len(after)} markets stored, {changed} of them new or changed.")


if __name__ == "__main__":
    main()
