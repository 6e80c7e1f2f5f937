"""Two distributions of a count, side by side. A table may list only the first few counts."""

from proofs_tests.algebra import between, larger
from proofs_tests.kernel import Bool, Int, List, Real, all_of, any_of, definition, when


class Masses(List):
    """Counts, each with its probability under one distribution and under another."""

    count: Int
    one: Real
    other: Real


@definition
def excess(masses: Masses) -> Real:
    """Σ max(one − other, 0): the most by which a set of these counts is likelier under the one."""
    return when(masses.empty, 0, larger(masses.one - masses.other, 0) + excess(masses.rest))


@definition
def shortfall(masses: Masses) -> Real:
    """The same for the other. Over all tables, the total variation distance is the most of both."""
    return when(masses.empty, 0, larger(masses.other - masses.one, 0) + shortfall(masses.rest))


@definition
def counts_below(masses: Masses, K: Int) -> Bool:
    """Each count is from 0 to K − 1."""
    here = all_of(between(0, masses.count, K - 1), counts_below(masses.rest, K))
    return any_of(masses.empty, here)


@definition
def sales_of_one(masses: Masses, K: Int) -> Real:
    """E[min(·, K)] under the one, if the table lists all counts below K: K less what is unsold."""
    return when(masses.empty, K, sales_of_one(masses.rest, K) - (K - masses.count) * masses.one)


@definition
def sales_of_other(masses: Masses, K: Int) -> Real:
    """The same under the other."""
    return when(masses.empty, K, sales_of_other(masses.rest, K) - (K - masses.count) * masses.other)
