"""Stored hard markets, each with its exact LP value and what `kspm.design` earns on it."""

import json
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from proofs_tests.examples.model import Instance, buyer_text, parse_buyer, runs
from proofs_tests.harness.numbers.errors import ToolFault

PATH = Path(__file__).parents[1] / "corpus.json"
FORMAT = 1
TIMES = " x "


class BadCorpus(ToolFault, ValueError):
    """The file cannot be read, so the checks that need it cannot be run."""


class Stored(NamedTuple):
    name: str
    market: Instance
    lp: Fraction | None  # None for a market that was added and not yet updated
    revenue: Fraction | None


def record_of(market: Instance) -> dict[str, Any]:
    """A market as JSON holds it."""
    buyers = [
        f"{copies}{TIMES}{buyer_text(buyer)}" if copies > 1 else buyer_text(buyer)
        for buyer, copies in runs(market.buyers)
    ]
    return {"units": market.K, "buyers": buyers}


def market_of(record: dict[str, Any]) -> Instance:
    """The reverse of `record_of`. Copies share one dict."""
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
    """One market a line, so that a diff shows which changed."""
    records = (
        {
            "name": name,
            **record_of(market),
            "lp": str(lp),
            "revenue": str(revenue),
        }
        for name, market, lp, revenue in stored
    )
    lines = ",\n".join(map(json.dumps, records))
    draft = path.with_suffix(".draft")
    draft.write_text(f'{{"format": {FORMAT}, "markets": [\n{lines}\n]}}\n', encoding="utf-8")
    draft.replace(path)
