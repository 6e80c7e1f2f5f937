"""`design` takes O(S⁴) steps, where S = 1 + buyers + values. K does not enter the bound."""

from proofs_tests.constructions.optimum import final_walk
from proofs_tests.constructions.rounding import design
from proofs_tests.kernel import Int, Proof, lemma, unfold
from proofs_tests.part6_theorem.list_lengths import parts_are_smaller, the_walk_is_small
from proofs_tests.part6_theorem.time_bounds import its_calls, powers_grow
from proofs_tests.part6_theorem.time_of_the_lp import (
    time_of_bracket,
    time_of_sales_at,
    time_of_walk,
)
from proofs_tests.part6_theorem.time_of_the_rounding import time_of_rounded
from proofs_tests.statement import Market, input_size, polynomial_time
from proofs_tests.timing import cost


@lemma
def time_of_design(market: Market, K: Int) -> Proof:
    """A search for each end of the bracket, the walk, and the rounding."""
    yield polynomial_time(design, market, K)
    call, S = design(market, K), input_size(market)
    yield unfold(cost(call)), parts_are_smaller(market), powers_grow(S)
    yield its_calls(call, S, time_of_bracket, time_of_sales_at, time_of_walk, time_of_rounded)
    yield the_walk_is_small(*final_walk(market, K))
