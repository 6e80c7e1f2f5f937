import json
from typing import NamedTuple

import pytest

import kspm
from kspm.cli import main
from kspm.fit.interval import with_range
from kspm.results import Offer


class Completed(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    @property
    def error(self):
        """The one line that bad input gives."""
        assert (self.status, self.out, self.err.count("\n")) == (2, "", 1), self
        return self.err


def theorems_prices(market, units):
    """Returns the better rounding of the LP's optimum, and the higher price where both are
    equal."""
    lp = kspm.solve_lp(market, units)
    by_price = sorted(lp.offers, key=lambda offer: offer.price)
    roundings = []
    for rows in by_price, by_price[::-1]:  # each of the mixing buyer's prices is kept once
        offers = {buyer: Offer(buyer, price) for buyer, price, _ in rows}.values()
        offers = sorted(offers, key=lambda offer: (-offer.price, offer.buyer))
        roundings.append(kspm.SPM(offers, kspm.expected_revenue(market, units, offers), lp.value))
    return with_range(market, units, max(roundings, key=lambda spm: spm.revenue))


@pytest.fixture
def price(tmp_path, capsys, monkeypatch):
    """Runs `kspm price` on a file with this content. Later flags override the defaults.

    These tests are of reading and writing, so their figures must not move when `design` gets
    better. The regression checks run the command with the real one.
    """
    monkeypatch.setattr("kspm.cli.price.design", theorems_prices)
    monkeypatch.chdir(tmp_path)

    def run(content, *flags, name="market.csv"):
        if content is not None:
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        try:
            status = main(["price", name, "--units", "1", "--format", "json", *flags])
        except SystemExit as stop:
            status = stop.code
        return Completed(status, *capsys.readouterr())

    return run
