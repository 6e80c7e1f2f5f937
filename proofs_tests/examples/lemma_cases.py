"""Arguments that meet a lemma's hypotheses, with no list among them empty.

Each argument is drawn by its sort, often to suit the others. While a hypothesis fails, some of the
arguments are drawn again.
"""

from collections.abc import Callable
from fractions import Fraction
from random import Random
from typing import Any

import pytest

from proofs_tests.constructions.auctions import Mechanism, Situations
from proofs_tests.constructions.dual import Dual, Zetas
from proofs_tests.constructions.masses import Masses
from proofs_tests.constructions.optimum import best_tau, optimum
from proofs_tests.constructions.policies import Exceptions, Policy
from proofs_tests.constructions.rounding import sorted_variables
from proofs_tests.constructions.variables import Variables
from proofs_tests.errors import Undecided
from proofs_tests.examples import model
from proofs_tests.examples.encoding import buyer_term, listed
from proofs_tests.harness.evidence.evaluation import Cell, Evaluation, Instantiation
from proofs_tests.kernel import Bool, Int, Lemma, List, Real, Term, all_of, any_of
from proofs_tests.statement import Auction, Buyer, Lottery, Market, Offers, Point, Rule

ATTEMPTS = 20_000
CHANCES = [Fraction(text) for text in ("0", "1/6", "1/4", "1/3", "1/2", "2/3", "3/4", "1", "1")]
AMOUNTS = [Fraction(text) for text in ("0", "1", "1", "3/2", "2", "2", "3", "4", "7")]
WHOLE_NUMBERS = [-1, 0, 1, 1, 1, 2, 2, 3, 4, 6]


def case_of(lemma: Lemma, random: Random) -> Instantiation:
    parameters = sorted(lemma.parameters, key=lambda one: _dependence(type(one)))
    drawn: dict[Term, Any] = {}
    value, stale = Evaluation(), parameters
    for _ in range(ATTEMPTS):
        draw = Draw(random, value, drawn)
        for parameter in stale:
            drawn.pop(parameter, None)
            drawn[parameter] = draw.argument(parameter)
        case = Instantiation(lemma, [drawn[parameter] for parameter in lemma.parameters], value)
        stale = [one for one, own in case.values.items() if type(own) is Cell and not own.fields]
        if (unmet := case.unmet_hypothesis()) is not None:
            to_blame = [one for one in parameters if _mentions(unmet, one)]
            is_stuck = not to_blame or random.random() < 0.1
            stale = parameters if is_stuck else random.sample(to_blame, 1)
        if not stale:
            return case
    raise Undecided(f"no instance meets the hypotheses of {lemma.name}; it may be vacuous")


@pytest.fixture(scope="session")
def draw_case() -> Callable[[Lemma, Random], Instantiation]:
    """Returns the function that draws cases for the harness, which knows nothing of markets."""
    return case_of


def _dependence(sort: type[Term]) -> int:
    return 0 if sort in (Market, Buyer) else 1 if issubclass(sort, List) else 2


def _mentions(term: Term, parameter: Term) -> bool:
    return term is parameter or any(_mentions(arg, parameter) for arg in term.args)


