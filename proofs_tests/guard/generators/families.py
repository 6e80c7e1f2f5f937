"""Random markets in which one kind of mistake costs more than the bound's slack.

Most are built on a crowd: many buyers who rarely buy, K of them on average. No SPM earns much more
than c(K) of its LP, so whatever an algorithm loses beside it shows.
"""

from fractions import Fraction
from random import Random

from proofs_tests.examples.markets import tight
from proofs_tests.examples.model import Buyer, Instance
from proofs_tests.guard.parts import ONE, ZERO, crowd, portion, tiny, torn, with_tails


def tight_crowd(random: Random, n: int, K: int, m: int) -> Instance:
    """Any loss at all shows, against the optimal auction too."""
    return tight(max(n, K + 1), K, tiny(random))


def thin_crowd(random: Random, n: int, K: int, m: int) -> Instance:
    """The high price sells a little less than K, so one buyer has to be asked the low one."""
    n = max(n, 8 * K) if K <= 2 else max(n, K + 1)
    high, demand = 1 + random.choice([tiny(random), portion(random)]), K - portion(random) / 4
    return Instance([with_tails((high, demand / n), (ONE, ONE))] * n, K)


def bare_crowd(random: Random, n: int, K: int, m: int) -> Instance:
    """Every buyer counts, down to the last, though their prices differ by a hair."""
    step = random.choice([ZERO, tiny(random) / 1000])
    chance = min(ONE, K * random.choice([ONE, ONE, 1 - tiny(random), 1 + tiny(random)]) / n)
    return Instance([with_tails((1 + i * step, chance)) for i in range(n)], K)


def mixer_beside_a_crowd(random: Random, n: int, K: int, m: int) -> Instance:
    """One buyer mixes two prices, with any weights: a fixed rule for rounding it goes wrong."""
    low = random.choice([1 - tiny(random), 1 - tiny(random), 1 + tiny(random), portion(random)])
    tau = min(low, ONE) * random.choice([portion(random), tiny(random), 1 - tiny(random)])
    often = random.choice([ONE, ONE, portion(random)])
    seldom = often * random.choice([tiny(random), portion(random)])
    sold = seldom + portion(random) * (often - seldom)
    return Instance([torn(tau, low, often, seldom), *crowd(n, K - sold)], K)


def filler_beside_a_crowd(random: Random, n: int, K: int, m: int) -> Instance:
    """The stock's remainder goes to the last in line, who mixes with no offer."""
    left = portion(random) * random.choice([1, K])
    price = random.choice([ONE, 1 - tiny(random), portion(random)])
    fillers = crowd(random.choice([1, K, n]), left / portion(random), price)
    return Instance([*crowd(n, K - left), *fillers], K)


def ties_at_tau(random: Random, n: int, K: int, m: int) -> Instance:
    """Everyone is torn at τ*, or within a hair of it, and only some may get the lower price."""
    often = min(ONE, Fraction(K, n) / portion(random))
    seldom = min(often, Fraction(K, n)) * portion(random)
    tau, hair = portion(random), random.choice([ZERO, tiny(random) / 100])
    return Instance([torn(tau, 1 + i * hair, often, seldom) for i in range(n)], K)


def just_enough_demand(random: Random, n: int, K: int, m: int) -> Instance:
    """The high prices sell about K; a seller who miscounts the stock falls to the low ones."""
    demand = K * random.choice([ONE, 1 + tiny(random), 1 - tiny(random), 1 - portion(random) / K])
    seldom = min(1 - tiny(random), demand / n)
    often = min(ONE, seldom + random.choice([1, 2, K, n]) * portion(random) / min(n, 2 * K))
    tau = random.choice([tiny(random), portion(random)])
    return Instance([with_tails((ONE, seldom), (tau + (1 - tau) * seldom / often, often))] * n, K)


