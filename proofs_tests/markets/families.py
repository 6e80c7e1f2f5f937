"""Random markets in which one kind of mistake costs more than the bound's slack.

Most are built on a crowd: many buyers who rarely buy, K of them on average. No SPM earns much more
than c(K) of its LP, so whatever an algorithm loses beside it shows. The textbook markets at the end
are tight for claims other than c(K).

Each function returns a market of about n buyers, K units and m values a buyer, as far as it can.
"""

from fractions import Fraction
from random import Random

from proofs_tests.examples.markets import tight
from proofs_tests.examples.model import Buyer, Instance
from proofs_tests.markets.parts import ONE, ZERO, crowd, indifferent, portion, tiny, with_tails

MOST_TIERS = 96  # their values double, and 2^96 is below 10^30


def tight_crowd(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns the family on which c(K) is tight. Any loss at all shows, against the optimal
    auction too."""
    return tight(max(n, K + 1), K, tiny(random))


def thin_crowd(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns a crowd with two prices. The high price sells a little less than K, so one buyer
    has to be asked the low one."""
    n = max(n, 8 * K) if K <= 2 else max(n, K + 1)
    high, demand = 1 + random.choice([tiny(random), portion(random)]), K - portion(random) / 4
    return Instance([with_tails((high, demand / n), (ONE, ONE))] * n, K)


def bare_crowd(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns a crowd with one price each. Every buyer counts, down to the last, though their
    prices differ by a tiny gap."""
    step = random.choice([ZERO, tiny(random) / 1000])
    chance = min(ONE, K * random.choice([ONE, ONE, 1 - tiny(random), 1 + tiny(random)]) / n)
    return Instance([with_tails((1 + i * step, chance)) for i in range(n)], K)


def mixer_beside_a_crowd(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns a crowd and one more buyer. One buyer mixes two prices, with any weights: a fixed
    rule for rounding it goes wrong."""
    low = random.choice([1 - tiny(random), 1 - tiny(random), 1 + tiny(random), portion(random)])
    tau = min(low, ONE) * random.choice([portion(random), tiny(random), 1 - tiny(random)])
    often = random.choice([ONE, ONE, portion(random)])
    seldom = often * random.choice([tiny(random), portion(random)])
    sold = seldom + portion(random) * (often - seldom)
    return Instance([indifferent(tau, low, often, seldom), *crowd(n, K - sold)], K)


def filler_beside_a_crowd(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns a crowd and some cheaper buyers. The stock's remainder goes to the last in line,
    who mixes with no offer."""
    left = portion(random) * random.choice([1, K])
    price = random.choice([ONE, 1 - tiny(random), portion(random)])
    fillers = crowd(random.choice([1, K, n]), left / portion(random), price)
    return Instance([*crowd(n, K - left), *fillers], K)


def ties_at_tau(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns buyers with two prices. Everyone is indifferent at τ*, or within a tiny gap of it,
    and only some may get the lower price."""
    often = min(ONE, Fraction(K, n) / portion(random))
    seldom = min(often, Fraction(K, n)) * portion(random)
    tau, gap = portion(random), random.choice([ZERO, tiny(random) / 100])
    return Instance([indifferent(tau, 1 + i * gap, often, seldom) for i in range(n)], K)


def just_enough_demand(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns a crowd with two prices. The high prices sell about K; a seller who miscounts the
    stock falls to the low ones."""
    demand = K * random.choice([ONE, 1 + tiny(random), 1 - tiny(random), 1 - portion(random) / K])
    seldom = min(1 - tiny(random), demand / n)
    often = min(ONE, seldom + random.choice([1, 2, K, n]) * portion(random) / min(n, 2 * K))
    tau = random.choice([tiny(random), portion(random)])
    return Instance([with_tails((ONE, seldom), (tau + (1 - tau) * seldom / often, often))] * n, K)


def equal_revenue(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns alike buyers with a long menu. Every price earns about the same from a lone buyer;
    only competition tells them apart."""
    ratio, steps = random.choice([(2, 3), (2, 8), (2, 19), (10, 3), (10, 7)])
    tilt = random.choice([ZERO, tiny(random, 3), -tiny(random, 3)]) / steps
    tails = [(ratio**j * (1 + j * tilt), ONE / ratio**j) for j in reversed(range(steps))]
    return Instance([with_tails(*tails)] * n, K)


def jackpot_beside_sure_sales(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns gamblers and sure buyers. Rare huge values must be noticed, and asked before the
    sure small ones take the stock."""
    rich, odds = random.choice([1, 1, max(1, n - K)]), tiny(random)
    worth = K * random.choice([ONE, 1 - tiny(random), 1 + tiny(random), ONE * 2, ONE * 100]) / rich
    usual = random.choice([ZERO, ZERO, tiny(random), portion(random)])
    gamblers = [with_tails((1 + worth / odds, odds), (usual, ONE))] * rich
    return Instance([*gamblers, *[{ONE: ONE}] * random.choice([K, max(K, n - rich)])], K)


def plenty_of_stock(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns a market with many units. Little or no competition, so each buyer's best price
    counts, wherever it lies among many."""
    size = random.choice([1, 2, 3, 5, 9, 12, 33] if n < 10 else [2, 3, 5])
    best, odds = random.randrange(size), random.choice([ONE, portion(random), tiny(random)])
    above = [(ONE * (j + 2), odds / (4 * j + 8)) for j in reversed(range(best))]
    below = [(odds / (4 * j + 8), odds + (1 - odds) * j / size) for j in range(1, size - best)]
    buyers = [with_tails(*above, (ONE, odds), *below)] * random.choice([1, min(n, K), n])
    return Instance(buyers, random.choice([K, len(buyers), len(buyers) + 1]) if n < 10 else K)


def bumpy_revenue_curve(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns alike buyers who are not regular. What a price earns rises and falls more than
    once, so only ironing finds the best ones."""
    chances = [min(ONE, Fraction(K, n) * random.choice([1, 1, 2]))]
    prices = [ONE]
    for _ in range(random.randint(2, 5)):
        chances.append(chances[-1] / random.choice([2, 10, 10]))
        prices.append(prices[-1] * random.choice([1 + tiny(random, 2), ONE * 2, ONE * 20]))
    return Instance([with_tails(*zip(prices[::-1], chances[::-1], strict=True))] * n, K)


def price_tiers(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns several crowds. Each tier earns as much as the next at its own price, so no single
    price or order will do."""
    ratio, tiers = random.choice([2, 4, 10]), random.randint(2, 6)
    width = max(1, n // tiers)
    buyers = [crowd(width, ONE * K / ratio**j, ONE * ratio**j) for j in range(tiers)]
    return Instance([buyer for tier in buyers for buyer in tier], K)


def skewed(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns a few kinds of buyer with no structure, and values and chances across magnitudes."""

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


def common_law(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns alike buyers with a regular distribution: uniform, geometric or Pareto."""
    ratio, power = random.choice([ONE / 2, ONE * 9 / 10]), random.choice([1, 2, 3])
    laws = [
        [(Fraction(j + 1), 1 - Fraction(j, m)) for j in range(m)],
        [(Fraction(j + 1), ratio**j) for j in range(m)],
        [(Fraction(j + 1), ONE / (j + 1) ** power) for j in range(m)],
    ]
    return Instance([with_tails(*reversed(random.choice(laws)))] * n, K)


def spike_over_a_floor(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns alike buyers whose rare top value earns as much as the sure one. One price gets
    only one."""
    odds = tiny(random)
    floor = min(ONE, Fraction(K, n) * random.choice([ONE, ONE, 1 / portion(random), Fraction(n)]))
    worth = K * random.choice([ONE, portion(random), 1 / portion(random)]) / n
    return Instance([with_tails((1 + worth / (odds * floor), odds * floor), (ONE, floor))] * n, K)


def many_tiers(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns ever rarer and dearer buyers. Each buyer earns as much as the next at its own
    price, so few prices get next to nothing."""
    tiers = range(1, min(n, MOST_TIERS) + 1)
    return Instance([crowd(1, ONE / 2**j, ONE * 2**j)[0] for j in tiers], K)


TEXTBOOK = [common_law, spike_over_a_floor, many_tiers]
