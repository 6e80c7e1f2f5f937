"""Markets that are a little smaller or plainer than a given one."""

from collections.abc import Iterator
from fractions import Fraction

from proofs_tests.examples.model import (
    Buyer,
    Instance,
    changing,
    each_changed,
    kinds_of,
    runs,
    scaled,
)
from proofs_tests.guard.markets.printing import progressions
from proofs_tests.guard.search.resizing import likelier

KINDS_SIMPLIFIED = 8


def simpler(market: Instance, may_lose_buyers: bool) -> Iterator[Instance]:
    buyers, K = market
    kinds = kinds_of(market)[:KINDS_SIMPLIFIED]
    yield each_changed(market, lambda buyer: dict(sorted(buyer.items())))
    yield each_changed(market, lambda buyer: {v: p for v, p in buyer.items() if p})
    yield from in_one_crowd(market)
    if may_lose_buyers:
        yield from _fewer(market, kinds)
        yield from (Instance(buyers, fewer) for fewer in (1, K // 2, K - 1) if fewer)
    by_kind = sorted(runs(buyers), key=lambda run: sorted(run[0].items()))
    yield Instance([one for kind, copies in by_kind for one in [kind] * copies], K)
    yield Instance(buyers[:1] * len(buyers), K)
    values = [value for kind in kinds for value in _lone_values(kind)]
    yield from (scaled(market, 1 / value) for value in values if value)
    yield from (scaled(market, Fraction(value.denominator)) for value in values)
    for kind in kinds:
        yield from (changing(market, kind, plainer) for plainer in _plainer(kind))


def in_one_crowd(market: Instance) -> Iterator[Instance]:
    """With the commonest kind together, last or first, or in place of one of the other buyers."""
    stretches = runs(market.buyers)
    common, copies = max(stretches, key=lambda run: run[1], default=({}, 0))
    if copies > KINDS_SIMPLIFIED:
        others = [buyer for buyer in market.buyers if buyer is not common and buyer != common]
        crowd = [common] * (len(market.buyers) - len(others))
        yield Instance(others + crowd, market.K)
        yield Instance(crowd + others, market.K)
        yield from (changing(market, kind, common) for kind, _ in stretches[:KINDS_SIMPLIFIED])
        yield changing(market, common, {Fraction(0): Fraction(1)})


def _lone_values(buyer: Buyer) -> list[Fraction]:
    """Changing one value of a progression would only make it longer to write."""
    return [values[0] for values in progressions(buyer) if len(values) == 1]


def _fewer(market: Instance, kinds: list[Buyer]) -> Iterator[Instance]:
    buyers, K = market
    n = len(buyers)
    rests = [[buyer for buyer in buyers if buyer != kind] for kind in kinds]
    yield from (Instance(rest, K) for rest in rests)
    for kind, rest in zip(kinds, rests, strict=True):
        copies = n - len(rest)  # a crowd stays as hard if fewer buyers bring the same demand
        for left in sorted({1, 2, copies // 2, copies * 3 // 4} & set(range(1, copies))):
            for units in sorted({1, max(1, K * left // copies), K}):
                denser = likelier(kind, Fraction(copies * units, left * K))
                yield Instance(rest + [denser] * left, units)
                yield Instance([denser] * left + rest, units)
    for parts in (2, 4, 8, 16):
        width = max(1, n // parts)
        for start in range(0, n, width):
            rest = buyers[:start] + buyers[start + width :]
            yield from (Instance(rest, units) for units in {K, max(1, K * len(rest) // n)})


def _less_extreme(buyer: Buyer) -> Iterator[Buyer]:
    """With the top value lower and likelier, so that it earns about the same."""
    *lower, top = sorted(buyer)
    for factor in (1000, 10, 2) if lower else ():
        moved = buyer[top] * (factor - 1)
        for value in (top / factor, Fraction(round(top / factor))):
            if value > lower[-1] and moved <= buyer[lower[-1]]:
                rest = {v: p - moved * (v == lower[-1]) for v, p in buyer.items() if v != top}
                yield {**rest, value: buyer[top] * factor}


def _plainer(buyer: Buyer) -> Iterator[Buyer]:
    yield from _less_extreme(buyer)
    lone = _lone_values(buyer)
    for value in lone:
        chance, others = buyer[value], {v: p for v, p in buyer.items() if v != value}
        neighbours = sorted((v for v in lone if v != value), key=lambda v: abs(v - value))[:2]
        for other in neighbours:
            yield {**others, other: others[other] + chance}
            for rounder in _rounder(chance):
                if rounder <= chance + others[other]:
                    yield {**buyer, value: rounder, other: others[other] + chance - rounder}
        for rounder in _rounder(value):
            if rounder not in buyer:
                yield {rounder if v == value else v: p for v, p in buyer.items()}


def _rounder(number: Fraction) -> list[Fraction]:
    rounded = [Fraction(f"{float(number):.{decimals}e}") for decimals in range(4)]
    rounded += [number - number % 1, number + -number % 1]
    simple = [number.limit_denominator(most) for most in (1, 2, 5, 10, 100)]
    tenfold = [number / 10] if number > 10 else [number * 10] if 10 * number < 1 else []
    return list(dict.fromkeys([Fraction(0), Fraction(1), *simple, *rounded, *tenfold]))
