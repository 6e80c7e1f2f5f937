"""The theorem's constant."""

import math

from kspm.inputs.validation import checked_units

FIRST_UNITS_BY_SERIES = 100  # from here on, the first term left out is below 1e-17


def guarantee(units: int) -> float:
    """Returns c(K) = 1 - K^K/(K!·e^K), the share of the optimal auction that `design` always
    earns."""
    units = checked_units(units)
    if units < FIRST_UNITS_BY_SERIES:
        return 1 - float(units**units / math.factorial(units)) * math.exp(-units)
    x = 1 / units
    stirling_series = x / 12 - x**3 / 360 + x**5 / 1260
    return 1 - math.sqrt(x / math.tau) * math.exp(-stirling_series)
