"""One more offer only adds, if it is made last, or at its place among falling prices."""

from proofs_tests.algebra import multiply
from proofs_tests.constructions.rounding import redrawn
from proofs_tests.constructions.variables import (
    Variables,
    are_chances,
    earned,
    falls_to,
    reach,
    sold,
)
from proofs_tests.kernel import Claim, Int, Proof, Real, all_of, lemma
from proofs_tests.part2_structured_solution.choices import a_name_has_a_chance
from proofs_tests.part3_rounding.names import an_absent_name, named, stands_as
from proofs_tests.part3_rounding.real_offers import revenue_is_the_sum, with_chances
from proofs_tests.part4_bernoulli.bernoulli import one_more_variable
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


@lemma
def offer_in_its_place_only_adds(
    s: Variables, name: Int, z: Real, u: Real, q: Real, least: Real, K: Int
) -> Proof:
    """Among falling prices, an offer sells no fewer units, and displaces only cheaper sales."""
    made, skipped = redrawn(s, name, z, q), redrawn(s, name, z, 0)
    extra = sold(made, K) - sold(skipped, K)
    yield Claim(
        given=[
            all_of(are_chances(s), falls_to(s, least), q >= 0),
            all_of(named(s, name) <= 1, stands_as(s, name, z, u)),
        ],
        shows=[extra >= 0, earned(made, K) - earned(skipped, K) >= least * extra],
        induction=s,
    )
    for chance in q, 0:
        yield an_absent_name(s.rest, name, z, chance)
        yield one_more_variable(redrawn(s.rest, name, z, chance), s.u, K)
    yield multiply(least <= z, q * reach(redrawn(s.rest, name, z, q), K))
    for k, weight in (K - 1, s.u), (K, 1 - s.u):
        yield multiply(offer_in_its_place_only_adds(s.rest, name, z, u, q, s.z, k), weight)
    yield reach_is_a_chance(s.rest, K), multiply(least <= s.z, extra)
    yield multiply(
        sold(redrawn(s.rest, name, z, q), K) == sold(redrawn(s.rest, name, z, 0), K), least
    )
