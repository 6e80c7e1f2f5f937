"""All that the docs promise of kspm's functions on one market, held against the oracles."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from random import Random
from typing import Any

import kspm
from proofs_tests.examples.model import Instance, Offers, distinct_objects, q, support
from proofs_tests.harness.numbers.tolerances import FLOAT_AGREEMENT, LOCAL_OPTIMUM, float_agrees
from proofs_tests.oracles import crowds
from proofs_tests.oracles.one_change import best_change
from proofs_tests.oracles.poisson import c_above

MOST_EXACT_WORK = 1_500  # offers × units; past this an exact result is compared in floats
MOST_BUYERS_FOR_ANY_START = 3_000
BUYERS_READ_BACK = 40


class Broken(Exception):
    """A promise does not hold."""


class Differs(Exception):
    """The promises may hold, but this is not what the proved algorithm does."""


@dataclass
class Answers:
    """The oracles' answers on one market, found once for floats and Fractions."""

    market: Instance
    known: dict[Any, Any] = field(default_factory=dict)

    @cached_property
    def kinds(self) -> list[Any]:
        return distinct_objects(self.market.buyers)

    @cached_property
    def copies(self) -> Counter[int]:
        return Counter(map(id, self.market.buyers))

    @cached_property
    def lp(self) -> Any:
        return crowds.lp_value(*self.market)

    @cached_property
    def auction(self) -> Any:
        (buyers, K), values = self.market, sum(map(len, self.kinds))
        is_small = len(buyers) * min(K, len(buyers)) * values <= MOST_EXACT_WORK
        return crowds.auction_revenue(buyers, K, Fraction if is_small else float)

    def revenue(self, offers: Offers) -> Any:
        key = tuple((i, id(price)) for i, price in offers)
        if key not in self.known:
            is_small = len(offers) * min(len(offers), self.market.K) <= MOST_EXACT_WORK / 10
            found = crowds.spm_revenue(*self.market, offers, Fraction if is_small else float)
            self.known[key] = found, offers  # which keeps those ids in use
        return self.known[key][0]


