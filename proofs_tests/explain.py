"""`kspm explain FILE --units K`: the proof's chain on that market, one link a line."""

import argparse
import sys
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import kspm
from kspm.cli import explain, write
from kspm.cli.output import figure, printable
from kspm.effort import limits
from kspm.market import menu_of
from kspm.reading.options import Options
from kspm.reading.sources import read
from proofs_tests.chain import Chain

# The optimal auction is only the chain's first link, so it gets some seconds at most.
MOST_VALUES, MOST_VALUES_TIMES_UNITS, MOST_EXACT_VALUES_TIMES_UNITS = 300_000, 200_000_000, 20_000


class Link(NamedTuple):
    step: str
    relation: str  # to the amount above it
    amount: Any  # None for a remark
    words: str


def links(chain: Chain) -> Iterator[Link]:
    """Yields the links: up from the optimal auction to the LP, and down from the algorithm's
    revenue."""
    market, K, lp = chain.market, chain.K, chain.lp
    yield _optimal_auction(market, K)
    yield Link("upper-bound", "≤", lp.value, "the LP, which must keep to the stock only on average")
    yield Link("lagrangian", "=", lp.value, f"L(τ), where a unit costs τ = {figure(lp.tau)}")
    if not lp.value:
        yield Link("theorem-14", "", None, "no buyer has a value above 0, so nothing is due")
        return
    yield Link("lp-is-mean", "=", lp.value, f"E[Z]; its offers sell Σ u = {figure(chain.demand)}")
    yield Link("structure-fractional", "", None, _who_mixes(chain))
    for price, revenue in chain.roundings():
        choice = "no offer" if price is None else f"the price {figure(price)}"
        yield Link("rounding", "", revenue, f"highest price first, with {choice} for that buyer")
    kept = "the better of those" if chain.mixed else "the LP's prices, highest first"
    yield Link("revenue-dominates", "", kspm.design(market, K).revenue, f"the algorithm: {kept}")
    yield Link("lottery", "≥", chain.lottery(), "E[Z′]: each price drawn with its weight in the LP")
    level = figure(lp.value / chain.demand)
    yield Link("smoothing-limit", "≥", chain.levelled(), f"every price levelled to {level}")
    yield Link("splitting", "≥", chain.halved(), "each buyer split in two, of half its chance")
    yield Link("binomial-limit", "≥", chain.poisson(), "split on and on: the sales tend to Poisson")
    due = kspm.guarantee(K) * float(lp.value)
    yield Link("slack", "≥", due, "demand raised until Σ u = K, for the same E[Z]")
    yield Link("poisson-identity", "=", due, f"c(K)·LP, where c({K}) = {kspm.guarantee(K):.6f}")


def _optimal_auction(market: kspm.Market, K: int) -> Link:
    values = len(menu_of(market).prices) - len(market)
    most = MOST_EXACT_VALUES_TIMES_UNITS if market.exact else MOST_VALUES_TIMES_UNITS
    if K >= len(market) or (values <= MOST_VALUES and values * K <= most):
        try:
            return Link("myerson", "", kspm.optimal_revenue(market, K), "the optimal auction")
        except limits.TooLarge:
            pass
    return Link("myerson", "", None, "left out: the optimal auction is too large to compute")


def _who_mixes(chain: Chain) -> str:
    if not chain.mixed:
        return "nobody mixes: each buyer has one price or none"
    buyer, names = chain.mixed[0][0], chain.market.names
    choices = [f"{figure(price)} with weight {figure(weight)}" for _, price, weight in chain.mixed]
    return f"{names[buyer] if names else buyer!r} mixes {' and '.join([*choices, 'no offer'][:2])}"


def lines(chain: Chain) -> Iterator[str]:
    """Yields the lines of the table. The share of the LP shows where the slack is."""
    rows = [("Step", "", "Revenue", "Of the LP", "What it is")]
    for step, relation, amount, words in links(chain):
        has_a_share = amount is not None and chain.lp.value
        share = f"{float(amount / chain.lp.value):.2%}" if has_a_share else ""
        rows.append((step, relation, "" if amount is None else figure(amount), share, words))
    step_width, _, amount_width, share_width, _ = (
        max(map(len, c)) for c in zip(*rows, strict=True)
    )
    for step, relation, amount, share, words in rows:
        start = f"{step:{step_width}}  {relation:1} {amount:{amount_width}}  {share:>{share_width}}"
        yield f"{start}  {printable(words)}\n"


def main(words: Sequence[str]) -> int:
    explain.add_arguments(parser := argparse.ArgumentParser("kspm explain"))
    options = parser.parse_args(words)

    def explained() -> tuple[list[str], list[str]]:
        reading = read(options.file, Options.among(vars(options)))
        if reading.market.exact:
            limits.check_exact_design(menu_of(reading.market), options.units)
        sys.set_int_max_str_digits(0)  # the limits bound an exact result
        table = lines(Chain(reading.market, options.units))
        return [f"Read: {printable(reading.built.account)}\n\n", *table], reading.notes

    return write(explained, is_data=False)
