"""Hard markets that are given outright: the stored corpus, and a few small ones beside it.

Each stored market has its exact LP value, and what `kspm.design` earns on it. Transforms take the
small ones, the seed inputs, to any size.
"""

import json
from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from itertools import groupby
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from proofs_tests.errors import ToolFault
from proofs_tests.examples import markets
from proofs_tests.examples.model import Instance, buyer_text, instance, parse_buyer, runs
from proofs_tests.markets.parts import ONE, indifferent, with_tails
from proofs_tests.markets.sizes import SMALL

PATH = Path(__file__).parents[1] / "guard" / "corpus.json"
FORMAT = 1
TIMES = " x "
MOST_BUYERS = 12  # in a small market

# Few markets fit at the largest sizes. On these, almost any other method earns less than ours.
HARDEST_SEEDS = {
    "against_lower_price": markets.AGAINST_LOWER_PRICE,
    "against_higher_price": markets.AGAINST_HIGHER_PRICE,
    "against_likelier_price": markets.AGAINST_LIKELIER_PRICE,
    "needs_ironing": instance(1, *["23: 1/75, 1: 7399/7500, 5: 1/7500"] * 3),
    "near_ties": instance(2, *["0: 41/100, 99/100: 1/5, 1: 39/100"] * 5),
    "sure_sale_and_long_shots": instance(1, "1: 1", *["0: 99/100, 50: 1/100"] * 10),
    "sure_sale_and_a_long_shot": instance(1, "1: 1", "0: 9/10, 12: 1/10"),
}


class BadCorpus(ToolFault, ValueError):
    """The file cannot be read, so the checks that need it cannot be run."""


class Stored(NamedTuple):
    name: str
    market: Instance
    lp: Fraction | None  # None for a market that was added and not yet updated
    revenue: Fraction | None


def record_of(market: Instance) -> dict[str, Any]:
    """Returns a market as JSON holds it."""
    buyers = [
        f"{copies}{TIMES}{buyer_text(buyer)}" if copies > 1 else buyer_text(buyer)
        for buyer, copies in runs(market.buyers)
    ]
    return {"units": market.K, "buyers": buyers}


def market_of(record: dict[str, Any]) -> Instance:
    """Returns the market of a `record_of`. Copies share one dict."""
    buyers = []
    for text in record["buyers"]:
        copies, _, buyer = text.rpartition(TIMES)
        buyers += [parse_buyer(buyer)] * int(copies or 1)
    return Instance(buyers, record["units"])


def load(path: Path = PATH) -> list[Stored]:
    """Returns the stored markets. Raises BadCorpus, naming the entry, for any fault in the file."""
    where = path.name
    try:
        document = json.loads(path.read_text(encoding="utf-8-sig"))
        if document["format"] != FORMAT:
            raise ValueError(f"it has format {document['format']}, not {FORMAT}")
        stored = []
        for number, record in enumerate(document["markets"], 1):
            name = record.get("name", "") if isinstance(record, dict) else ""
            where = f"{path.name}, market {number}" + f" ({name!r})" * bool(name)
            stored.append(_checked(record))
    except KeyError as key:
        raise BadCorpus(f"{where}: it lacks the key {key}") from None
    except (OSError, ValueError, TypeError, AttributeError, ZeroDivisionError) as fault:
        raise BadCorpus(f"{where}: {fault}") from None
    return stored


def _checked(record: dict[str, Any]) -> Stored:
    if unknown := record.keys() - {"name", "units", "buyers", "lp", "revenue"}:
        raise ValueError(f"it has an unknown key {min(unknown)!r}")
    market = market_of(record)
    if type(market.K) is not int or market.K < 1:
        raise ValueError(f"units must be a positive integer, not {market.K!r}")
    for buyer, _ in runs(market.buyers):
        if sum(buyer.values()) != 1 or min(*buyer, *buyer.values()) < 0:
            raise ValueError(f"{buyer_text(buyer)!r} needs chances that sum to 1, and no negative")
    lp, revenue = (Fraction(record[key]) if key in record else None for key in ("lp", "revenue"))
    return Stored(str(record["name"]), market, lp, revenue)


def save(stored: Iterable[Stored], path: Path = PATH) -> None:
    """Writes the corpus, one market a line, so that a diff shows which changed."""
    records = (
        {"name": name, **record_of(market), "lp": str(lp), "revenue": str(revenue)}
        for name, market, lp, revenue in stored
    )
    lines = ",\n".join(map(json.dumps, records))
    draft = path.with_suffix(".draft")
    draft.write_text(f'{{"format": {FORMAT}, "markets": [\n{lines}\n]}}\n', encoding="utf-8")
    draft.replace(path)


def lopsided(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns a market in which one buyer mixes two prices, with a weight next to 0 or 1."""
    edge, seldom = Fraction(1, 10 ** random.randint(2, 7)), Fraction(1, random.choice([2, 10]))
    weight = random.choice([edge, 1 - edge])
    other = with_tails((random.choice([ONE * 3 / 4, ONE * 3]), (1 - weight) * (1 - seldom)))
    return Instance([indifferent(ONE / 2, ONE, ONE, seldom), other], 1)


@cache
def stored() -> dict[str, Stored]:
    """Returns the corpus, by the names that recipes give its markets."""
    return {f"corpus[{place}]": entry for place, entry in enumerate(load())}


def by_name() -> dict[str, Instance]:
    """Returns every fixed market: HARDEST_SEEDS and the corpus."""
    return HARDEST_SEEDS | {name: entry.market for name, entry in stored().items()}


def whole_corpus() -> list[list[str]]:
    """Returns the stored markets' names, in groups by rising size. A market with nothing to earn
    explains a fault worst, so those come last."""

    def rank(name: str) -> tuple[bool, int]:
        return stored()[name].lp == 0, len(stored()[name].market.buyers)

    return [list(names) for _, names in groupby(sorted(stored(), key=rank), key=rank)]


def small_ones() -> list[list[str]]:
    """Returns the names of the seed inputs: the hardest seeds, then the stored markets that
    refute a known mistake, then the others."""
    small = {
        name: entry.name.startswith("refutes")
        for name, entry in stored().items()
        if entry.lp and len(entry.market.buyers) <= MOST_BUYERS and entry.market.K <= SMALL.units
    }
    refuting = [name for name in small if small[name]]
    return [
        list(HARDEST_SEEDS),
        refuting,
        [name for name in small if not small[name]] + ["lopsided"],
    ]
