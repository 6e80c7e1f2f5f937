"""No truthful auction earns more than L(τ). That is the first link of the step's chain.

The lemmas need no profiles of bids: each buyer's rule, averaged over the others, is enough.
"""

from proofs_tests.algebra import multiply
from proofs_tests.constructions.optimum import best_tau, gain, most_gain, optimum, surplus
from proofs_tests.kernel import Claim, Int, Proof, Real, lemma, unfold
from proofs_tests.part1_upper_bound.threshold import higher_values_win_more
from proofs_tests.part2_structured_solution.choices import best_has_most_gain, chance_of_a_choice
from proofs_tests.part2_structured_solution.lagrangian import lagrangian_meets_the_lp
from proofs_tests.statement import (
    Auction,
    Buyer,
    Market,
    Rule,
    all_truthful,
    auction_revenue,
    auction_sales,
    is_market,
    is_truthful,
    objective,
    pays,
    rises,
    total,
    wins,
)


@lemma
def gain_above_the_lowest(buyer: Buyer, rule: Rule, tau: Real) -> Proof:
    """Charged τ a win, a rule gains at most what giving every value the lowest one's outcome does,
    plus the best gain on the wins that this leaves."""
    x, y, above, most = rule.win, rule.pay, rule.rest, most_gain(buyer, tau)
    yield Claim(
        given=[~buyer.empty, ~rule.empty, rises(buyer), is_truthful(buyer, rule)],
        shows=[
            pays(buyer, rule) - tau * wins(buyer, rule)
            <= total(buyer) * (y - tau * x) + (1 - x) * most
        ],
        induction=buyer,
    )
    higher, extra_wins = buyer.rest, above.win - x
    yield unfold(total(higher), pays(higher, above), wins(higher, above), gain(higher, tau))
    yield gain_above_the_lowest(higher, above, tau), higher_values_win_more(buyer, rule)
    yield (
        chance_of_a_choice(higher),
        best_has_most_gain(higher, tau),
        best_has_most_gain(buyer, tau),
    )
    yield multiply(above.pay - y <= higher.value * extra_wins, total(higher))
    yield multiply(gain(higher, tau) <= most_gain(higher, tau), extra_wins)
    yield multiply(most_gain(higher, tau) <= most, x <= 1)


@lemma
def gain_of_a_rule(buyer: Buyer, rule: Rule, tau: Real) -> Proof:
    """Charged τ a win, a truthful rule gains no more than the best price."""
    yield Claim(
        given=[rises(buyer), is_truthful(buyer, rule)],
        shows=[pays(buyer, rule) - tau * wins(buyer, rule) <= most_gain(buyer, tau)],
    )
    yield unfold(is_truthful(buyer, rule), gain(buyer, tau))
    yield unfold(pays(buyer, rule), wins(buyer, rule))
    yield gain_above_the_lowest(buyer, rule, tau)
    yield chance_of_a_choice(buyer), best_has_most_gain(buyer, tau)
    yield multiply(rule.pay <= buyer.value * rule.win, total(buyer))
    yield multiply(gain(buyer, tau) <= most_gain(buyer, tau), rule.win)


@lemma
def gain_of_an_auction(market: Market, auction: Auction, tau: Real) -> Proof:
    """The same, summed over the buyers."""
    gained = auction_revenue(market, auction) - tau * auction_sales(market, auction)
    yield Claim(
        given=[is_market(market), all_truthful(market, auction)],
        shows=[gained <= surplus(market, tau)],
        induction=market,
    )
    yield gain_of_a_rule(market.buyer, auction.rule, tau)
    yield gain_of_an_auction(market.rest, auction.rest, tau)


@lemma
def lp_bounds_auctions(market: Market, K: Int, auction: Auction) -> Proof:
    """A truthful, voluntary auction that sells at most K units earns at most the LP's value."""
    sells = auction_sales(market, auction)
    yield Claim(
        given=[is_market(market), K >= 1, all_truthful(market, auction), sells <= K],
        shows=[auction_revenue(market, auction) <= objective(optimum(market, K))],
    )
    tau = best_tau(market, K)
    yield gain_of_an_auction(market, auction, tau), lagrangian_meets_the_lp(market, K)
    yield multiply(tau, sells <= K)
