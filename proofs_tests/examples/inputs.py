"""The inputs that most checks share: generated markets, pinned ones, and small complete grids."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations_with_replacement

from proofs_tests.examples import markets, strategies
from proofs_tests.examples.model import Buyer, Instance, instance
from proofs_tests.examples.sequences import Prices
from proofs_tests.harness import exhaustive, sampled

# Hypothesis's draws shift whenever a check's text does, so each regime is also pinned.
LANDMARKS = [
    markets.TWO_PRICES,
    markets.AGAINST_HIGHER_PRICE,
    markets.AGAINST_LOWER_PRICE,
    markets.AGAINST_LIKELIER_PRICE,
    markets.tight(6, 1, Fraction(1, 1000)),
    instance(1),
    instance(1, "0: 1"),
    instance(3, "1: 1/2, 2: 1/2", "5: 1, 7: 0"),  # slack stock, with a tie at τ = 0
    instance(1, "0: 1/2, 2: 1/2", "1: 1"),  # a buyer mixes with no offer
    instance(1, *["2: 1/2, 3: 1/6, 5: 1/3"] * 2),  # needs ironing
    instance(1, *["1: 1/3, 2: 1/3, 3: 1/3"] * 3),
    instance(2, *["2: 3/5, 3: 2/5"] * 4),  # four tied buyers, of whom one mixes
    instance(1, "4: 3/4, 8: 1/4", "0: 1/2, 3: 1/2"),  # the mixer's prices are not the lowest
    instance(1, "1: 1", "0: 9999/10000, 10000: 1/10000"),
]

# Profiles of chance 1e-10 and less earn revenue that HiGHS overlooks unless it is scaled up.
_JACKPOT, _PRIZE = "0: 9999/10000, 5000: 1/10000", "0: 99/100, 50: 1/100"
FAINT_PROFILES = [
    instance(1, _PRIZE, "0: 999/1000, 500: 1/1000", "1: 999/1000, 500: 1/1000", _JACKPOT),
    instance(1, _JACKPOT, _JACKPOT, _PRIZE, "1: 99/100, 50: 1/100"),
]


def buyers_on_grid(values: Sequence[int], parts: int) -> list[Buyer]:
    """Returns every distribution on these values whose probabilities are multiples of 1/parts."""
    return [
        {Fraction(value): Fraction(count, parts) for value, count in Counter(draws).items()}
        for draws in combinations_with_replacement(values, parts)
    ]


def markets_on_grid(values: Sequence[int], parts: int) -> list[Instance]:
    return [
        Instance(list(buyers), K)
        for n in range(4)
        for buyers in combinations_with_replacement(buyers_on_grid(values, parts), n)
        for K in (1, 2)
    ]


THIRDS = [Fraction(k, 3) for k in (1, 2, 3)]
SMALL_MARKETS = markets_on_grid([0, 2, 3], 3)
SMALL_SEQUENCES = [
    Prices([Fraction(price) for price in z], [a, b, c], K)
    for z in combinations_with_replacement([4, 2, 1], 3)
    for a in THIRDS
    for b in THIRDS
    for c in THIRDS
    for K in (1, 2)
]

_PINNED = [{"market": market} for market in LANDMARKS]
on_markets = sampled(_PINNED, market=strategies.markets())
on_solver_markets = sampled(
    [{"market": market} for market in LANDMARKS + FAINT_PROFILES], market=strategies.solver_markets
)
on_small_markets = exhaustive(
    "all markets of up to 3 buyers with values in {0, 2, 3}, probabilities in thirds and K ≤ 2, "
    "up to the buyers' order",
    market=SMALL_MARKETS,
)
on_sequences = sampled(prices=strategies.price_sequences())
on_small_sequences = exhaustive(
    "all 3 prices from {4, 2, 1}, with chances in thirds and K ≤ 2", prices=SMALL_SEQUENCES
)