def equal_revenue(random: Random, n: int, K: int, m: int) -> Instance:
    """Every price earns about the same from a lone buyer; only competition tells them apart."""
    ratio, steps = random.choice([(2, 3), (2, 8), (2, 19), (10, 3), (10, 7)])
    tilt = random.choice([ZERO, tiny(random, 3), -tiny(random, 3)]) / steps
    tails = [(ratio**j * (1 + j * tilt), ONE / ratio**j) for j in reversed(range(steps))]
    return Instance([with_tails(*tails)] * n, K)


def jackpot_beside_sure_sales(random: Random, n: int, K: int, m: int) -> Instance:
    """Rare huge values must be noticed, and asked before the sure small ones take the stock."""
    rich, odds = random.choice([1, 1, max(1, n - K)]), tiny(random)
    worth = K * random.choice([ONE, 1 - tiny(random), 1 + tiny(random), ONE * 2, ONE * 100]) / rich
    usual = random.choice([ZERO, ZERO, tiny(random), portion(random)])
    gamblers = [with_tails((1 + worth / odds, odds), (usual, ONE))] * rich
    return Instance([*gamblers, *[{ONE: ONE}] * random.choice([K, max(K, n - rich)])], K)


def plenty_of_stock(random: Random, n: int, K: int, m: int) -> Instance:
    """Little or no competition, so each buyer's best price counts, wherever it lies among many."""
    size = random.choice([1, 2, 3, 5, 9, 12, 33] if n < 10 else [2, 3, 5])
    best, odds = random.randrange(size), random.choice([ONE, portion(random), tiny(random)])
    above = [(ONE * (j + 2), odds / (4 * j + 8)) for j in reversed(range(best))]
    below = [(odds / (4 * j + 8), odds + (1 - odds) * j / size) for j in range(1, size - best)]
    buyers = [with_tails(*above, (ONE, odds), *below)] * random.choice([1, min(n, K), n])
    return Instance(buyers, random.choice([K, len(buyers), len(buyers) + 1]) if n < 10 else K)


def bumpy_revenue_curve(random: Random, n: int, K: int, m: int) -> Instance:
    """What a price earns rises and falls more than once, so only ironing finds the best ones."""
    chances = [min(ONE, Fraction(K, n) * random.choice([1, 1, 2]))]
    prices = [ONE]
    for _ in range(random.randint(2, 5)):
        chances.append(chances[-1] / random.choice([2, 10, 10]))
        prices.append(prices[-1] * random.choice([1 + tiny(random, 2), ONE * 2, ONE * 20]))
    return Instance([with_tails(*zip(prices[::-1], chances[::-1], strict=True))] * n, K)


def price_tiers(random: Random, n: int, K: int, m: int) -> Instance:
    """Each tier earns as much as the next at its own price, so no single price or order will do."""
    ratio, tiers = random.choice([2, 4, 10]), random.randint(2, 6)
    width = max(1, n // tiers)
    buyers = [crowd(width, ONE * K / ratio**j, ONE * ratio**j) for j in range(tiers)]
    return Instance([buyer for tier in buyers for buyer in tier], K)


def skewed(random: Random, n: int, K: int, m: int) -> Instance:
    """No design at all: a few kinds of buyer, with values and chances across magnitudes."""

    def anyone() -> Buyer:
        values = {Fraction(int(2 ** random.uniform(-1, 7))) for _ in range(random.randint(1, 4))}
        weights = {value: int(2 ** random.uniform(0, 7)) for value in sorted(values)}
        return {value: Fraction(w, sum(weights.values())) for value, w in weights.items()}

    kinds = [anyone() for _ in range(min(n, 5))]
    return Instance([kinds[i % len(kinds)] for i in range(n)], K)


FAMILIES = [
    tight_crowd,
    thin_crowd,
    bare_crowd,
    mixer_beside_a_crowd,
    filler_beside_a_crowd,
    ties_at_tau,
    just_enough_demand,
    equal_revenue,
    jackpot_beside_sure_sales,
    plenty_of_stock,
    bumpy_revenue_curve,
    price_tiers,
    skewed,
]
