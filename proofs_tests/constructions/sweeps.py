"""`improve` as the lemmas see it. Offers are variables, and a chance of 0 is no offer."""

from typing import Any

from proofs_tests.algebra import ratio
from proofs_tests.constructions.optimum import best
from proofs_tests.constructions.rounding import posted
from proofs_tests.constructions.variables import Variables, behind, by_price, reach
from proofs_tests.kernel import Int, List, Real, definition, when
from proofs_tests.statement import Market, Offers, buyer_named, revenue, total


@definition
def cost_of_a_sale(later: Variables, s: Variables, K: Int) -> Real:
    """What the later offers lose on average, if one more unit is sold between s and them."""
    before = behind(later.rest, s)
    own = later.z * later.u * (reach(before, K) - reach(before, K - 1))
    return when(later.empty, 0, cost_of_a_sale(later.rest, s, K) + own)


def best_offer(later: Any, s: Any, name: Any, market: Any, K: Any) -> tuple[Any, Any, Any]:
    """The name, price and chance for a buyer who stands between s and the later offers."""
    tau = ratio(cost_of_a_sale(later, s, K), reach(s, K))
    choice = best(buyer_named(market, name), tau)
    return name, when(choice.empty, 0, choice.value), total(choice)


@definition
def swept(s: Variables, later: Variables, market: Market, K: Int) -> Variables:
    """s and then the later offers, once each buyer of s, from the last, has its best price."""
    own = Variables.EMPTY.plus(*best_offer(later, s.rest, s.name, market, K))
    return when(s.empty, later, swept(s.rest, behind(later, own), market, K))


def after_a_sweep(s: Any, market: Any, K: Any) -> Any:
    """The offers that one sweep makes of s, highest price first."""
    return posted(by_price(swept(s, Variables.EMPTY, market, K)))


class Proposals(List):
    """Any offers that a search comes up with, such as after a swap. The last is in front."""

    offers: Offers


@definition
def best_so_far(proposals: Proposals, start: Offers, market: Market, K: Int) -> Offers:
    """A proposal is taken only if it earns more than all before it."""
    held = best_so_far(proposals.rest, start, market, K)
    is_better = revenue(proposals.offers, market, K) > revenue(held, market, K)
    return when(proposals.empty, start, when(is_better, proposals.offers, held))
