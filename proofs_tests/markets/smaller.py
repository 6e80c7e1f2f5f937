"""Markets that are smaller or plainer than a given one: with less of one quantity, or by a step."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial

from proofs_tests.examples.model import (
    Buyer,
    Instance,
    changing,
    each_changed,
    kinds_of,
    runs,
    scaled,
)
from proofs_tests.markets.parts import TEN, decades, with_rarer_top, with_top
from proofs_tests.markets.printing import progressions
from proofs_tests.markets.sizes import SMALL, span_of

Quantity = tuple[int, Callable[[int], Instance]]  # how much there is, and the market with less

LONGEST_RUNS = 4
FEWEST_COPIES = 8
KINDS_SIMPLIFIED = 8
MOST_TO_READ = 12  # unlike buyers, or lone values of one; more are cut down by bisection


def quantities(market: Instance) -> Iterator[Quantity]:
    """Yields each count that can be bisected, with the way to build the market at a lower one."""
    stretches = runs(market.buyers)
    if market.K > SMALL.units:
        yield min(market.K, len(market.buyers)), partial(_in_proportion, market)
    if len(stretches) > MOST_TO_READ:
        yield len(market.buyers), partial(_with_buyers, market, 1)
        yield len(market.buyers), partial(_with_buyers, market, -1)
    longest = sorted(range(len(stretches)), key=lambda at: -stretches[at][1])[:LONGEST_RUNS]
    for at in longest:
        if (copies := stretches[at][1]) >= FEWEST_COPIES:
            if market.K > SMALL.units:
                yield copies, partial(_with_copies, market, at, takes_units=True)
            yield copies, partial(_with_copies, market, at)
            if len(stretches[at][0]) > 1:
                yield copies, partial(_with_copies, market, at, keeps_demand=True)
    if market.K > SMALL.units:
        yield market.K, lambda K: Instance(market.buyers, max(1, K))
    for kind in kinds_of(market)[:FEWEST_COPIES]:
        if len(_lone_values(kind)) > MOST_TO_READ:
            yield len(kind), partial(_with_part_of_a_menu, market, kind, 1)
            yield len(kind), partial(_with_part_of_a_menu, market, kind, -1)
        for values in progressions(kind):
            if len(values) > 1:
                yield len(values), partial(_with_values, market, kind, values)
                yield len(values), partial(_with_values_on_top, market, kind, values)
    yield from _magnitudes(market)


def likelier(buyer: Buyer, factor: Fraction) -> Buyer:
    """Returns the buyer with the chance of every value but the lowest multiplied, if there is
    room for that."""
    raised = {value: p * factor for value, p in buyer.items()}
    raised[min(buyer)] += 1 - factor
    return raised if raised[min(buyer)] >= 0 else buyer


def _in_proportion(market: Instance, K: int) -> Instance:
    """Returns the market with K units, and each run of alike buyers scaled to match."""
    was, K = min(market.K, len(market.buyers)), max(1, K)
    parts = ([buyer] * -(-copies * K // was) for buyer, copies in runs(market.buyers))
    return Instance([buyer for part in parts for buyer in part], K)


def _with_buyers(market: Instance, direction: int, count: int) -> Instance:
    """Returns the market with only so many of the first buyers, or of the last. A large stock
    shrinks with them."""
    buyers, K = market
    K = K if K <= SMALL.units else max(1, K * count // len(buyers))
    return Instance(buyers[::direction][:count][::direction], K)


def _with_part_of_a_menu(market: Instance, kind: Buyer, direction: int, count: int) -> Instance:
    """Returns the market with only so many of one kind's first values, or last. The nearest gets
    the others' chance."""
    values, count = list(kind)[::direction], max(1, count)
    buyer = {value: kind[value] for value in values[:count][::direction]}
    buyer[values[count - 1]] += sum(kind[value] for value in values[count:])
    return changing(market, kind, buyer)


