"""Reads somebody else's offers, from the CSV that `--format csv` writes."""

from collections import Counter

from kspm.arithmetic import Number
from kspm.cli.output import as_csv_cell
from kspm.market import Market
from kspm.reading.names import standard
from kspm.reading.numerals import Column, parse
from kspm.reading.options import Options
from kspm.reading.sources import blaming, table_in


def read_offers(path: str, market: Market, notes: list[str]) -> list[tuple[int, Number]]:
    """In the order of the rows. Only the columns `buyer` and `price` are used."""
    with blaming(path, notes) as own_notes:
        table = table_in(path, Options(value="price", no_weight=True), own_notes)
        column = Column("price", table.values.cells, table.place)
        (prices,) = parse([column], None, table.point_is_decimal, market.exact)

        names = list(market.names or ())
        written = [as_csv_cell(name) for name in names]
        buyers = {name: buyer for cells in (written, names) for buyer, name in enumerate(cells)}
        meanings = Counter(cell for pair in zip(written, names, strict=True) for cell in set(pair))
        offers: dict[int, Number] = {}
        for row, (name, price) in enumerate(zip(table.row_names(), prices.tolist(), strict=True)):
            where, name = f"{table.place(row)}: buyer {name!r}", standard(name)
            if meanings[name] != 1:
                cause = (
                    "could be either of two buyers" if meanings[name] else "is not in the market"
                )
                raise ValueError(f"{where} {cause}")
            if buyers[name] in offers:
                raise ValueError(f"{where} is offered a price twice")
            offers[buyers[name]] = price
    return list(offers.items())
