"""Makes a failing market as small and plain as it can, while it fails in the same way."""

from collections.abc import Iterator
from fractions import Fraction

from proofs_tests.guard.hunt import Caught, Hunt
from proofs_tests.guard.trial import TIMED_OUT
from proofs_tests.model import Buyer, Instance, changing, kinds_of, runs, scaled

BUDGET = 25_000  # buyers shown to the algorithm, over all attempts
KINDS_SIMPLIFIED = 8


def shrink(hunt: Hunt, caught: Caught) -> Caught:
    spent, seen = 0, set()
    while caught.kind != TIMED_OUT:
        size = _size(caught.trial.market)
        for market in _simpler(caught.trial.market):
            if repr(market) in seen or _size(market) >= size:
                continue
            seen.add(repr(market))
            spent += (len(market.buyers) + 5) * (1 + min(market.K, len(market.buyers)) // 8)
            try:
                hunt.test(market)
            except Caught as again:
                if again.kind == TIMED_OUT:
                    return caught
                if again.kind == caught.kind:
                    caught = again
                    break
            if spent > BUDGET:
                return caught
        else:
            break
    return caught


def _size(market: Instance) -> tuple[int, ...]:
    buyers = market.buyers
    parts = [part for b in buyers for x in (*b, *b.values()) for part in x.as_integer_ratio()]
    unsorted = sum(list(buyer) != sorted(buyer) for buyer in buyers)
    values, digits = sum(map(len, buyers)), sum(part.bit_length() for part in parts)
    return len(buyers), market.K, values, unsorted, len(runs(buyers)), digits


def _simpler(market: Instance) -> Iterator[Instance]:
    buyers, K = market
    kinds = kinds_of(market)[:KINDS_SIMPLIFIED]
    yield Instance([dict(sorted(buyer.items())) for buyer in buyers], K)
    yield Instance([{v: p for v, p in buyer.items() if p} for buyer in buyers], K)
    yield from _fewer(market, kinds)
    yield from (Instance(buyers, fewer) for fewer in (1, K // 2, K - 1) if fewer)
    yield Instance(sorted(buyers, key=lambda buyer: sorted(buyer.items())), K)
    yield Instance(buyers[:1] * len(buyers), K)
    yield from (scaled(market, 1 / value) for kind in kinds for value in kind if value)
    yield from (scaled(market, Fraction(value.denominator)) for kind in kinds for value in kind)
    for kind in kinds:
        yield from (changing(market, kind, plainer) for plainer in _plainer(kind))


def _fewer(market: Instance, kinds: list[Buyer]) -> Iterator[Instance]:
    buyers, K = market
    n = len(buyers)
    yield from (Instance([buyer for buyer in buyers if buyer != kind], K) for kind in kinds)
    for kind in kinds:  # a crowd stays as hard if fewer buyers bring the same demand
        rest, copies = [buyer for buyer in buyers if buyer != kind], buyers.count(kind)
        for left in sorted({1, 2, copies // 2, copies * 3 // 4} & set(range(1, copies))):
            for units in sorted({1, max(1, K * left // copies), K}):
                denser = _likelier(kind, Fraction(copies * units, left * K))
                yield Instance(rest + [denser] * left, units)
                yield Instance([denser] * left + rest, units)
    for parts in (2, 4, 8, 16):
        width = max(1, n // parts)
        for start in range(0, n, width):
            rest = buyers[:start] + buyers[start + width :]
            yield from (Instance(rest, units) for units in {K, max(1, K * len(rest) // n)})


def _likelier(buyer: Buyer, factor: Fraction) -> Buyer:
    """With the chance of every value but the lowest multiplied, if there is room for that."""
    raised = {value: p * factor for value, p in buyer.items()}
    raised[min(buyer)] += 1 - factor
    return raised if raised[min(buyer)] >= 0 else buyer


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
    for value, chance in buyer.items():
        others = {v: p for v, p in buyer.items() if v != value}
        neighbours = sorted(others, key=lambda other: abs(other - value))[:2]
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
