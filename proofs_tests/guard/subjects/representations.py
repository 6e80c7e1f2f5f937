"""Each way of building a `kspm.Market`, in floats or Fractions, with rows in any order."""

import atexit
import json
import math
import tempfile
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

import numpy as np

import kspm
from proofs_tests.examples.model import Buyer, Instance, distinct_objects
from proofs_tests.oracles.crowds import NumberType

Rows = list[tuple[Any, Any]]  # one buyer's values, each with its chance
Builder = Callable[[list[Rows], list[int], bool], kspm.Market]  # kinds, each buyer's, exactness

# The order of each buyer's values. Code that looks at a few rows must not trust the others.
ORDERS = (
    "rising",
    "rising but for the last buyer",
    "shuffled",
    "rising but for a middle buyer",
    "falling",
    "falling but for a middle buyer",
)
MOST_OBSERVATIONS = 200_000
MOST_ROWS_IN_A_FILE = 3_000
MOST_DISTRIBUTIONS = 12


def from_dicts(kinds: list[Rows], places: list[int], exact: bool) -> kspm.Market:
    buyers = list(map(dict, kinds))
    return kspm.Market(buyers[place] for place in places)


def from_a_mapping(kinds: list[Rows], places: list[int], exact: bool) -> kspm.Market:
    return kspm.Market({f"b{-at}": dict(kinds[place]) for at, place in enumerate(places)})


def from_arrays(kinds: list[Rows], places: list[int], exact: bool) -> kspm.Market:
    """A short row goes on rising, with no chance."""
    width = max(map(len, kinds))
    padded = [
        [*rows, *(((2 + j) * (max(rows)[0] or 1), 0) for j in range(width - len(rows)))]
        for rows in kinds
    ]
    table = np.array(padded, object if exact else float)[places]
    return kspm.Market.from_arrays(table[..., 0], table[..., 1])


def from_repeating_arrays(kinds: list[Rows], places: list[int], exact: bool) -> kspm.Market:
    """Each buyer's first value stands twice, and shares its chance."""
    halved = [
        [(rows[0][0], rows[0][1] / 2), *rows[1:], (rows[0][0], rows[0][1] / 2)] for rows in kinds
    ]
    return from_arrays(halved, places, exact)


def from_samples(kinds: list[Rows], places: list[int], exact: bool) -> kspm.Market:
    samples = []
    for rows in kinds:
        chances = [Fraction(chance).limit_denominator(MOST_OBSERVATIONS) for _, chance in rows]
        size = math.lcm(*(chance.denominator for chance in chances))
        values = np.array([value for value, _ in rows], object if exact else float)
        samples.append(values.repeat([int(chance * size) for chance in chances]))
    times = 1 if exact else MOST_OBSERVATIONS // sum(len(samples[place]) for place in places) | 1
    samples = [sample.repeat(times) for sample in samples]  # as long as there is room for
    return kspm.Market.from_samples([samples[place] for place in places])


def from_distributions(kinds: list[Rows], places: list[int], exact: bool) -> kspm.Market:
    from scipy.stats import rv_discrete

    tables: list[Any] = [tuple(zip(*rows, strict=True)) for rows in kinds]
    laws = [rv_discrete(values=table) for table in tables]
    return kspm.Market.from_distributions([laws[place] for place in places])


def from_a_csv_file(kinds: list[Rows], places: list[int], exact: bool) -> kspm.Market:
    cells = [[f"{value},{chance}" for value, chance in rows] for rows in kinds]
    lines = (f"b{at},{cell}\n" for at, place in enumerate(places) for cell in cells[place])
    return _read("market.csv", "".join(["buyer,value,probability\n", *lines]), exact)


def from_a_json_file(kinds: list[Rows], places: list[int], exact: bool) -> kspm.Market:
    buyers = [{str(value): str(chance) for value, chance in rows} for rows in kinds]
    document = {f"b{at}": buyers[place] for at, place in enumerate(places)}
    return _read("market.json", json.dumps(document), exact)


def builders_for(market: Instance, exact: bool) -> list[Builder]:
    """Those that can hold this market, at no great cost."""
    kinds, copies = distinct_objects(market.buyers), Counter(map(id, market.buyers))
    n = len(market.buyers)
    values = sum(copies[id(kind)] * len(kind) for kind in kinds)
    observations = sum(copies[id(kind)] * (10 + _denominator(kind)) for kind in kinds)
    is_even = n * max(map(len, kinds)) <= 3 * values + 10_000
    suits = {
        from_dicts: values <= 300_000,
        from_arrays: is_even,
        from_samples: observations <= MOST_OBSERVATIONS / (10 if exact else 1),
        from_a_mapping: values <= 50_000,
        from_repeating_arrays: is_even and values <= (5_000 if exact else 200_000),
        from_distributions: not exact and len(kinds) <= MOST_DISTRIBUTIONS,
        from_a_csv_file: values <= MOST_ROWS_IN_A_FILE,
        from_a_json_file: values <= MOST_ROWS_IN_A_FILE,
    }
    return [builder for builder, own in suits.items() if own] or [from_dicts]


class Representation(NamedTuple):
    number: NumberType
    builder: Builder
    order: str

    def __str__(self) -> str:
        numbers = "Fractions" if self.number is Fraction else "floats"
        builder = self.builder.__name__.replace("_", " ")
        return f"in {numbers}, built {builder}, values {self.order}"

    def built(self, market: Instance) -> kspm.Market:
        kinds, random = distinct_objects(market.buyers), Random(0)
        place_of = {id(kind): place for place, kind in enumerate(kinds)}
        places = list(map(place_of.__getitem__, map(id, market.buyers)))
        tables = []
        for kind in kinds:
            rows = [(self.number(value), self.number(chance)) for value, chance in kind.items()]
            rows.sort(reverse=self.order.startswith("falling"))
            if self.order == "shuffled":
                random.shuffle(rows)
            tables.append(rows)
        if (odd := self.odd_one_out(market)) is not None:
            tables.append(tables[places[odd]][::-1])
            places[odd] = len(tables) - 1
        return self.builder(tables, places, self.number is Fraction)

    def odd_one_out(self, market: Instance) -> int | None:
        """The buyer whose values run the other way."""
        if " but " not in self.order:
            return None
        orderable = [at for at, buyer in enumerate(market.buyers) if len(buyer) > 1] or [0]
        # Not the very middle, which a sample of the rows would look at.
        return orderable[-1 if "last" in self.order else len(orderable) * 5 // 9]


def _denominator(buyer: Buyer) -> int:
    return math.lcm(*(chance.denominator for chance in buyer.values()))


def _read(name: str, text: str, exact: bool) -> kspm.Market:
    """Always from the same path, so that a stale copy of the file would show."""
    (path := Path(_folder().name, name)).write_text(text, encoding="utf-8")
    return kspm.read_market(path, exact=exact, decimal=".")


@cache
def _folder() -> tempfile.TemporaryDirectory[str]:
    folder = tempfile.TemporaryDirectory(prefix="kspm-markets-")
    atexit.register(folder.cleanup)
    return folder
