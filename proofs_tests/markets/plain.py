"""Small random markets in Fractions, which are hard only for the numbers that they hold."""

from fractions import Fraction
from random import Random

from proofs_tests.examples.model import Buyer, Instance

CROWD = 300  # buyers; past a count in eight bits
PLACES = 25  # of a decimal that no float holds
TINY_GAP = Fraction(1, 10**PLACES)


def small_market(random: Random) -> Instance:
    """Returns 2 to 5 buyers with up to 3 values from 1 to 20 each, and fewer units than buyers."""
    buyers = []
    for _ in range(random.randint(2, 5)):
        weights = {Fraction(random.randint(1, 20)): random.randint(1, 9) for _ in range(3)}
        buyers.append({v: Fraction(w, sum(weights.values())) for v, w in weights.items()})
    return Instance(buyers, random.randint(1, len(buyers) - 1))


def extreme_buyers(random: Random, n: int) -> list[Buyer]:
    """Returns n buyers with values from 1e-9 to 1e12, and chances down to 1e-12."""
    buyers = []
    for _ in range(n):
        values = sorted(Fraction(10 ** random.uniform(-9, 12)) for _ in range(3))
        rare = [Fraction(random.randint(1, 4), 10 ** random.randint(1, 12)) for _ in range(2)]
        chances = [1 - rare[0] - rare[1], *rare]
        if random.random() < 0.3:
            random.shuffle(chances)
        buyers.append(dict(zip(values, chances, strict=True)))
    return buyers


def market_for_a_file(random: Random, is_a_crowd: bool, has_rare_values: bool) -> Instance:
    """Returns a market whose values are whole, in cents or long, huge or tiny, and at times too
    close for floats. Rare values make long fractions."""
    n = CROWD if is_a_crowd else random.choice([1, 2, 3, 4, 6, 9, 24])
    scale = random.choice([1, 100, 10**11])
    most = random.choice([60 * scale, 60 * scale, 10**12 if scale < 1000 else 10**6])
    grid = [Fraction(random.randint(0, most), scale) for _ in range(random.choice([4, 30]))]
    grid += [value + TINY_GAP for value in grid if value] * (random.random() < 0.25)
    total = random.choice([10 ** random.randint(2, 13), random.randint(100, 10**13)])
    tallies = []
    for _ in range(n):
        own = {value: random.choice([1, 1, 2, 3, 7]) for value in random.choices(grid, k=5)}
        own = dict(list(own.items())[: random.randint(1, 5)])
        if has_rare_values:
            own[random.choice(list(own))] += total - sum(own.values())
        tallies.append(own)
    if is_a_crowd:  # one of whom has as many values
        tallies[random.randrange(n)] = {grid[0] + Fraction(j, scale): 1 for j in range(n)}
    buyers = [{v: Fraction(k, sum(own.values())) for v, k in own.items()} for own in tallies]
    return Instance(buyers, random.choice([1, 2, 3, *[n // 2 + 1, 3 * n] * (not is_a_crowd)]))
