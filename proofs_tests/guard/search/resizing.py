"""Ways to turn one dial of a market down. Each is searched for the point where a fault starts."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial

from proofs_tests.examples.model import Buyer, Instance, changing, kinds_of, runs, scaled
from proofs_tests.guard.markets.extent import ORDINARY, span_of
from proofs_tests.guard.markets.magnitudes import TEN, decades
from proofs_tests.guard.markets.printing import progressions

Dial = tuple[int, Callable[[int], Instance]]  # where it stands, and the market at a lower setting

LONGEST_RUNS = 4
FEWEST_COPIES = 8


def dials(market: Instance) -> Iterator[Dial]:
    stretches = runs(market.buyers)
    if market.K > ORDINARY.units:
        yield min(market.K, len(market.buyers)), partial(_in_proportion, market)
    longest = sorted(range(len(stretches)), key=lambda at: -stretches[at][1])[:LONGEST_RUNS]
    for at in longest:
        if (copies := stretches[at][1]) >= FEWEST_COPIES:
            if market.K > ORDINARY.units:
                yield copies, partial(_with_copies, market, at, takes_units=True)
            yield copies, partial(_with_copies, market, at)
            if len(stretches[at][0]) > 1:
                yield copies, partial(_with_copies, market, at, keeps_demand=True)
    if market.K > ORDINARY.units:
        yield market.K, lambda K: Instance(market.buyers, max(1, K))
    for kind in kinds_of(market)[:FEWEST_COPIES]:
        for values in progressions(kind):
            if len(values) > 1:
                yield len(values), partial(_with_values, market, kind, values)
    yield from _magnitudes(market)


def likelier(buyer: Buyer, factor: Fraction) -> Buyer:
    """With the chance of every value but the lowest multiplied, if there is room for that."""
    raised = {value: p * factor for value, p in buyer.items()}
    raised[min(buyer)] += 1 - factor
    return raised if raised[min(buyer)] >= 0 else buyer


def _in_proportion(market: Instance, K: int) -> Instance:
    was, K = min(market.K, len(market.buyers)), max(1, K)
    parts = ([buyer] * -(-copies * K // was) for buyer, copies in runs(market.buyers))
    return Instance([buyer for part in parts for buyer in part], K)


def _with_copies(
    market: Instance, at: int, copies: int, takes_units: bool = False, keeps_demand: bool = False
) -> Instance:
    stretches = runs(market.buyers)
    buyer, was = stretches[at]
    stretches[at] = likelier(buyer, Fraction(was, copies or was)) if keeps_demand else buyer, copies
    buyers = [one for kind, count in stretches for one in [kind] * count]
    return Instance(buyers, max(1, market.K - takes_units * (was - copies)))


def _with_values(market: Instance, kind: Buyer, values: list[Fraction], count: int) -> Instance:
    """The first values of a progression share all its chance. With none, a neighbour gets it."""
    chance, dropped = kind[values[0]] * len(values), set(values[count:])
    buyer = {value: p for value, p in kind.items() if value not in dropped}
    if count:
        buyer |= dict.fromkeys(values[:count], chance / count)
    else:
        nearest = min(buyer, key=lambda value: abs(value - values[0]), default=values[0])
        buyer[nearest] = buyer.get(nearest, Fraction(0)) + chance
    return changing(market, kind, buyer)


def _magnitudes(market: Instance) -> Iterator[Dial]:
    span = span_of(market)
    if span.highest_value and abs(power := decades(span.highest_value)) > 3:
        base = TEN if power > 0 else 1 / TEN
        yield abs(power), lambda left: scaled(market, base ** (left - abs(power)))
    for kind in kinds_of(market)[:FEWEST_COPIES]:
        if kind[max(kind)] and (zeros := -decades(kind[max(kind)])) > 3:
            yield zeros, partial(_less_rare, market, kind, zeros, True)
            yield zeros, partial(_less_rare, market, kind, zeros, False)


def _less_rare(market: Instance, kind: Buyer, zeros: int, lowered: bool, left: int) -> Instance:
    """The top value gets likelier, and may fall so that it earns the same."""
    top, factor = max(kind), TEN ** (zeros - left)
    buyer = {value: p for value, p in kind.items() if value != top}
    donor = max(buyer, key=buyer.__getitem__)
    buyer[donor] -= kind[top] * (factor - 1)
    value = top / factor if lowered else top
    if buyer[donor] < 0 or value in buyer:
        return market
    return changing(market, kind, {**buyer, value: kind[top] * factor})