def _with_copies(
    market: Instance, at: int, copies: int, takes_units: bool = False, keeps_demand: bool = False
) -> Instance:
    """Returns the market with fewer of one kind of buyer, who may keep that kind's demand."""
    stretches = runs(market.buyers)
    buyer, was = stretches[at]
    stretches[at] = likelier(buyer, Fraction(was, copies or was)) if keeps_demand else buyer, copies
    buyers = [one for kind, count in stretches for one in [kind] * count]
    return Instance(buyers, max(1, market.K - takes_units * (was - copies)))


def _with_values(market: Instance, kind: Buyer, values: list[Fraction], count: int) -> Instance:
    """Returns the market with a shorter progression. The first values of a progression share all
    its chance. With none, a neighbour gets it."""
    chance, dropped = kind[values[0]] * len(values), set(values[count:])
    buyer = {value: p for value, p in kind.items() if value not in dropped}
    if count:
        buyer |= dict.fromkeys(values[:count], chance / count)
    else:
        nearest = min(buyer, key=lambda value: abs(value - values[0]), default=values[0])
        buyer[nearest] = buyer.get(nearest, Fraction(0)) + chance
    return changing(market, kind, buyer)


def _with_values_on_top(
    market: Instance, kind: Buyer, values: list[Fraction], count: int
) -> Instance:
    """Returns the market with a shorter progression. The first values of a progression stay, and
    the very first gets the others' chance."""
    dropped = set(values[max(1, count) :])
    buyer = {value: p for value, p in kind.items() if value not in dropped}
    buyer[values[0]] += sum(kind[value] for value in dropped)
    return changing(market, kind, buyer)


def _magnitudes(market: Instance) -> Iterator[Quantity]:
    """Yields the powers of ten in the market, as counts to bisect."""
    span = span_of(market)
    if span.highest_value and abs(power := decades(span.highest_value)) > 3:
        base = TEN if power > 0 else 1 / TEN
        yield abs(power), lambda left: scaled(market, base ** (left - abs(power)))
    for kind in kinds_of(market)[:FEWEST_COPIES]:
        if kind[max(kind)] and (zeros := -decades(kind[max(kind)])) > 3:
            yield zeros, partial(_less_rare, market, kind, zeros, True)
            yield zeros, partial(_less_rare, market, kind, zeros, False)


def _less_rare(market: Instance, kind: Buyer, zeros: int, lowered: bool, left: int) -> Instance:
    """Returns the market with one kind changed. The top value gets likelier, and may fall so
    that it earns the same."""
    top, factor = max(kind), TEN ** (zeros - left)
    buyer = with_top(kind, top / factor if lowered else top, kind[top] * factor)
    return changing(market, kind, buyer)


def simpler(market: Instance, may_lose_buyers: bool) -> Iterator[Instance]:
    """Yields markets that are one step easier to read, the boldest steps first."""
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
    """Yields the market with the commonest kind together, last or first, or in place of one of
    the other buyers."""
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
    """Returns the values outside any progression. Changing one value of a progression would only
    make it longer to write."""
    return [values[0] for values in progressions(buyer) if len(values) == 1]


def _fewer(market: Instance, kinds: list[Buyer]) -> Iterator[Instance]:
    """Yields the market without a kind of buyer, or some copies, or some units."""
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


def _plainer(buyer: Buyer) -> Iterator[Buyer]:
    """Yields one buyer with a milder top value, fewer values or rounder numbers."""
    for factor in (1000, 10, 2):
        yield (milder := with_rarer_top(buyer, Fraction(1, factor)))
        yield with_top(milder, Fraction(round(max(milder))), milder[max(milder)])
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
    """Returns short numbers near this one."""
    rounded = [Fraction(f"{float(number):.{decimals}e}") for decimals in range(4)]
    rounded += [number - number % 1, number + -number % 1]
    simple = [number.limit_denominator(most) for most in (1, 2, 5, 10, 100)]
    tenfold = [number / 10] if number > 10 else [number * 10] if 10 * number < 1 else []
    return list(dict.fromkeys([Fraction(0), Fraction(1), *simple, *rounded, *tenfold]))
