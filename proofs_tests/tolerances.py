"""The tolerances that several checks share. Comparisons of Fractions have none."""

from typing import SupportsFloat

HIGHS_FEASIBILITY = 1e-10  # the least that HiGHS accepts
HIGHS_AGREEMENT = 1e-7
FLOAT_AGREEMENT = 1e-9  # relative; what kspm promises of floats
LOCAL_OPTIMUM = 4e-9  # relative; improve stops at a gain of 1e-9, and its check is in floats
GUARANTEE_AGREEMENT = 1e-15  # absolute; what kspm.guarantee promises
FLOAT_PRICE = 1e-14  # relative; a float price this near one of the buyer's values means that value


def solver_at_least(larger: SupportsFloat, smaller: SupportsFloat) -> bool:
    return float(larger) >= float(smaller) - HIGHS_AGREEMENT * max(1, abs(float(smaller)))


def solver_agrees(one: SupportsFloat, other: SupportsFloat) -> bool:
    return solver_at_least(one, other) and solver_at_least(other, one)


def float_agrees(found: SupportsFloat, exact: SupportsFloat) -> bool:
    return abs(float(found) - float(exact)) <= FLOAT_AGREEMENT * abs(float(exact))
