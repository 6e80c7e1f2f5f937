"""Seeded random markets, for tests and for the figures that the docs quote."""

from fractions import Fraction
from itertools import product

import numpy as np

import kspm
from proofs_tests.examples.model import Instance, q
from proofs_tests.oracles.posted_prices import revenue_backwards


def log_normal(n, values_each=10, seed=0):
    """Values and probabilities: log-normal and Dirichlet."""
    random = np.random.default_rng(seed)
    return random.lognormal(size=(n, values_each)), random.dirichlet(np.ones(values_each), n)


def small_market(random):
    """2 to 5 buyers with up to 3 values from 1 to 20 each, and fewer units than buyers."""
    buyers = []
    for _ in range(random.randint(2, 5)):
        weights = {Fraction(random.randint(1, 20)): random.randint(1, 9) for _ in range(3)}
        buyers.append({v: Fraction(w, sum(weights.values())) for v, w in weights.items()})
    return Instance(buyers, random.randint(1, len(buyers) - 1))


def best_revenue(instance):
    """The best SPM's. The step `sorting` spares us every order but highest price first."""
    menus = [[(value, q(buyer, value)) for value in buyer] for buyer in instance.buyers]
    return max(revenue_backwards(sorted(offers)[::-1], instance.K) for offers in product(*menus))


def shares_of_the_best_spm(instance):
    """What `design` earns of the best SPM, and what `improve` then does."""
    market = kspm.Market(instance.buyers)
    spm, best = kspm.design(market, instance.K), best_revenue(instance)
    return spm.revenue / best, kspm.improve(market, instance.K, spm).revenue / best
