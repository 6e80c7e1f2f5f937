"""Sequential posted prices for K units that earn 1 - K^K/(K!·e^K) of the optimal auction."""

from kspm.bound import guarantee
from kspm.local_search import improve
from kspm.lp import solve_lp
from kspm.market import Market
from kspm.myerson import optimal_revenue
from kspm.reading import read_market
from kspm.results import SPM, LPSolution
from kspm.revenue import expected_revenue
from kspm.rounding import design

__all__ = [
    "SPM",
    "LPSolution",
    "Market",
    "design",
    "expected_revenue",
    "guarantee",
    "improve",
    "optimal_revenue",
    "read_market",
    "solve_lp",
]
