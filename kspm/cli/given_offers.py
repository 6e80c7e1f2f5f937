"""Reads somebody else's offers, from the CSV that `--format csv` writes."""

from collections import Counter

from kspm.arithmetic import Number, as_list
from kspm.cli.output import as_csv_cell
from kspm.market import Market
from kspm.reading.messages import SKIP_ADVICE
from kspm.reading.options import Options
from kspm.reading.sources import blaming, records_in


def read_offers(path: str, market: Market, as_is: bool) -> list[tuple[int, Number]]:
    """Returns the offers in the order of the rows.

    Only the columns `buyer` and `price` are used.
    """
    with blaming(path):
        options = Options(value="price", no_weight=True, exact=market.exact, as_is=as_is)
        try:
            records = records_in(path, options)
        except ValueError as fault:  # no offer is ever passed over
            raise ValueError(str(fault).replace(SKIP_ADVICE, "delete the row")) from None
        names = list(market.names or ())
        written = [as_csv_cell(name) for name in names]
        buyers = {name: buyer for cells in (written, names) for buyer, name in enumerate(cells)}
        meanings = Counter(cell for pair in zip(written, names, strict=True) for cell in set(pair))
        offers: dict[int, Number] = {}
        for row, price in enumerate(as_list(records.numbers[0])):
            where, name = records.blame(row), records.buyers.names[records.buyers.of_row[row]]
            if meanings[name] != 1:
                cause = (
                    "could be either of two buyers" if meanings[name] else "is not in the market"
                )
                raise ValueError(f"{where} {cause}")
            if buyers[name] in offers:
                raise ValueError(f"{where} is offered a price twice")
            offers[buyers[name]] = price
    return list(offers.items())
