"""Repeating Claim 3's move may never make all prices equal."""

from fractions import Fraction
from typing import Any

from proofs_tests.algebra import between
from proofs_tests.constructions.variables import Variables, last
from proofs_tests.kernel import (
    Bool,
    Claim,
    Int,
    List,
    Proof,
    Real,
    all_of,
    any_of,
    definition,
    lemma,
    when,
)
from proofs_tests.part4_bernoulli.smoothing import ends_in_a_pair, moved, prices_meet


class Moves(List):
    """Claim 3's moves, first in front. Each is at the pair that has so many variables after it."""

    later: Int


@definition
def after_a_move(s: Variables, later: Int) -> Variables:
    """The sequence after that move; or as it was, if there is no such pair."""
    further_on = after_a_move(s.rest, later - 1).plus(*last(s))
    return when(s.empty, s, when(later > 0, further_on, when(ends_in_a_pair(s), moved(s)[1], s)))


@definition
def after_moves(moves: Moves, s: Variables) -> Variables:
    """The sequence after all of them."""
    return when(moves.empty, s, after_moves(moves.rest, after_a_move(s, moves.later)))


@definition
def is_level(s: Variables) -> Bool:
    """All prices are equal."""
    return any_of(s.empty, s.rest.empty, all_of(s.z == s.rest.z, is_level(s.rest)))


def three(a: Any, b: Any, c: Any, u: Any) -> Any:
    return Variables.EMPTY.plus(0, a, u).plus(1, b, u).plus(2, c, u)


def after_averaging(later: Any, a: Any, b: Any, c: Any) -> tuple[Any, Any, Any]:
    upper, lower = (a + b) * Fraction(1, 2), (b + c) * Fraction(1, 2)
    return (
        when(later == 1, upper, a),
        when(later == 1, upper, when(later <= 0, lower, b)),
        when(later <= 0, lower, c),
    )


@lemma
def equal_chances_meet_halfway(high: Real, low: Real, u: Real) -> Proof:
    """With equal u, the move gives both prices their mean."""
    _, pair = moved(Variables.EMPTY.plus(0, high, u).plus(1, low, u))
    yield Claim(given=[u > 0, low <= high], shows=[2 * pair.z == high + low, pair.rest.z == pair.z])
    yield prices_meet(high, u, low, u)


@lemma
def a_move_takes_a_mean(later: Int, a: Real, b: Real, c: Real, u: Real) -> Proof:
    """So it does within three prices."""
    yield Claim(
        given=[u > 0, between(c, b, a)],
        shows=[
            after_a_move(three(a, b, c, u), later) == three(*after_averaging(later, a, b, c), u)
        ],
    )
    yield equal_chances_meet_halfway(a, b, u), equal_chances_meet_halfway(b, c, u)


@lemma
def moves_never_finish(moves: Moves, a: Real, b: Real, c: Real, u: Real) -> Proof:
    """Three prices with equal u that are not all equal stay so, after any run of moves."""
    yield Claim(
        given=[u > 0, between(c, b, a), c < a],
        shows=[~is_level(after_moves(moves, three(a, b, c, u)))],
        induction=moves,
    )
    yield a_move_takes_a_mean(moves.later, a, b, c, u), ~is_level(three(a, b, c, u))
    yield moves_never_finish(moves.rest, *after_averaging(moves.later, a, b, c), u)
