"""Small random changes to a market, for a local search. Identical buyers change together."""

from fractions import Fraction
from random import Random

from proofs_tests.examples.model import Buyer, Instance, changing, kinds_of, support
from proofs_tests.markets.corpus import MOST_BUYERS
from proofs_tests.markets.parts import ONE, portion, tiny, with_top

MOST_VALUES = 5
SMALLEST_CHANCE = Fraction(1, 10**6)


def mutated(random: Random, market: Instance) -> Instance:
    """Returns the market after one random change to one kind of buyer."""
    kind = random.choice(kinds_of(market))
    if random.random() < 0.2:
        return _recast(random, market, kind)
    move = random.choice([_move_value, _move_value, _move_chance, _move_chance, _move_top, _split])
    return changing(market, kind, move(random, kind, random.choice(list(kind))))


def _factor(random: Random) -> Fraction:
    """Returns a factor above or below 1, from a tiny gap to ten times."""
    step = 1 + random.choice([tiny(random, 3), portion(random), portion(random), ONE * 9])
    return step ** random.choice([1, -1])


def _short(number: Fraction) -> Fraction:
    """Returns the number to five significant digits, so that a long local search does not make
    long Fractions."""
    return Fraction(f"{float(number):.4e}")


def _move_value(random: Random, buyer: Buyer, value: Fraction) -> Buyer:
    """Returns the buyer with one value changed, and its chance kept."""
    moved = _short((value or max(buyer) * portion(random)) * _factor(random))
    return _transfer(buyer, value, moved, buyer[value])


def _move_chance(random: Random, buyer: Buyer, value: Fraction) -> Buyer:
    """Returns the buyer with chance moved between this value and another."""
    other = random.choice([Fraction(0), *buyer, *buyer])
    change = _short(buyer[value] * _factor(random)) - buyer[value]
    return _transfer(buyer, other, value, min(change, buyer.get(other, Fraction(0))))


def _move_top(random: Random, buyer: Buyer, _: Fraction) -> Buyer:
    """Returns the buyer with another top value, which earns about the same."""
    top, factor = support(buyer)[-1], _factor(random)
    chance = _short(buyer[top] / factor)
    return with_top(buyer, _short(top * factor), chance) if chance >= SMALLEST_CHANCE else buyer


def _split(random: Random, buyer: Buyer, value: Fraction) -> Buyer:
    """Returns the buyer with one more value. The value gives part of its chance to a new one. On
    a full menu it is merged instead."""
    if len(buyer) >= MOST_VALUES:
        return _transfer(buyer, value, random.choice(list(buyer)), buyer[value])
    other = _short((value or max(buyer) or ONE) * _factor(random))
    return _transfer(buyer, value, other, _short(buyer[value] * portion(random)))


def _transfer(buyer: Buyer, source: Fraction, target: Fraction, chance: Fraction) -> Buyer:
    """Moves chance from one value to another."""
    moved = {source: Fraction(0), target: Fraction(0), **buyer}
    moved[source] -= chance
    moved[target] += chance
    if any(p and p < min(SMALLEST_CHANCE, *filter(None, buyer.values())) for p in moved.values()):
        return buyer
    return {value: p for value, p in moved.items() if p}


def _recast(random: Random, market: Instance, kind: Buyer) -> Instance:
    """Returns the market with one more or one fewer of a kind, another order, or another stock."""
    buyers, K = market
    at = buyers.index(kind)
    others = buyers[:at] + buyers[at + 1 :]
    is_small = len(buyers) <= MOST_BUYERS  # a shuffled crowd would not print in a few lines
    options = [
        Instance(random.sample(buyers, len(buyers)) if is_small else buyers[::-1], K),
        Instance(buyers, min(K + 1, len(buyers))),
        Instance(buyers, max(K - 1, 1)),
        Instance(others or buyers, K),
        Instance([*others, _split(random, kind, max(kind))], K),
    ]
    if len(buyers) < MOST_BUYERS:
        options += [Instance([*buyers, kind], K), Instance([{_short(max(kind)): ONE}, *buyers], K)]
    return random.choice(options)