class Draw:
    def __init__(self, random: Random, value: Evaluation, others: dict[Term, Any]) -> None:
        self.random, self.choice, self.value, self.others = random, random.choice, value, others
        self.place = random.randrange(6)

    def argument(self, parameter: Term) -> Any:
        """Draws an argument.

        A number is often the field of its own name, from one place in the lists.
        """
        for other, term in self.others.items():
            fields = list(other.FIELDS)[:-1] if isinstance(other, List) else []
            is_field = isinstance(parameter, Real) and parameter.op.name in fields
            if is_field and (rows := list(self.value(term))) and self.random.random() < 0.7:
                return rows[self.place % len(rows)][fields.index(parameter.op.name)]
        return self.of(type(parameter))

    def of(self, sort: Any) -> Any:
        special = {
            Int: lambda: self.choice(WHOLE_NUMBERS),
            Real: self.real,
            Bool: lambda: self.choice([all_of(), any_of()]),
            Buyer: lambda: buyer_term(self.buyer()),
            Market: lambda: self.any_list(Market),
            Rule: lambda: self.rule(self.own_buyer()),
            Lottery: lambda: self.lottery(self.own_buyer()),
            Auction: lambda: listed(Auction, [[self.rule(one)] for one in self.own_buyers()]),
            Point: self.point,
            Dual: lambda: listed(Dual, map(self.multipliers, self.own_buyers())),
            Variables: self.variables,
            Offers: self.offers,
            Situations: lambda: self.situations(self.own_buyer()),
            Mechanism: lambda: listed(Mechanism, [[self.situations(b)] for b in self.own_buyers()]),
            Policy: self.policy,
            Masses: self.masses,
        }
        return special[sort]() if sort in special else self.any_list(sort)

    def any_list(self, sort: Any) -> Any:
        fields = list(sort.FIELDS.values())[:-1]
        return listed(sort, [list(map(self.of, fields)) for _ in range(self.size())])

    def size(self) -> int:
        return self.choice([1, 2, 2, 3, 3])

    def other(self, sort: type[Term]) -> Any:
        """Returns an argument of this sort that is already drawn, or else a new one."""
        found = [term for parameter, term in self.others.items() if type(parameter) is sort]
        return self.choice(found) if found else self.of(sort)

    def has(self, sort: type[Term]) -> bool:
        return any(type(parameter) is sort for parameter in self.others)

    def real(self) -> Any:
        if self.has(Market) and self.random.random() < 0.3:
            return self.value(best_tau(self.other(Market), 1))
        return self.choice([*CHANCES, *AMOUNTS, -1])

    def buyer(self) -> model.Buyer:
        weights = {self.choice(AMOUNTS): self.choice([1, 1, 2, 5]) for _ in range(self.size())}
        return {value: Fraction(own, sum(weights.values())) for value, own in weights.items()}

    def own_buyer(self) -> model.Buyer:
        return dict(self.value(self.other(Buyer)))

    def own_buyers(self) -> list[model.Buyer]:
        return [dict(buyer) for (buyer,) in self.value(self.other(Market))][::-1]

    def rule(self, buyer: model.Buyer) -> Any:
        """Draws a truthful rule.

        Each extra chance to win costs something between the last value and this one.
        """
        outcomes, low, win, pay = [], Fraction(0), Fraction(0), Fraction(0)
        for value in buyer:
            extra = (1 - win) * self.choice(CHANCES)
            price = low + (value - low) * self.choice(CHANCES)
            low, win, pay = value, win + extra, pay + extra * price
            outcomes.append((win, pay))
        return listed(Rule, reversed(outcomes))

    def lottery(self, buyer: model.Buyer) -> Any:
        tickets, left = [], Fraction(1)
        for _ in range(self.size()):
            price, x = self.choice([*buyer, self.choice(AMOUNTS)]), left * self.choice(CHANCES)
            tickets.append((price, x, model.q(buyer, price) * x * self.choice(CHANCES[4:])))
            left -= x
        return listed(Lottery, tickets)

    def situations(self, buyer: model.Buyer) -> Any:
        size = self.size()
        return listed(Situations, [(Fraction(1, size), self.rule(buyer)) for _ in range(size)])

    def offer(self) -> tuple[int, Fraction]:
        return self.random.randrange(4), self.choice(AMOUNTS)

    def rounding(self) -> Any:
        """Returns the offers of a point that is already drawn, by falling price, with ties in any
        order."""
        lotteries = [list(own) for (own,) in self.value(self.other(Point))][::-1]
        way = self.choice([0, 1])
        chosen = [own[way * (own[0][1] != 1) :] if own else [] for own in lotteries]
        offers = [(name, own[0][0]) for name, own in enumerate(chosen) if own]
        self.random.shuffle(offers)
        return listed(Offers, sorted(offers, key=lambda offer: -offer[1]))

    def offers(self) -> Any:
        if self.has(Point) and self.random.random() < 0.8:
            return self.rounding()
        offers = [self.offer() for _ in range(self.size())]
        if self.has(Offers):
            offers = list(self.value(self.other(Offers)))
            return listed(Offers, self.random.sample(offers, len(offers)))
        return listed(Offers, sorted(offers, key=lambda offer: offer[1] * self.choice([-1, -1, 0])))

    def policy(self) -> Any:
        def exceptions() -> Any:
            histories = self.random.sample(range(4), self.choice([0, 0, 1, 2]))
            return listed(Exceptions, [(history, *self.offer()) for history in histories])

        return listed(Policy, [(*self.offer(), exceptions()) for _ in range(self.size())])

    def masses(self) -> Any:
        counts = range(self.size())
        return listed(
            Masses, [(j, *(self.choice(CHANCES) / len(counts) for _ in "ab")) for j in counts]
        )

    def multipliers(self, buyer: model.Buyer) -> tuple[Any, Any]:
        zetas = [[value * self.choice(CHANCES[4:])] for value in reversed(buyer)]
        return max(buyer) * self.choice(CHANCES[4:]), listed(Zetas, zetas)

    def point(self) -> Any:
        if self.random.random() < 0.5:
            return optimum(self.other(Market), self.choice([1, 1, 2]))
        return listed(Point, [[self.lottery(buyer)] for buyer in self.own_buyers()])

    def variables(self) -> Any:
        if self.has(Market) and self.random.random() < 0.5:
            market = self.choice([self.other(Market), self.other(Market).rest])
            return sorted_variables(market, optimum(market, 1))
        names = self.random.sample(range(4), self.size() + self.choice([0, 1]))
        triples = [(name, self.choice(AMOUNTS), self.choice(CHANCES)) for name in names]
        if self.has(Variables) and self.random.random() < 0.7:
            triples = list(self.value(self.other(Variables)))[::-1]
            if self.random.random() < 0.5:
                return listed(Variables, [(i, self.choice(AMOUNTS), u) for i, _, u in triples])
            self.random.shuffle(triples)
        if self.random.random() < 0.5:
            triples.sort(key=lambda triple: -triple[1])
        return listed(Variables, triples)
