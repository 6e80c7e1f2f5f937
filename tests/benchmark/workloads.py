"""Each function builds an input and returns the work to time."""

import subprocess
import sys

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

import kspm
from tests.random_markets import log_normal


def identical(n):
    return tuple(np.repeat(row, n, axis=0) for row in log_normal(1))


def log_normal_buyers(n, values_each=10):
    for values, probabilities in zip(*log_normal(n, values_each), strict=True):
        yield dict(zip(values.tolist(), probabilities.tolist(), strict=True))


def solve_lp(n, K):
    arrays = log_normal(n)
    return lambda: kspm.solve_lp(kspm.Market.from_arrays(*arrays), K).value


def highs(n, K):
    """HiGHS gets the smallest form of the LP, ready made: own values only, and y = q·x."""
    values, probabilities = log_normal(n)
    q = ((values[:, None, :] >= values[:, :, None]) * probabilities[:, None, :]).sum(axis=2)
    one_price_each = sparse.kron(sparse.eye(n), np.ones((1, values.shape[1])))
    constraints = sparse.vstack([one_price_each, q.reshape(1, -1)]).tocsc()
    bounds = np.append(np.ones(n), K)

    def solve():
        solution = linprog(-(values * q).ravel(), constraints, bounds, method="highs-ipm")
        if solution.status != 0:
            raise RuntimeError(solution.message)
        return -solution.fun

    return solve


def design(n, K, shape=log_normal):
    arrays = shape(n)
    return lambda: kspm.design(kspm.Market.from_arrays(*arrays), K).revenue


def design_with_a_wide_buyer(n, K, values):
    """The ragged market is built from dicts, since arrays would pad every row."""
    buyers = [*log_normal_buyers(1, values), *log_normal_buyers(n - 1)]
    return lambda: kspm.design(kspm.Market(buyers), K).revenue


def revenue_with_a_huge_last_price(n, K):
    """n buyers worth 0 or 1 are offered 1, and then one more is offered 1e15."""
    values = np.tile([0.0, 1.0], (n + 1, 1))
    values[-1, 1] = 1e15
    market = kspm.Market.from_arrays(values, np.full(values.shape, 0.5))
    offers = list(enumerate(values[:, 1].tolist()))
    return lambda: kspm.expected_revenue(market, K, offers)


def optimal_revenue(n, K):
    arrays = log_normal(n)
    return lambda: kspm.optimal_revenue(kspm.Market.from_arrays(*arrays), K)


def improve(n, K):
    arrays = log_normal(n)

    def work():
        market = kspm.Market.from_arrays(*arrays)
        return kspm.improve(market, K, kspm.design(market, K)).revenue

    return work


def price(path, *options):
    """The whole command, with Python's start."""
    command = [sys.executable, "-m", "kspm", "price", path, *map(str, options)]
    return lambda: subprocess.run(command, capture_output=True, check=True).returncode


def write_csv(path, buyers):
    with open(path, "w") as file:
        file.write("buyer,value,probability\n")
        for i, buyer in enumerate(buyers):
            file.writelines(f"b{i},{v},{p}\n" for v, p in buyer.items())
    return path
