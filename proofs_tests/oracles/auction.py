"""The optimal auction's revenue, by going through every profile of values."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from proofs_tests.examples.model import Buyer, Profile, profiles, remembered, support, with_bid
from proofs_tests.oracles.highs import Form, maximiser
from proofs_tests.oracles.revenue_curve import ironed_virtual_values

# HiGHS takes a gain below its tolerance for none, and the rarest profiles' gains are that small.
# At a million times, it sometimes fails to solve.
REVENUE_SCALE = 1000


Outcomes = dict[tuple[int, Profile], tuple[Fraction, Fraction]]  # a chance to win, and a payment


def optimal_auction_by_highs(buyers: Sequence[Buyer], K: int) -> float:
    """Returns the best mechanism's revenue, by an LP."""
    return best_mechanism_by_highs(buyers, K)[0]


@remembered
def best_mechanism_by_highs(buyers: Sequence[Buyer], K: int) -> tuple[float, Outcomes]:
    """Returns the best mechanism's revenue, and each buyer's outcome in each profile, by an LP.

    It knows nothing of virtual values. Payments are counted in units of the buyer's bid, so that
    a rare huge value is not lost in HiGHS's absolute tolerances.
    """

    def unit(bid: Fraction) -> Fraction:
        return bid or Fraction(1)

    revenue = {}
    constraints: list[tuple[Form, int]] = []
    for bids, chance in profiles(buyers):
        constraints.append(({("win", i, bids): 1 for i in range(len(buyers))}, K))
        for i, value in enumerate(bids):
            revenue["pay", i, bids] = REVENUE_SCALE * chance * unit(value)
            minus_utility = {("win", i, bids): -value, ("pay", i, bids): unit(value)}
            constraints += [({("win", i, bids): 1}, 1), (minus_utility, 0)]
            for lie in support(buyers[i]):
                if lie != value:
                    told = with_bid(bids, i, lie)
                    lying = {("win", i, told): value, ("pay", i, told): -unit(lie)}
                    constraints.append((lying | minus_utility, 0))
    most, at = maximiser(revenue, constraints, free=revenue)
    outcomes = {
        (i, bids): (Fraction(at["win", i, bids]), Fraction(at["pay", i, bids]) * unit(bids[i]))
        for _, i, bids in revenue
    }
    return most / REVENUE_SCALE, outcomes


def myersons_auction(buyers: Sequence[Buyer], K: int) -> Outcomes:
    """Returns the outcomes when the K largest positive virtual values win.

    Each winner pays its lowest winning bid.
    """
    virtual = list(map(ironed_virtual_values, buyers))

    def wins(i: int, bids: Profile) -> bool:
        ranked = sorted(range(len(bids)), key=lambda j: -virtual[j][bids[j]])
        return virtual[i][bids[i]] > 0 and i in ranked[:K]

    def outcome(i: int, bids: Profile) -> tuple[Fraction, Fraction]:
        if not wins(i, bids):
            return Fraction(0), Fraction(0)
        return Fraction(1), min(v for v in support(buyers[i]) if wins(i, with_bid(bids, i, v)))

    return {(i, bids): outcome(i, bids) for bids, _ in profiles(buyers) for i in range(len(bids))}


@remembered
def optimal_auction(
    buyers: Sequence[Buyer],
    K: int,
    virtual_values: Callable[[Buyer], dict[Fraction, Fraction]] = ironed_virtual_values,
) -> Fraction:
    """Returns the mean sum of the K largest positive virtual values, over every profile."""
    virtual = [virtual_values(buyer) for buyer in buyers]
    revenue = Fraction(0)
    for values, chance in profiles(buyers):
        ranked = sorted((virtual[i][value] for i, value in enumerate(values)), reverse=True)
        revenue += chance * sum(ranked[:K])
    return revenue