class Promises:
    """One market as kspm holds it. Each method checks the function of its name."""

    def __init__(
        self, answers: Answers, built: kspm.Market, number: crowds.NumberType, probed: int | None
    ) -> None:
        self.answers, self.built, self.number, self.probed = answers, built, number, probed or 0
        self.buyers, self.K = answers.market
        self.units: Any = self.K  # as kspm is given them
        self.slack = 0 if number is Fraction else Fraction(FLOAT_AGREEMENT)
        self.values = {id(kind): {number(v): v for v in support(kind)} for kind in answers.kinds}

    def Market(self) -> None:
        if (len(self.built), self.built.exact) != (len(self.buyers), self.number is Fraction):
            raise Broken(f"it gives {self.built!r}")
        last_of_each = list(
            dict(zip(map(id, self.buyers), range(len(self.buyers)), strict=True)).values()
        )
        for i in {0, self.probed, *last_of_each[:BUYERS_READ_BACK], last_of_each[-1]}:
            found, own = self.built[i], self.values[id(self.buyers[i])]
            if found.keys() != own.keys():
                raise Broken(f"buyer {i} comes back with other values")
            for value, exact in own.items():
                self._same(
                    found[value], self.buyers[i][exact], f"the chance of buyer {i}'s value {value}"
                )
        buyer = self.buyers[self.probed]
        for value in {support(buyer)[0], support(buyer)[-1]}:
            paid = kspm.expected_revenue(self.built, 1, [(self.probed, self.number(value))])
            self._same(paid, value * q(buyer, value), f"what buyer {self.probed} pays")

    def solve_lp(self) -> None:
        lp = self.lp
        self._same(lp.value, self.answers.lp, "the LP's value")
        tau = Fraction(lp.tau)
        bound = min(self.K, len(self.buyers) if tau == 0 else self.K) * tau + sum(
            self.answers.copies[id(kind)] * crowds.best_gain(kind, tau)
            for kind in self.answers.kinds
        )
        if tau < 0 or abs(bound - self.answers.lp) > self.slack * bound:
            raise Broken(f"tau = {lp.tau} does not certify the value: L(tau) is {float(bound)}")
        weights: dict[int, list[Any]] = defaultdict(list)
        for i, _, weight in self.weighted:
            weights[i].append(weight)
        mixers = [own for own in weights.values() if own != [1]]
        if len(mixers) > 1 or any(min(own) <= 0 or sum(own) > 1 + self.slack for own in mixers):
            raise Broken(f"the weights below 1 are not one buyer's lottery: {mixers[:3]}")
        rows = {(id(self.buyers[i]), id(v), w): (self.buyers[i], v) for i, v, w in self.weighted}
        counts = Counter((id(self.buyers[i]), id(v), w) for i, v, w in self.weighted)
        sales = [
            (v, counts[key] * Fraction(key[2]) * q(kind, v)) for key, (kind, v) in rows.items()
        ]
        if (sold := sum(amount for _, amount in sales)) > self.K * (1 + self.slack):
            raise Broken(f"its offers sell {float(sold)} units")
        self._same(lp.value, sum(v * amount for v, amount in sales), "the value of its own offers")

    def design(self) -> None:
        offers, earned = self._mechanism(self.spm)
        if earned < c_above(self.K) * self.answers.lp * (1 - Fraction(FLOAT_AGREEMENT)):
            share = float(earned / self.answers.lp)
            raise Broken(
                f"it earns {share:.6f} of the LP, where {float(c_above(self.K)):.6f} is due"
            )
        if any(high is not low and high < low for (_, high), (_, low) in pairwise(offers)):
            raise Differs("its prices do not fall")
        has_two_prices = len({i for i, _, _ in self.weighted}) < len(self.weighted)
        for rows in (self.weighted, self.weighted[::-1])[: 1 + has_two_prices]:
            chosen = {i: price for i, price, _ in rows}
            due = self.answers.revenue(_highest_first(sorted(chosen.items())))
            is_rough = isinstance(due, float) or isinstance(earned, float)
            if earned < due * (1 - (FLOAT_AGREEMENT if is_rough else self.slack)):
                raise Differs(f"it earns {float(earned)}, and a rounding of the LP {float(due)}")

    def expected_revenue(self) -> None:
        for offers in self.other_offers:
            found = kspm.expected_revenue(self.built, self.units, iter(self._given(offers)))
            self._earns(found, offers, f"the revenue of {_few(offers)}")

    def optimal_revenue(self) -> None:
        self._same(kspm.optimal_revenue(self.built, self.units), self.answers.auction, "its result")

    def improve(self) -> None:
        self._improve(self._exact(self.spm.offers), self.spm)

    def improve_any_offers(self) -> None:
        """In a large market from no offers, which is quicker and must gain."""
        start = self.other_offers[0] if len(self.buyers) <= MOST_BUYERS_FOR_ANY_START else []
        self._improve(start, self._given(start))

    def _improve(self, start: Offers, given: Any) -> None:
        better = kspm.improve(self.built, self.units, given)
        offers, earned = self._mechanism(better, start)
        if earned < (before := self.answers.revenue(start)) * (1 - FLOAT_AGREEMENT):
            raise Broken(f"it earns {float(earned)}, where {_few(start)} earned {float(before)}")
        gain, buyer = best_change(self.buyers, self.K, offers)
        if gain > LOCAL_OPTIMUM * earned:
            raise Broken(
                f"from {_few(start)} it earns {float(earned)}, and another offer to buyer {buyer} "
                f"would add {gain}"
            )

    @cached_property
    def lp(self) -> kspm.LPSolution:
        return kspm.solve_lp(self.built, self.units)

    @cached_property
    def spm(self) -> kspm.SPM:
        return kspm.design(self.built, self.units)

    @cached_property
    def weighted(self) -> list[tuple[int, Fraction, Any]]:
        rows = list(self.lp.offers)
        return [(*own, row[2]) for own, row in zip(self._exact(rows), rows, strict=True)]

    @cached_property
    def other_offers(self) -> list[Offers]:
        """Any price to each kind of buyer, on or off its values, in the market's order; and the
        LP's buyers at their highest values, from the last to the first."""
        if "others" not in self.answers.known:
            random, asked = Random(len(self.buyers)), {}
            for kind in self.answers.kinds:
                value, top = random.choice(support(kind)), max(kind)
                asked[id(kind)] = random.choice(
                    [value, value, value, _between(kind, value), 2 * top]
                )
            tops = {id(kind): support(kind)[-1] for kind in self.answers.kinds}
            # The commonest kind buys, so that the stock runs out, and at a price that is no float.
            crowd = max(tops, key=lambda kind: (tops[kind] > 0, self.answers.copies[kind]))
            asked[crowd] = tops[crowd] * 6 / 7
            everyone = [(i, asked[id(buyer)]) for i, buyer in enumerate(self.buyers)]
            chosen = sorted({i for i, _, _ in self.weighted}, reverse=True)
            self.answers.known["others"] = [
                everyone,
                [(i, tops[id(self.buyers[i])]) for i in chosen],
            ]
        found: list[Offers] = self.answers.known["others"]
        return found

    def _given(self, offers: Offers) -> list[tuple[int, Any]]:
        prices = {id(price): price for _, price in offers}
        converted = {key: self.number(price) for key, price in prices.items()}
        return [(i, converted[id(price)]) for i, price in offers]

    def _exact(self, offers: Iterable[Any], start: Offers = ()) -> Offers:
        """With each price as the value, or the given price, that it stands for."""
        given, found = dict(start), []
        known: dict[tuple[int, Any], Fraction] = {}
        for i, price, *_ in offers:
            if not 0 <= i < len(self.buyers):
                raise Broken(f"it makes an offer to buyer {i}")
            key = id(self.buyers[i]), price if type(price) is float else price.as_integer_ratio()
            if key not in known:
                own = self.values[key[0]].get(price)
                if own is None and i in given and self.number(given[i]) == price:
                    own = given[i]
                known[key] = Fraction(price) if own is None else own
            found.append((i, known[key]))
        return found

    def _mechanism(self, spm: kspm.SPM, start: Offers = ()) -> tuple[Offers, Any]:
        offers = self._exact(spm.offers, start)
        if len(dict(offers)) < len(offers):
            raise Broken("it makes a buyer two offers")
        earned = self._earns(spm.revenue, offers, "the revenue of its own offers")
        self._same(spm.upper_bound, self.answers.lp, "its upper bound")
        return offers, earned

    def _earns(self, found: Any, offers: Offers, what: str) -> Any:
        self._same(found, earned := self.answers.revenue(offers), what)
        is_unsettled = self.number is Fraction and isinstance(earned, float)
        market = self.answers.market
        if is_unsettled and crowds.residue(found) != crowds.spm_revenue_modulo(*market, offers):
            raise Broken(f"{what} is near {earned}, as it says, but its Fraction is not exact")
        return earned

    def _same(self, found: Any, right: Any, what: str) -> None:
        is_exact = self.number is Fraction
        if not isinstance(found, Fraction if is_exact else float):
            raise Broken(f"{what} is of type {type(found).__name__}")
        if not (
            found == right
            if is_exact and not isinstance(right, float)
            else float_agrees(found, right)
        ):
            error = (
                float(abs(Fraction(found) / Fraction(right) - 1))
                if right and math.isfinite(found)
                else 1
            )
            raise Broken(
                f"{what} is {float(right)}, but it gives {float(found)}: off by {error:.1e}"
            )


def _between(buyer: Any, value: Fraction) -> Fraction:
    """A price that sells as this value does, and is none of the buyer's values."""
    return (value + max((other for other in buyer if other < value), default=Fraction(0))) / 2


def _highest_first(offers: Offers) -> Offers:
    prices = sorted({id(price): price for _, price in offers}.values(), reverse=True)
    rank = {price: place for place, price in enumerate(prices)}
    places = {id(price): rank[price] for price in prices}
    return sorted(offers, key=lambda offer: places[id(offer[1])])


def _few(offers: Offers) -> str:
    shown = ", ".join(f"({i}, {price})" for i, price in offers[:6])
    more = f", ... {len(offers):,} in all" if len(offers) > 6 else ""
    return f"the offers [{shown}{more}]"
