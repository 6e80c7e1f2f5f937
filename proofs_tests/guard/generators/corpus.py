"""Stored hard markets, each with its exact LP value and what `kspm.design` earns on it."""

import json
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from proofs_tests.examples.model import Instance, buyer_text, parse_buyer, runs

PATH = Path(__file__).parents[1] / "corpus.json"
FORMAT = 1
TIMES = " x "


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
    """The stored markets. A file of another format is refused."""
    document = json.loads(path.read_text(encoding="utf-8"))
    if document["format"] != FORMAT:
        raise ValueError(f"{path.name} has format {document['format']}, not {FORMAT}")
    stored = []
    for record in document["markets"]:
        lp, revenue = (
            Fraction(record[key]) if key in record else None for key in ("lp", "revenue")
        )
        stored.append(Stored(record["name"], market_of(record), lp, revenue))
    return stored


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
