"""The theorem's chain on one market. `whole-chain` checks it, and `kspm explain` prints it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

import kspm
from kspm.arithmetic import as_list
from kspm.market import menu_of
from kspm.menu import entries_at, refusal_chances
from proofs_tests.oracles.revenue import revenue
from proofs_tests.oracles.tables import OfferChances

MOST_EXACT_WORK = 2_000  # offers × units; past this, the links of an exact market are in floats


@dataclass
class Chain:
    """From kspm's optimum of the LP, down to c(K) of its value."""

    market: kspm.Market
    K: int

    @cached_property
    def lp(self) -> kspm.LPSolution:
        return kspm.solve_lp(self.market, self.K)

    @cached_property
    def mixed(self) -> list[tuple[int, Any, Any]]:
        """The mixing buyer's offers with their weights: two, one beside no offer, or none."""
        return [offer for offer in self.lp.offers if offer[2] != 1]

    def roundings(self) -> list[tuple[Any, Any]]:
        """Returns each choice of the mixing buyer, None being no offer, and what the sorted offers
        earn."""
        if not self.mixed:
            return []
        mixer, found = self.mixed[0][0], []
        others = [(buyer, price) for buyer, price, _ in self.lp.offers if buyer != mixer]
        choices: list[Any] = [*(price for _, price, _ in self.mixed), None]
        for price in choices[:2]:
            offers = others + [(mixer, price)] * (price is not None)
            offers.sort(key=lambda offer: -offer[1])
            found.append((price, kspm.expected_revenue(self.market, self.K, offers)))
        return found

    @cached_property
    def variables(self) -> OfferChances:
        """z, u and 1 − u, by falling z: u is what a buyer's offers sell, and z·u what they earn."""
        menu = menu_of(self.market)
        buyers, prices, weights = np.array(list(self.lp.offers), menu.tails.dtype).reshape(-1, 3).T
        entries = entries_at(menu, buyers.astype(int), prices)
        firsts = np.flatnonzero(np.diff(buyers.astype(int), prepend=-1))
        chances = menu.tails[entries], refusal_chances(menu, entries)
        sales, refusals = (weights * as_list(column) for column in chances)
        u, paid, refused, offered = (
            np.add.reduceat(column, firsts) for column in (sales, sales * prices, refusals, weights)
        )
        order = np.argsort(-paid / u, kind="stable")
        found = OfferChances((paid / u)[order], u[order], (refused + (1 - offered))[order])
        return found if len(u) * min(len(u), self.K) <= MOST_EXACT_WORK else found.in_floats()

    @property
    def demand(self) -> Any:
        """Σ u."""
        return self.variables.yes.sum()

    def lottery(self) -> Any:
        """Returns E[Z′], which is what drawing the mixing buyer's price by its weights earns."""
        return revenue(self.variables, self.K)

    def levelled(self) -> Any:
        """Returns E[Z′] once every price is the mean price."""
        z, u, _ = self.variables
        level = np.full(len(z), (z * u).sum() / self.demand)
        return revenue(self.variables._replace(prices=level), self.K)

    def halved(self) -> Any:
        """Returns E[Z′] at the mean price, once each buyer is split in two of half its chance."""
        z, u, no = (np.repeat(column, 2) for column in self.variables)
        level = np.full(len(z), (z * u).sum() / u.sum())
        return revenue(OfferChances(level, u / 2, no + u / 2), self.K)

    def poisson(self) -> float:
        """Returns E[Z′] at the mean price, if the number who accept is Poisson with mean Σ u."""
        from scipy import special  # slow to load

        mean, K = float(self.demand), min(self.K, 2**62)
        short_of_the_stock = special.pdtr(K - 2, mean) if K > 1 else 0
        return float(self.lp.value) * float(
            short_of_the_stock + K / mean * special.pdtrc(K - 1, mean)
        )
