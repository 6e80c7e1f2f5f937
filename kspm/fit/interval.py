"""A 90% range for what offers really earn, when they were chosen on a fitted market.

Every chance of a sale is moved to the low end of a Wilson interval, and then to the high end, and
the revenue is computed each time. Its coverage is measured in docs/performance.md, and not proved.
"""

from dataclasses import replace
from fractions import Fraction
from sys import float_info

import numpy as np

from kspm.arithmetic import Array, Indices, Number, as_python
from kspm.fit.sample import chance_of_being_known
from kspm.inputs.offers import checked_offers
from kspm.market import Market, menu_of, sample_sizes_of
from kspm.menu import entries_at
from kspm.results import SPM
from kspm.revenue import revenue_from_chances

Z = 1.645  # the normal quantile for 90%
MODEL_ERROR = 0.08  # tuned: relative, with one observation each; it falls as their fourth root


def with_range(market: Market, units: int, spm: SPM) -> SPM:
    """Returns the mechanism with its `revenue_range`, if the market is fitted."""
    if (sizes := sample_sizes_of(market)) is None:
        return spm
    if not spm.revenue:
        return replace(spm, revenue_range=(0.0, 0.0))
    _, buyers, prices = checked_offers(market, spm.offers)
    menu = menu_of(market)
    chances = menu.tails[entries_at(menu, buyers, prices)].astype(float)
    highest = prices.max()  # the unit of money here, since exact prices may be beyond floats
    sampled = buyers % len(sizes)  # whose copy each buyer is
    ends = _ends(int(units), (prices / highest).astype(float), chances, sampled, sizes)
    low, high = (Fraction(end) * Fraction(as_python(highest)) for end in ends)
    low, high = min(low, Fraction(spm.revenue)), max(high, Fraction(spm.revenue))
    return replace(spm, revenue_range=(_as_float(low), _as_float(high)))


def _ends(
    units: int, prices: Array, chances: Array, sampled: Indices, sizes: Array
) -> tuple[float, float]:
    """Returns the least and the most that the offers plausibly earn.

    Offer i goes to a copy of the buyer `sampled[i]`, and `sizes` has each such buyer's size.
    """
    # If a lone observation is no known value, the next draw reaches it only half the time.
    at_least, sizes = 1 - chance_of_being_known(sizes)[sampled] / 2, sizes[sampled]
    variances = chances * (1 - chances)
    # Errors cancel between buyers, which is worth as much as more observations of each. Copies
    # share their errors. The square gives more weight to high prices, which are offered first.
    errors = np.bincount(sampled, prices**2 * np.sqrt(variances / sizes + float_info.epsilon))
    trials = sizes * errors.sum() ** 2 / (errors @ errors)
    centre = (chances * trials + Z**2 / 2) / (trials + Z**2)
    margin = Z * np.sqrt(variances * trials + Z**2 / 4) / (trials + Z**2)
    low, high = (
        revenue_from_chances(units, prices, accepts, 1 - accepts)
        for accepts in np.clip([(centre - margin) * at_least, centre + margin], 0, 1)
    )
    slack = 1 + MODEL_ERROR / np.average(sizes, weights=prices * chances + float_info.min) ** 0.25
    if_all_accept = np.sort(prices)[::-1][:units].sum()
    return low / slack, min(high * slack, if_all_accept)


def _as_float(number: Fraction) -> Number:
    """Returns the nearest float, unless the number is beyond their range."""
    return float(number) if number < float_info.max else number
