"""One more offer only adds, if it is made last."""

from proofs_tests.kernel import Claim, Int, Proof, Real, lemma
from proofs_tests.part2_structured_solution.choices import a_name_has_a_chance
from proofs_tests.part3_rounding.real_offers import revenue_is_the_sum, with_chances
from proofs_tests.part4_bernoulli.reach import reach_is_a_chance
from proofs_tests.statement import Market, Offers, is_market, revenue


@lemma
def last_offer_only_adds(market: Market, offers: Offers, name: Int, price: Real, K: Int) -> Proof:
    """An offer after all the others, at a price of at least 0, never lowers revenue."""
    yield Claim(
        given=[is_market(market), price >= 0],
        shows=[revenue(offers, market, K) <= revenue(offers.plus(name, price), market, K)],
    )
    yield revenue_is_the_sum(offers, market, K), a_name_has_a_chance(market, name, price)
    yield reach_is_a_chance(with_chances(offers, market), K)
