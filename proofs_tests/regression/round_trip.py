"""Writes a market to a file, has kspm read and price it, and reads the output back."""

import csv
import shlex
import tempfile
import warnings
from collections.abc import Iterable, Mapping, Sequence
from contextlib import chdir, nullcontext
from fractions import Fraction
from itertools import accumulate
from pathlib import Path
from random import Random
from typing import Any
from unittest.mock import patch

import kspm
from proofs_tests.examples.model import Buyer, Instance, Offers
from proofs_tests.harness.counterexamples import Refuted
from proofs_tests.markets.plain import CROWD, market_for_a_file
from proofs_tests.markets.printing import as_code
from proofs_tests.regression import files, outputs, promises
from proofs_tests.regression.checking import COMMAND, Fault, check_market, smallest
from proofs_tests.regression.outputs import Expected
from proofs_tests.regression.session import KNOWN_TO_FAIL
from proofs_tests.regression.testcase import Broken, case_of, require
from proofs_tests.tolerances import float_agrees

MARKETS = 25  # of each layout; the last is a crowd
NAMES = [
    *("b{}", "Zoë {}", '"{}", Ltd', "00{}", "{}.50", "Müller; {}", "買い手{}", "😀{}"),
    *("O'Neil\\{}", "={}", "+{}", "-{}", "@{}", "tab\t{}", "two\nlines {}", "\x1b[2J{}"),
    *("a\u202eb{}", "The long-named Society of Friends of Lot {}"),
]
LONGEST_FILE_SHOWN = 600  # bytes
REPLAY = """\
from proofs_tests.regression.round_trip import replay
replay(buyers, units, {seed!r}, {layout!r})  # raises AssertionError while the fault is there"""
WRITE = """\
import os, pathlib, tempfile
os.chdir(tempfile.mkdtemp())
pathlib.Path({name!r}).write_bytes({content!r})
"""


def check_round_trips(seed: str, layout: str) -> None:
    """Sends random markets through files in this layout. Raises Refuted if one comes back wrong."""
    for turn in range(MARKETS):
        has_rare_values = layout not in ("rows", "count") and turn % 2 == 1
        own_seed = f"{seed} {turn}"
        market = market_for_a_file(Random(own_seed), turn == MARKETS - 1, has_rare_values)
        if fault := fault_in(market, own_seed, layout):
            check_market(market)  # a fault of the mathematics shows here too, and comes first
            market, fault = smallest(market, fault, lambda one: fault_in(one, own_seed, layout))  # noqa: B023
            raise Refuted(fault.shown_on(as_code(market)))


def replay(buyers: Sequence[Mapping[Any, Any]], units: int, seed: str, layout: str) -> None:
    """Raises AssertionError if this round trip fails. A failure's code calls this."""
    if fault := fault_in(Instance(list(map(dict, buyers)), units), seed, layout):
        raise Broken(f"{fault.call}: {fault.words}")


def fault_in(market: Instance, seed: str, layout: str) -> Fault | None:
    """Returns what goes wrong in one round trip, whose other choices follow from the seed."""
    if not market.buyers or "read_market" in KNOWN_TO_FAIL:
        return None
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        trip = RoundTrip(market, Random(seed), layout)
        try:
            built = trip.read()
            if not KNOWN_TO_FAIL:  # the command's figures rest on all the rest
                trip.price(built)
        except Exception as error:
            code = REPLAY.format(seed=seed, layout=layout)
            content, is_text = trip.file.source, trip.file.suffix != ".xlsx"
            if is_text and len(content) <= LONGEST_FILE_SHOWN:
                code = f"{WRITE.format(name=str(trip.path), content=content)}{trip.code}\n{code}"
            return Fault.of(error, trip.promise, trip.call, code)
    return None


