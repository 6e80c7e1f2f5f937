"""Samples from laws that are known, and what prices found from them really earn."""

from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import stats

import kspm

LAWS = {
    "Log-normal, σ = 0.5": stats.lognorm(0.5),
    "Log-normal, σ = 1": stats.lognorm(1),
    "Gamma, shape 3": stats.gamma(3),
    "Triangular": stats.triang(0.3),
    "Pareto, α = 3": stats.pareto(3),
    "Five price points": stats.rv_discrete(values=([2, 3, 4, 6, 9], [0.2, 0.3, 0.25, 0.15, 0.1])),
}
HAIR = 1e-9  # so that a price point, scaled and scaled back, still reaches itself


class Trial(NamedTuple):
    law: object
    scales: np.ndarray
    samples: np.ndarray

    @classmethod
    def drawn(cls, law, buyers, rows, seed):
        random = np.random.RandomState([seed, buyers, rows])
        scales = random.lognormal(2, 0.4, buyers)
        return cls(law, scales, law.rvs(size=(buyers, rows), random_state=random) * scales[:, None])

    def really_earned(self, offers, units):
        buyers, prices = map(np.array, zip(*offers, strict=True))
        chances = self.law.sf(prices / self.scales[buyers] * (1 - HAIR))
        ahead = np.zeros(units + 1)
        for price, chance in zip(prices[::-1], chances[::-1], strict=True):
            ahead[1:] += chance * (price + ahead[:-1] - ahead[1:])
        return ahead[-1]

    def figures(self, units, algorithm):
        """The printed and the real revenue of the fitted prices, and then the same with --known."""
        for known in False, True:
            market = kspm.Market.from_samples(self.samples, known=known)
            offers = algorithm(market, units)
            yield from (
                kspm.expected_revenue(market, units, offers),
                self.really_earned(offers, units),
            )


def designed(market, units):
    return kspm.design(market, units).offers


def lps_prices(market, units):
    """For a test of the fit alone, which a better `design` must not upset."""
    prices = {buyer: price for buyer, price, _ in kspm.solve_lp(market, units).offers}
    return sorted(prices.items(), key=lambda offer: -offer[1])


def ratios(law, buyers, rows, units, seeds, algorithm=designed):
    """Printed ÷ earned; the same with --known; and earned ÷ earned with --known."""
    trials = map(partial(Trial.drawn, law, buyers, rows), seeds)
    printed, earned, printed_if_known, earned_if_known = np.sum(
        [list(trial.figures(units, algorithm)) for trial in trials], axis=0
    )
    return printed / earned, printed_if_known / earned_if_known, earned / earned_if_known
