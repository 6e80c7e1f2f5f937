"""E[min(Z, K)] is 1-Lipschitz in each u, so rounding them to a fine grid hardly changes it."""

from proofs_tests.algebra import between, multiply, ratio, ratio_undoes
from proofs_tests.constructions.variables import Variables, are_chances, behind, reach, size, sold
from proofs_tests.kernel import Claim, Int, Proof, Real, definition, floor, lemma, unfold, when
from proofs_tests.part4_bernoulli.bernoulli import (
    any_variable_may_come_last,
    capped_mean_by_reach,
    mean_count,
    one_more_variable,
)
from proofs_tests.part4_bernoulli.reach import reach_is_a_chance


@definition
def pieces_of(u: Real, h: Real) -> Int:
    """How many whole pieces of size h fit in u."""
    return floor(ratio(u, h))


@definition
def on_grid(s: Variables, h: Real) -> Variables:
    """With each u rounded down to a multiple of h."""
    own = s.name, s.z, pieces_of(s.u, h) * h
    return when(s.empty, Variables.EMPTY, on_grid(s.rest, h).plus(*own))


@lemma
def one_chance_moves(
    s: Variables, later: Variables, name: Int, u: Real, rise: Real, K: Int
) -> Proof:
    """Raising any one u by ε raises E[min(Z, K)] by between 0 and ε."""
    before, after = (behind(later, s.plus(name, 1, chance)) for chance in (u, u + rise))
    others = behind(later, s)
    yield Claim(
        given=[are_chances(others), rise >= 0, K >= 1],
        shows=[between(0, mean_count(after, K) - mean_count(before, K), rise)],
    )
    yield capped_mean_by_reach(before, K, 0), capped_mean_by_reach(after, K, 0)
    yield [any_variable_may_come_last(later, s, name, 1, chance, K) for chance in (u, u + rise)]
    yield reach_is_a_chance(others, K)
    yield multiply(rise, reach(others, K)), multiply(rise, reach(others, K) <= 1)


@lemma
def pieces_fit(u: Real, h: Real) -> Proof:
    """The pieces leave less than h over."""
    count = pieces_of(u, h)
    yield Claim(given=[u >= 0, h > 0], shows=[count >= 0, count * h <= u, u < count * h + h])
    yield unfold(count), ratio_undoes(u, h)
    yield multiply(count <= ratio(u, h), h), multiply(ratio(u, h) <= count + 1, h)


@lemma
def grid_loses_little(s: Variables, h: Real, K: Int) -> Proof:
    """Rounding down loses between 0 and h of Σ f·u for each variable."""
    rough = on_grid(s, h)
    yield Claim(
        given=[are_chances(s), h > 0],
        shows=[are_chances(rough), between(0, sold(s, K) - sold(rough, K), size(s) * h)],
        induction=s,
    )
    rest, cut = on_grid(s.rest, h), s.u - pieces_of(s.u, h) * h
    yield one_more_variable(s.rest, s.u, K), one_more_variable(rest, s.u, K), pieces_fit(s.u, h)
    for k, weight in (K - 1, s.u), (K, 1 - s.u):
        lost = sold(s.rest, k) - sold(rest, k)
        yield grid_loses_little(s.rest, h, k)
        yield multiply(lost, weight), multiply(lost <= size(s.rest) * h, weight)
    yield reach_is_a_chance(rest, K)
    yield multiply(cut, reach(rest, K)), multiply(cut, reach(rest, K) <= 1)


@lemma
def rational_chances_suffice(s: Variables, N: Int, K: Int) -> Proof:
    """Multiples of 1/N in place of all the u change E[min(Z, K)] by n/N at most."""
    rough = on_grid(s, 1 / N)
    yield Claim(
        given=[are_chances(s), N >= 1, K >= 1],
        shows=[between(0, mean_count(s, K) - mean_count(rough, K), size(s) * (1 / N))],
    )
    yield grid_loses_little(s, 1 / N, K)
    yield capped_mean_by_reach(s, K, 0), capped_mean_by_reach(rough, K, 0)
