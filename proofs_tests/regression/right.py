"""The promises on a small market that a property has built, and the markets that they draw."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from typing import Any

from hypothesis import settings
from hypothesis import strategies as st

import kspm
from proofs_tests.examples.model import Buyer, Instance
from proofs_tests.oracles.crowds import NumberType
from proofs_tests.oracles.tables import Table
from proofs_tests.regression import promises
from proofs_tests.regression.swarm.calls import Session
from proofs_tests.regression.swarm.draws import Draws
from proofs_tests.regression.testcase import TestCase

QUICK_FUNCTIONS = ("Market", "solve_lp", "design", "expected_revenue", "optimal_revenue")
EVERY_FUNCTION = (*QUICK_FUNCTIONS, "improve")
PARTS = 16  # chances in sixteenths are exact in every float type
BUYERS_READ_BACK = 8


def case_of(
    built: kspm.Market, market: Instance, number: NumberType, units: Any = None
) -> TestCase:
    """`built` should stand for `market`, in this type of number."""
    table = Table.of(market.buyers)
    is_exact = number is Fraction or not market.buyers  # with no buyers there is no float
    return TestCase(kspm, built, table if is_exact else table.in_floats, units or market.K)


def assert_right(
    built: kspm.Market,
    market: Instance,
    number: NumberType,
    functions: Iterable[str] = EVERY_FUNCTION,
    units: Any = None,
) -> None:
    """These functions keep every promise on `built`. A difference is left to other checks."""
    __tracebackhide__ = True
    session = Session(kspm, Draws(str(market.buyers[:2])), ["on_values"])
    session.case, n = case_of(built, market, number, units), len(market.buyers)
    for name in functions:
        if name == "Market":
            probed = {*range(min(n, BUYERS_READ_BACK)), *range(n)[-1:]}
            promises.market_gives_its_buyers_back(session.case, probed)
        else:
            session.call(name, market.K)


def part_of_the_examples(part: float) -> settings:
    """For a property whose each example is many calls."""
    return settings(max_examples=max(1, int(settings().max_examples * part)))


def in_type(number: NumberType, buyers: Iterable[Buyer]) -> list[dict[Any, Any]]:
    return [{number(value): number(p) for value, p in buyer.items()} for buyer in buyers]


@cache
@st.composite
def buyers_with(draw: st.DrawFn, values: st.SearchStrategy[Fraction], parts: int = PARTS) -> Buyer:
    own = draw(st.lists(values, min_size=1, max_size=4, unique=True))
    size = len(own) - 1
    cuts = draw(st.lists(st.integers(1, parts - 1), min_size=size, max_size=size, unique=True))
    ends = [0, *sorted(cuts), parts]
    return {value: Fraction(ends[j + 1] - ends[j], parts) for j, value in enumerate(own)}


@cache
@st.composite
def markets_with(
    draw: st.DrawFn, values: st.SearchStrategy[Fraction], parts: int = PARTS
) -> Instance:
    """A few kinds of buyer, some of them twice, and usually fewer units than buyers."""
    kinds = draw(st.lists(buyers_with(values, parts), min_size=1, max_size=4))
    buyers = kinds + kinds[: draw(st.integers(0, 2))]
    return Instance(buyers, draw(st.sampled_from([1, 2, 3, len(buyers) + 1])))


whole_values = st.integers(0, 120).map(Fraction)  # they fit every integer type
decimal_values = st.integers(0, 999).map(lambda tenths: Fraction(tenths, 10))  # float16 prints them
