"""Seeded random markets, for tests and for the figures that the docs quote."""

from itertools import product

import numpy as np

import kspm
from proofs_tests.examples.model import q
from proofs_tests.oracles.revenue import revenue_of_pairs


def log_normal(n, values_each=10, seed=0):
    """Values and probabilities: log-normal and Dirichlet."""
    random = np.random.default_rng(seed)
    return random.lognormal(size=(n, values_each)), random.dirichlet(np.ones(values_each), n)


def best_revenue(instance):
    """The best SPM's. The step `sorting` spares us every order but highest price first."""
    menus = [[(value, q(buyer, value)) for value in buyer] for buyer in instance.buyers]
    return max(revenue_of_pairs(sorted(offers)[::-1], instance.K) for offers in product(*menus))


def shares_of_the_best_spm(instance):
    """What `design` earns of the best SPM, and what `improve` then does."""
    market = kspm.Market(instance.buyers)
    spm, best = kspm.design(market, instance.K), best_revenue(instance)
    return spm.revenue / best, kspm.improve(market, instance.K, spm).revenue / best
