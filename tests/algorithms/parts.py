"""The theorem's algorithm in plain Python, in parts that a wrong one can replace."""

from fractions import Fraction
from itertools import accumulate, pairwise


def tail(buyer, price):
    return sum(p for value, p in buyer.items() if value >= price)


def tails(buyer):
    """The tail at each of the buyer's values, from the highest down."""
    return dict(falling_tails(buyer))


def falling_tails(buyer):
    """The same as pairs, since hashing a Fraction is slow."""
    pairs = sorted(buyer.items(), key=lambda pair: pair[0], reverse=True)
    return zip((value for value, _ in pairs), accumulate(p for _, p in pairs), strict=True)


def steps(buyer, tail=None):
    """Ever lower prices along the buyer's hull, as (revenue per extra sale, extra sales, price)."""
    hull = [(float("inf"), 0, None)]
    for price, true_chance in falling_tails(buyer):
        chance = tail(buyer, price) if tail else true_chance
        while True:
            slope, reached, last = hull[-1]
            gain = price * chance - (last or 0) * reached
            if gain <= 0 or chance <= reached:
                break
            if gain / (chance - reached) < slope:
                hull.append((gain / (chance - reached), chance, price))
                break
            hull.pop()
    return [(b[0], b[1] - a[1], b[2]) for a, b in pairwise(hull)]


def falling(things, key):
    """A stable sort. Floats settle most comparisons, far quicker than Fractions do."""
    return sorted(things, key=lambda thing: (float(own := key(thing)), own), reverse=True)


def solve(buyers, units, steps=steps):
    """The LP by greedy filling: prices, and the mixer as (buyer, its lower price, weight)."""
    queue = [(*step, i) for i, buyer in enumerate(buyers) for step in steps(buyer)]
    prices, room = {}, Fraction(units)
    for _, sales, price, i in falling(queue, key=lambda step: step[0]):
        if sales > room:
            return prices, (i, price, room / sales) if room else None
        prices[i], room = price, room - sales
    return prices, None


def candidates(buyers, units, steps=steps):
    """The prices with the mixer at its higher price, and at its lower."""
    prices, mixer = solve(buyers, units, steps)
    return [prices, {**prices, mixer[0]: mixer[1]} if mixer else prices]


def highest_first(prices):
    return falling(sorted(prices.items()), key=lambda offer: offer[1])


def revenue(buyers, units, offers):
    ahead = [0] * (min(units, len(offers)) + 1)
    for i, price in reversed(offers):
        chance = tail(buyers[i], price)
        for left in range(len(ahead) - 1, 0, -1):
            ahead[left] += chance * (price + ahead[left - 1] - ahead[left])
    return ahead[-1]


def better(buyers, units, choices, order=highest_first):
    rough = [{value: float(p) for value, p in buyer.items()} for buyer in buyers]
    return max(map(order, choices), key=lambda offers: revenue(rough, units, offers))


def repaired(buyers, units):
    return better(buyers, units, candidates(buyers, units))


def prices_at(buyers, tau, ties=max):
    """Each buyer's best price at τ; `ties` picks among equals, and infinity is no offer."""
    prices = {}
    for i, buyer in enumerate(buyers):
        gains = {v: (v - tau) * sales for v, sales in tails(buyer).items() if buyer[v]}
        gains[float("inf")] = 0
        most = max(gains.values())
        prices[i] = ties(price for price, gain in gains.items() if gain == most)
    return {i: price for i, price in prices.items() if price != float("inf")}


def best_tau(buyers, units):
    room = units
    for slope, sales, _ in sorted((s for b in buyers for s in steps(b)), reverse=True):
        room -= sales
        if room < 0:
            return slope
    return 0


def demand(buyers, prices):
    return sum(tail(buyers[i], price) for i, price in prices.items())
