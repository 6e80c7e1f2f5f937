"""What posted prices earn, and the best that they can, by brute force."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import permutations, product

from proofs_tests.examples.model import Buyer, Offers, profiles, q, remembered, support
from proofs_tests.oracles.revenue import revenue_of_pairs


def revenue_by_profiles(buyers: Sequence[Buyer], K: int, offers: Offers) -> Fraction:
    """Returns the revenue, by running the offers on every profile of values."""
    return _on_every_profile(buyers, K, tuple(map(tuple, offers)))


@remembered
def _on_every_profile(buyers: Sequence[Buyer], K: int, offers: Offers) -> Fraction:
    chances: dict[tuple[int, ...], Fraction] = defaultdict(Fraction)  # of each set of sales
    for values, chance in profiles(buyers):
        accepted = [at for at, (buyer, price) in enumerate(offers) if values[buyer] >= price]
        chances[tuple(accepted[:K])] += chance
    return sum((p * offers[at][1] for sales, p in chances.items() for at in sales), Fraction(0))


def best_spm(buyers: Sequence[Buyer], K: int) -> Fraction:
    """Returns the most that any order and prices earn. Skipping a buyer never earns more."""
    menus = [tuple((v, q(buyer, v)) for v in support(buyer)) for buyer in buyers]
    return max(
        revenue_of_pairs(offers, K)
        for order in set(permutations(menus))
        for offers in product(*order)
    )


@remembered
def best_adaptive_spm(buyers: Sequence[Buyer], K: int) -> Fraction:
    """Returns the most revenue if each offer may depend on who is left and on how many units."""

    @cache
    def best(waiting: frozenset[int], left: int) -> Fraction:
        if not waiting or left == 0:
            return Fraction(0)
        return max(
            (chance := q(buyers[i], v)) * (v + best(waiting - {i}, left - 1))
            + (1 - chance) * best(waiting - {i}, left)
            if v is not None
            else best(waiting - {i}, left)
            for i in waiting
            for v in [*support(buyers[i]), None]
        )

    return best(frozenset(range(len(buyers))), K)
