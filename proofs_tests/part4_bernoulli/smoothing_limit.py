"""Chebyshev's sum inequality levels all prices in one step."""

from proofs_tests.algebra import multiply
from proofs_tests.constructions.variables import (
    Variables,
    are_chances,
    demand,
    earned,
    falls_to,
    mean_z,
    mean_z_prime,
    reach,
    sold,
)
from proofs_tests.kernel import Claim, Int, Proof, Real, all_of, definition, lemma, unfold, when
from proofs_tests.part4_bernoulli.reach import (
    reach_ignores_prices,
    reach_never_rises,
    same_chances,
    z_prime_by_reach,
)


@definition
def levelled(s: Variables, price: Real) -> Variables:
    """With this price in place of every z."""
    return when(s.empty, Variables.EMPTY, levelled(s.rest, price).plus(s.name, price, s.u))


@lemma
def deviations_agree(s: Variables, K: Int, f: Real, z: Real) -> Proof:
    """Σ u(i)·(f(i) − f)·(z(i) − z) ≥ 0, if f and z lie below all the others."""
    yield Claim(
        given=[are_chances(s), falls_to(s, z), f <= reach(s, K)],
        shows=[earned(s, K) - z * sold(s, K) - f * mean_z(s) + f * z * demand(s) >= 0],
        induction=s,
    )
    yield unfold(falls_to(s.rest, s.z), falls_to(s.rest, z)), reach_never_rises(s, K)
    yield deviations_agree(s.rest, K, f, z), multiply(s.u, f <= reach(s.rest, K), z <= s.z)


@lemma
def chebyshev(s: Variables, K: Int, least: Real) -> Proof:
    """Σu · Σfzu ≥ Σfu · Σzu, since f and z both fall."""
    yield Claim(
        given=[are_chances(s), falls_to(s, least)],
        shows=[demand(s) * earned(s, K) >= sold(s, K) * mean_z(s)],
        induction=s,
    )
    yield chebyshev(s.rest, K, s.z)
    yield multiply(deviations_agree(s.rest, K, reach(s.rest, K), s.z), s.u)


@lemma
def level_prices_factor_out(s: Variables, price: Real, K: Int) -> Proof:
    """With one price, E[Z] is that price times Σ u, and E[Z′] that price times Σ f·u."""
    level = levelled(s, price)
    yield Claim(
        given=[],
        shows=[
            all_of(same_chances(level, s), mean_z(level) == price * demand(s)),
            earned(level, K) == price * sold(s, K),
        ],
        induction=s,
    )
    yield level_prices_factor_out(s.rest, price, K)
    yield multiply(reach_ignores_prices(levelled(s.rest, price), s.rest, K), price * s.u)


@lemma
def levelling_all_at_once(s: Variables, K: Int) -> Proof:
    """The u-weighted mean in place of all the prices keeps E[Z], and does not raise E[Z′]."""
    mean = mean_z(s) / demand(s)
    level = levelled(s, mean)
    yield Claim(
        given=[are_chances(s), falls_to(s, 0), demand(s) > 0],
        shows=[mean_z(level) == mean_z(s), mean_z_prime(level, K) <= mean_z_prime(s, K)],
    )
    yield chebyshev(s, K, 0), level_prices_factor_out(s, mean, K)
    yield z_prime_by_reach(s, K), z_prime_by_reach(level, K)
    yield multiply(mean * demand(s) == mean_z(s), sold(s, K))
    yield multiply(mean * sold(s, K) <= earned(s, K), demand(s))
