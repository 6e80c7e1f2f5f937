"""The algorithm earns at least E[Z′]."""

from proofs_tests.constructions.optimum import optimum
from proofs_tests.constructions.rounding import design, sorted_variables
from proofs_tests.constructions.variables import mean_z_prime
from proofs_tests.kernel import Claim, Int, Proof, lemma
from proofs_tests.part3_rounding.lottery import lottery_earns_z_prime
from proofs_tests.part3_rounding.rounding import design_beats_the_lottery
from proofs_tests.statement import Market, is_market, revenue


@lemma
def design_earns_z_prime(market: Market, K: Int) -> Proof:
    """`design` earns at least E[Z′] of the optimum's variables."""
    z_prime = mean_z_prime(sorted_variables(market, optimum(market, K)), K)
    yield Claim(
        given=[is_market(market), K >= 1], shows=[revenue(design(market, K), market, K) >= z_prime]
    )
    yield lottery_earns_z_prime(market, K), design_beats_the_lottery(market, K)