class RoundTrip:
    """One file, in the current folder. Its methods raise Broken."""

    def __init__(self, market: Instance, random: Random, layout: str) -> None:
        buyers = [
            {value: chance for value, chance in one.items() if chance} for one in market.buyers
        ]
        self.random, self.units, self.layout, n = random, market.K, layout, len(buyers)
        values = set[Fraction]().union(*buyers)
        are_apart = len(set(map(float, values))) == len(values)
        self.is_exact = random.random() < 0.5 or not are_apart
        # Any sign may stand in a name.
        pattern = random.choice([*NAMES, *[f"x{chr(random.randint(33, 122))}y {{}}"] * 6])
        copies = random.choice([None, None, 2, 12 if n < 4 else 3]) if n < CROWD else None
        options = {"exact": self.is_exact, "copies": copies, "known": random.random() < 0.3}
        names = [pattern.format(7 * i + 1) for i in range(n)]
        self.file = files.written(
            Random(random.random()), dict(zip(names, buyers, strict=True)), layout, options, False
        )
        self.path = self.file.saved_in(Path())
        self.names = [f"{name}#{c + 1}" for c in range(copies or 0) for name in names] or names
        self.as_given = self.buyers = buyers * (copies or 1)
        if self.file.counts and not options["known"]:  # test_samples.py checks the fit itself
            seen = ([v for v, k in own.items() for _ in range(k)] for own in self.file.counts)
            self.buyers = list(map(_exact, kspm.Market.from_samples(seen))) * (copies or 1)
        self.promise = self.call = self.code = ""  # for the message, if it fails

    def read(self) -> kspm.Market:
        """Returns the file's market, once it is seen to be the one that was written."""
        given = "".join(f", {name}={own!r}" for name, own in self.file.options.items() if own)
        self.promise, self.call = "read_market", f"kspm.read_market({str(self.path)!r}{given})"
        self.code = f"print(list({self.call}))"
        with warnings.catch_warnings(record=True, action="always") as notes:
            built = kspm.read_market(self.path, **self.file.options)
        said = [str(note.message) for note in notes or () if note.category is UserWarning]
        has_skipped = "skip_missing" in self.file.options
        require(
            ["skipped 1 row " in one for one in said] == [True] * has_skipped, f"it warns {said}"
        )
        names = list(built.names or ())
        require(names == self.names, f"expected the names {self.names[:9]}, and got {names[:9]}")
        if self.layout == "demand" and not self.is_exact:
            _require_the_demand_of(built, self.buyers)
        else:
            case = case_of(built, Instance(self.buyers, 1), Fraction if self.is_exact else float)
            promises.market_gives_its_buyers_back(case, range(len(built)))
        return built

    def price(self, built: kspm.Market) -> None:
        """Checks the output in a random format and the certificate, and at times `--offers`."""
        random, K, flags = self.random, self.units, ["--certificate=certificate.json"]
        self.promise, spm = COMMAND, kspm.design(built, K)
        if len(built) < 10 and random.random() < 0.3:
            spm, flags = kspm.improve(built, K, spm), [*flags, "--improve"]
        market, offers = Instance(self.buyers, K), exactly(spm.offers, self.buyers)
        answer = Expected(market, self.names, offers, self.is_exact, spm.revenue_range)
        # As for a large market, whose revenue is not found again in Fractions.
        as_if_large = patch("kspm.cli.certificate.MOST_WORK_FOR_EXACT_REVENUE", -1)
        with as_if_large if random.random() < 0.3 else nullcontext():
            self._run(random.choice(list(outputs.READERS)), flags, answer)
        outputs.certificate_is_about(Path("certificate.json"), answer)
        if len(built) >= CROWD or random.random() < 0.4:  # on the rows as they are
            theirs = somebody_elses_offers(random, market := Instance(self.as_given, K))
            rows = [("price", "buyer"), *((price, self.names[i]) for i, price in theirs)]
            with open("theirs.csv", "w", newline="", encoding="utf-8") as out:
                csv.writer(out).writerows(rows)
            style, given = random.choice(["json", "table"]), answer._replace(market=market)
            text = self._run(style, [*flags, "--offers=theirs.csv"], answer)
            outputs.given_offers_earn(text, given := given._replace(offers=theirs))
            outputs.certificate_is_about(Path("certificate.json"), given)

    def _run(self, style: str, flags: list[str], answer: Expected) -> str:
        """Returns what the command prints, once that is seen to be the answer."""
        words = [str(self.path), f"--units={self.units}", *self.file.flags, f"--format={style}"]
        self.call = f"kspm price {shlex.join([*words, *flags])}"
        own = ["price", *words, *(flag for flag in flags if "--offers" not in flag)]
        self.code = f"from kspm.cli import main\nmain({own})"
        status, text, errors = outputs.run_price(*words, *flags)
        require(status == 0, f"expected the status 0, and got {status}: {errors.strip()}")
        is_asked_for = all(
            "skipped" in line or "certificate" in line for line in errors.splitlines()
        )
        require(is_asked_for, f"it says {errors!r} on standard error")
        outputs.READERS[style](text, answer)
        if style == "table":
            self._check_the_read_line(text.partition("\n")[0], bool(answer.revenue_range))
        return text

    def _check_the_read_line(self, line: str, is_fitted: bool) -> None:
        file, buyers = self.file, len(self.names) // (self.file.options["copies"] or 1)
        parts = [
            f" {file.rows:,} row",
            f" {buyers:,} buyer",
            "; fitted" if is_fitted else "; known",
        ]
        for part in parts + [f"not using {file.unused!r}"] * bool(file.unused):
            require(part in line, f"expected {part!r} in {line!r}")


def _require_the_demand_of(built: kspm.Market, buyers: list[Buyer]) -> None:
    """Checks the values and their tails. A demand curve states chances of a sale. In floats,
    their differences have fewer digits."""
    for found, buyer in zip(map(_exact, built), buyers, strict=True):
        ours, theirs = (sorted(own.items(), reverse=True) for own in (found, buyer))
        tails = [list(accumulate(float(p) for _, p in own)) for own in (theirs, ours)]
        is_same = [float(v) for v, _ in ours] == [float(v) for v, _ in theirs]
        words = f"expected the chances of a sale {tails[0][:9]}, and got {tails[1][:9]}"
        require(is_same and all(map(float_agrees, *tails)), words)


def _exact(buyer: Mapping[Any, Any]) -> Buyer:
    return {Fraction(value): Fraction(chance) for value, chance in buyer.items()}


def somebody_elses_offers(random: Random, market: Instance) -> Offers:
    """Returns random offers, at a value, for nothing or at neither; or the best that kspm finds."""
    buyers, K = market
    if len(buyers) < 10 and random.random() < 0.4:
        exact = kspm.Market(buyers)
        if offers := list(kspm.improve(exact, K, kspm.design(exact, K)).offers):
            return exactly(offers, buyers)
    asked = random.sample(range(len(buyers)), random.randint(1 + len(buyers) // 2, len(buyers)))
    return [(i, random.choice([*buyers[i], Fraction(0), Fraction(41, 4)])) for i in asked]


def exactly(offers: Iterable[tuple[int, Any]], buyers: list[Buyer]) -> Offers:
    """Returns the offers with each float price as the value that it was read from."""

    def exact(buyer: Buyer, price: Any) -> Fraction:
        return price if isinstance(price, Fraction) else min(v for v in buyer if float(v) == price)

    return [(i, exact(buyers[i], price)) for i, price in offers]
