"""A true certificate, each way to lie with it, and markets to certify."""

import json
from fractions import Fraction
from pathlib import Path

from kspm.cli import main
from proofs_tests.certificate import reading

STORED = Path(__file__).with_name("format_1.json")  # never rewrite it: users hold such files
TRUE = json.loads(STORED.read_text(encoding="utf-8"))
A, B = TRUE["buyers"]
FIRST, SECOND = TRUE["offers"]
TINY = Fraction(1, 10**30)
MODEST = {"at_least": "0", "at_most": "100"}  # so that only the market or the offers are at fault
LIES = {
    "earns slightly more": {"at_least": str(Fraction(TRUE["at_least"]) + TINY)},
    "the bound is slightly lower": {"at_most": str(Fraction(TRUE["at_most"]) - TINY)},
    "a tau that shows less": {"tau": "0"},
    "a negative tau, which shrinks the bound": {"units": 100, "tau": "-1", "at_most": "0"},
    "more units": {"units": 2},
    "the offers in another order": {"offers": [SECOND, FIRST]},
    "an offer left out": {"offers": [FIRST]},
    "a price slightly above the value": {"offers": [FIRST | {"price": str(3 + TINY)}, SECOND]},
    "two offers to one buyer": {"offers": [FIRST, FIRST], **MODEST},
    "an offer to nobody": {"offers": [FIRST | {"buyer": 2}], **MODEST},
    "an offer to nobody, far off": {"offers": [FIRST | {"buyer": 10**40}], **MODEST},
    "chances above 1 in all": {"buyers": [A | {"9": str(TINY)}, B], **MODEST},
    "chances below 1 in all": {"buyers": [{"1": "3/4"}, B], **MODEST},
    "a negative chance": {"buyers": [{"1": "5/4", "2": "-1/4"}, B], **MODEST},
    "a negative value": {"buyers": [{"-1": "1"}, B], **MODEST},
    "a buyer with no values": {"buyers": [A, B, {}], **MODEST},
    "a rich buyer beyond the bound": {"buyers": [A, B, {"50": "1"}]},
    "one value in two spellings": {"buyers": [A, B, {"2": "1/2", "2.0": "1/2"}]},
}


def parsed(document):
    return reading.read(json.dumps(document).encode())


def certified(draws, folder, *flags):
    """What kspm writes for a random market. Its values often tie, and may be decimals."""
    scale = draws.choice([1, 1, 10, 1000])
    rows = [
        f"b{buyer},{draws.randint(0, 12 * scale) / scale},{draws.randint(1, 9)}"
        for buyer in range(draws.randint(1, 9))
        for _ in range(draws.randint(1, 5))
    ]
    market, path = folder / "market.csv", folder / "certificate.json"
    market.write_text("\n".join(["buyer,value,weight", *rows]), encoding="utf-8")
    units = f"--units={draws.randint(1, 5)}"
    assert (
        main(["price", str(market), units, "--weight=weight", f"--certificate={path}", *flags]) == 0
    )
    return reading.read(path.read_bytes())
