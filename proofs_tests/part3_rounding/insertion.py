"""`by_price` sorts by insertion. It keeps the sums, and earns no less than the given order."""

from proofs_tests.algebra import multiply
from proofs_tests.constructions.variables import (
    Variables,
    are_chances,
    at_least,
    by_price,
    demand,
    earned,
    falls_to,
    last,
    mean_z,
    placed,
    reach,
)
from proofs_tests.kernel import Claim, Int, Proof, Real, implies, lemma, unfold
from proofs_tests.part3_rounding.sorting import exchange


@lemma
def placing_keeps_sums(s: Variables, name: Int, z: Real, u: Real, K: Int) -> Proof:
    """A variable adds the same to the sums and to the last f, wherever it is placed."""
    inside, at_the_end = placed(s, name, z, u), s.plus(name, z, u)
    yield Claim(
        given=[],
        shows=[
            reach(inside, K) == reach(at_the_end, K),
            *(f(inside) == f(at_the_end) for f in (are_chances, demand, mean_z)),
        ],
        induction=s,
    )
    yield unfold(reach(s, K - 1), reach(s, K), are_chances(s), demand(s), mean_z(s))
    for k in K - 1, K:
        yield multiply(placing_keeps_sums(s.rest, name, z, u, k), s.u)


@lemma
def placing_keeps_the_order(s: Variables, name: Int, z: Real, u: Real, least: Real) -> Proof:
    """Falling prices still fall."""
    yield Claim(
        given=[falls_to(s, least), z >= least],
        shows=[falls_to(placed(s, name, z, u), least)],
        induction=s,
    )
    yield unfold(falls_to(s, z)), placing_keeps_the_order(s.rest, name, z, u, s.z)


@lemma
def placing_only_adds(s: Variables, name: Int, z: Real, u: Real, K: Int) -> Proof:
    """Each exchange on the way from the end earns no less."""
    yield Claim(
        given=[are_chances(s), u >= 0],
        shows=[earned(s.plus(name, z, u), K) <= earned(placed(s, name, z, u), K)],
        induction=s,
    )
    yield unfold(earned(s, K), reach(s, K)), placing_only_adds(s.rest, name, z, u, K)
    yield multiply(placing_keeps_sums(s.rest, name, z, u, K), s.z * s.u)
    yield exchange(s.rest, z, u, s.z, s.u, K)


@lemma
def sorting_keeps_sums(s: Variables, least: Real, K: Int) -> Proof:
    """The result has falling prices, and the same sums and last f."""
    result = by_price(s)
    yield Claim(
        given=[],
        shows=[
            reach(result, K) == reach(s, K),
            *(f(result) == f(s) for f in (are_chances, demand, mean_z)),
            implies(at_least(s, least), falls_to(result, least)),
        ],
        induction=s,
    )
    yield sorting_keeps_sums(s.rest, least, K - 1), sorting_keeps_sums(s.rest, least, K)
    yield placing_keeps_sums(by_price(s.rest), *last(s), K)
    yield placing_keeps_the_order(by_price(s.rest), *last(s), least)


@lemma
def sorting_only_adds(s: Variables, K: Int) -> Proof:
    """Sorting by price earns no less."""
    yield Claim(given=[are_chances(s)], shows=[earned(s, K) <= earned(by_price(s), K)], induction=s)
    yield sorting_only_adds(s.rest, K), sorting_keeps_sums(s.rest, 0, K)
    yield placing_only_adds(by_price(s.rest), *last(s), K)
