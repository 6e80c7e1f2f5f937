"""Samples from known distributions, and what the prices found from them really earn."""

from typing import NamedTuple

import numpy as np
from scipy import stats
from scipy.special import ndtr

import kspm

PRICE_POINTS, POINT_RANKS = np.array([0.5, 0.8, 1, 1.5, 2.5]), [0.15, 0.45, 0.7, 0.92]
# The value at the quantile u, of a buyer with the scale s and the shape h.
LAWS = {
    "log-normal": lambda u, s, h: s * np.exp(0.6 * h * stats.norm.ppf(u)),
    "Weibull": lambda u, s, h: s * (-np.log1p(-u)) ** (h / 1.5),
    "triangular": lambda u, s, h: 2 * s * (1 - np.sqrt(1 - u**h)),
    "log-logistic tail": lambda u, s, h: s * (u / (1 - u)) ** (h / 3),
    "Pareto tail": lambda u, s, h: s * (1 - u) ** (-h / 2.5),
    "rounded to 5s": lambda u, s, h: 5 * np.round(s * (-np.log1p(-u)) ** (h / 2) / 5),
    "five price points": lambda u, s, h: s * PRICE_POINTS[np.searchsorted(POINT_RANKS, u**h)],
    "80% zeros": lambda u, s, h: s * np.maximum(-np.log((1 - u) / 0.2), 0) ** (0.7 * h),
}
# The spread of the logarithms of the scales, and of the shapes.
BUYERS = {"alike": (0, 0), "own scales": (0.5, 0), "own shapes": (0.3, 0.4), "far apart": (1.2, 0)}
SCORES = np.linspace(-3, 4, 100)  # the grid on which the true distributions are priced


class Figures(NamedTuple):
    printed: float
    low: float
    high: float
    earned: float
    ideal: float  # what the same algorithm earns if it knows the distributions


class Trial(NamedTuple):
    law: object
    scales: np.ndarray
    shapes: np.ndarray
    samples: np.ndarray

    @classmethod
    def drawn(cls, law, kind, buyers, rows, seed):
        random = np.random.RandomState([seed, buyers, rows, *map(ord, law + kind)])
        scales = 30 * np.exp(BUYERS[kind][0] * random.standard_normal(buyers))
        shapes = np.exp(BUYERS[kind][1] * random.uniform(-1.5, 1, buyers))
        ranks = random.uniform(size=(buyers, rows))
        return cls(LAWS[law], scales, shapes, LAWS[law](ranks, scales[:, None], shapes[:, None]))

    def really_earned(self, offers, units):
        buyers = np.array([buyer for buyer, _ in offers], int) % len(self.scales)
        prices, scores = np.array([price for _, price in offers]), np.zeros(len(offers))
        for step in 3.5 / 2 ** np.arange(22):  # bisect for the quantile at which each one buys
            values = self.law(ndtr(scores), self.scales[buyers], self.shapes[buyers])
            scores += np.where(values >= prices, -step, step)
        ahead = np.zeros(units + 1)
        for price, chance in zip(prices[::-1], ndtr(-scores)[::-1], strict=True):
            ahead[1:] += chance * (price + ahead[:-1] - ahead[1:])
        return ahead[-1]

    def true_market(self, copies):
        values = self.law(ndtr(SCORES), self.scales[:, None], self.shapes[:, None])
        values = np.tile(np.insert(values, 0, 0, axis=1), (copies, 1))
        chances = -np.diff(ndtr(-SCORES), prepend=1, append=0)
        return kspm.Market.from_arrays(values, np.broadcast_to(chances, values.shape))

    def fitted_market(self, copies):
        if copies == 1:
            return kspm.Market.from_samples(self.samples)
        import pandas as pd

        names = np.arange(len(self.samples)).repeat(self.samples.shape[1])
        frame = pd.DataFrame({"buyer": names, "value": self.samples.ravel()})
        return kspm.read_market(frame, copies=copies)

    def figures(self, units, copies=1, algorithm=kspm.design):
        spm = algorithm(self.fitted_market(copies), units)
        ideal = self.really_earned(algorithm(self.true_market(copies), units).offers, units)
        earned = self.really_earned(spm.offers, units)
        return Figures(spm.revenue, *spm.revenue_range, earned, ideal)


def improved(market, units):
    return kspm.improve(market, units, kspm.design(market, units))


class Summary(NamedTuple):
    covered: float  # the share of the files whose range holds what the prices earn
    half_width: float  # over the printed revenue, at the median
    printed_over_earned: float  # of the sums
    earned_over_ideal: float  # on average

    @classmethod
    def of(cls, files):
        printed, low, high, earned, ideal = np.transpose(files)
        covered = (low <= earned * (1 + 1e-6)) & (earned <= high * (1 + 1e-6))
        width = np.median((high - low) / 2 / np.maximum(printed, 1e-9))
        ratio = (printed / ideal).sum() / (earned / ideal).sum()
        return cls(covered.mean(), width, ratio, np.mean(earned / ideal))
