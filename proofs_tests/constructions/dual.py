"""The variables of the LP's dual, but for τ."""

from proofs_tests.kernel import List, Real


class Zetas(List):
    """ζ(i,v), for each value of one buyer."""

    zeta: Real


class Dual(List):
    """λ(i) and the ζ(i,v), for each buyer."""

    lam: Real
    zetas: Zetas
