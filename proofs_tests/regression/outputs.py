"""Reads back what the command writes. Each function raises `Broken` if it is not the answer."""

import contextlib
import csv
import io
import json
import re
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from kspm.cli import main
from proofs_tests.certificate import checker, reading
from proofs_tests.examples.model import Instance, Offers, q
from proofs_tests.oracles.crowds import lp_value
from proofs_tests.oracles.poisson import c_above
from proofs_tests.oracles.policies import spm_revenue
from proofs_tests.regression.testcase import Broken, require
from proofs_tests.tolerances import float_agrees

CERTIFIED = Fraction(1, 10**6)  # how near docs/certificates.md puts R and U to the true figures
ROWS_SHOWN, FIRST_SHOWN = 20, 15


class Expected(NamedTuple):
    """The market as it was meant, and the offers that the library makes on it."""

    market: Instance
    names: list[str]
    offers: Offers
    is_exact: bool
    revenue_range: tuple[Any, Any] | None = None

    @property
    def figures(self) -> tuple[Fraction, Fraction]:
        """The revenue and the bound, by the oracles."""
        return spm_revenue(*self.market, self.offers), lp_value(*self.market)

    def require_same(self, written: Any, right: Any, what: str) -> None:
        """Checks a written figure: exactly, or in floats to within rounding."""
        found = Fraction(written)
        is_same = found == right if self.is_exact else float_agrees(found, right)
        require(is_same, f"{what}: expected {float(right)}, and it writes {written}")

    def require_offers(self, rows: list[dict[str, Any]], as_written: Callable[[str], str]) -> None:
        """Checks the offers, whose names are written by `as_written`."""
        names, right = (
            [row["buyer"] for row in rows],
            [as_written(self.names[i]) for i, _ in self.offers],
        )
        require(names == right, f"expected offers to {right[:9]}, and it writes {names[:9]}")
        for row, (i, price) in zip(rows, self.offers, strict=True):
            is_whole = self.is_exact or float(row["price"]) == float(price)
            require(is_whole, f"it writes the price {float(price)} as {row['price']}")
            self.require_same(row["price"], price, "a price")
            self.require_same(
                row["accept_probability"], q(self.market.buyers[i], price), "a chance"
            )


def run_price(*words: object) -> tuple[int, str, str]:
    """Returns the exit status of `kspm price`, its output and its errors."""
    out, errors = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(errors):
        status = main(["price", *map(str, words)])
    return status, out.getvalue(), errors.getvalue()


def json_is_the_answer(text: str, answer: Expected) -> None:
    """Checks the JSON's keys, figures and offers."""
    found, (buyers, K), ends = _parsed(text), answer.market, answer.revenue_range
    stated = {"buyers": len(buyers), "units": K, "revenue_range": ends and list(ends)}
    for key, own in (stated | {"fitted": True if ends else None}).items():
        require(found.get(key) == own, f"{key}: expected {own}, and it writes {found.get(key)}")
    answer._replace(is_exact=False).require_same(found["guarantee"], c_above(K), "guarantee")
    figures = [found["revenue"], found["upper_bound"], *(row["price"] for row in found["offers"])]
    kind = str if answer.is_exact else float
    require({*map(type, figures)} == {kind}, f"it writes {figures[:3]}, and not as {kind.__name__}")
    for key, right in zip(("revenue", "upper_bound"), answer.figures, strict=True):
        answer.require_same(found[key], right, key)
    answer.require_offers(found["offers"], str)


def csv_is_the_answer(text: str, answer: Expected) -> None:
    """Checks the offers. A name that a spreadsheet would run as a formula has an apostrophe
    before it."""
    rows = list(csv.DictReader(io.StringIO(text)))
    answer.require_offers(rows, lambda name: "'" * (name[0] in "=+-@") + _spelled_out(name))


def table_is_the_answer(text: str, answer: Expected) -> None:
    """Checks the table's figures and offers, to the digits that it shows."""
    head, _, body = text.partition("\n\n")
    shown = {line[:18].strip(): line[18:].removeprefix("about ") for line in head.splitlines()}
    (revenue, bound), (buyers, K) = answer.figures, answer.market

    def require_near(written: str, right: Any, what: str, error: float = 1e-9) -> None:
        figure = Fraction(written.removeprefix("about ").split()[0].rstrip("%").replace(",", ""))
        require(
            abs(figure - right) <= error * right,
            f"{what}: expected {float(right)}, and it writes {written}",
        )

    # Estimates and their chances keep at least two digits, and so are within a twentieth.
    rounding = 0.05 * bool(ends := answer.revenue_range)
    require(("90% range" in shown) == bool(ends), f"the range is {ends}, and it writes {[*shown]}")
    if ends:
        low, high = map(float, shown["90% range"].split(" to "))
        is_around = low <= ends[0] * (1 + 1e-9) and ends[1] * (1 - 1e-9) <= high
        is_close = high - low <= 1.3 * (ends[1] - ends[0])
        require(is_around and is_close, f"its range is {low} to {high}, for {ends}")
    for label, size in ("Buyers", len(buyers)), ("Units", K):
        require_near(shown[label], size, label)
    for label, right in ("Expected revenue", revenue), ("Upper bound", bound):
        require_near(shown[label], right, label, rounding or 1e-9)
    share = 100 * revenue / bound if bound else 100
    require_near(shown["Share of bound"], share, "a share", rounding or 1e-4)
    require_near(shown["Guarantee"], 100 * c_above(K), "the guarantee", 1e-4)
    rows = [re.split("  +", line.strip()) for line in body.splitlines() if re.match(r" *\d", line)]
    places = list(range(len(answer.offers)))
    if len(places) > ROWS_SHOWN + 1:
        del places[FIRST_SHOWN : FIRST_SHOWN - ROWS_SHOWN]
    require([int(row[0]) - 1 for row in rows] == places, "its table leaves out other offers")
    for (_, name, price, chance), (i, right) in zip(
        rows, map(answer.offers.__getitem__, places), strict=True
    ):
        whole = _spelled_out(answer.names[i])
        start, dots, end = name.partition("...")  # a long one is shortened
        is_named = whole.startswith(start) and whole.endswith(end) if dots else name == whole
        require(is_named, f"its table has {name!r} for {whole!r}")
        require_near(price, right, "a price")
        require_near(chance, 100 * q(buyers[i], right), "a chance", rounding or 1e-3)


def given_offers_earn(text: str, given: Expected) -> None:
    """Checks the revenue of --offers, in JSON or in the table."""
    revenue = spm_revenue(*given.market, given.offers)
    if line := re.search(r"^Given offers earn (?:about )?(\S+)", text, re.MULTILINE):
        given, written = given._replace(is_exact=False), line[1]
    else:
        written = _parsed(text)["given_revenue"]
    given.require_same(written, revenue, "what the given offers earn")


def certificate_is_about(path: Path, answer: Expected) -> None:
    """Checks that a certificate holds, is about this market and these offers, and claims nearly
    all that is true."""
    certificate = reading.read(path.read_bytes())
    fault = checker.why_it_fails(certificate)
    require(not fault, f"its certificate does not hold: {fault}")
    held = Instance([dict(rows) for rows in certificate.buyers], certificate.units)
    require(held == answer.market, "its certificate is about another market")
    require(certificate.offers == answer.offers, "its certificate is about other offers")
    revenue, bound = answer.figures
    require(
        certificate.at_least >= revenue * (1 - CERTIFIED),
        f"its certificate claims {float(certificate.at_least)} of {float(revenue)}",
    )
    require(
        certificate.at_most <= bound * (1 + CERTIFIED),
        f"its certificate's bound is {float(certificate.at_most)}, for {float(bound)}",
    )


def _parsed(text: str) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as fault:
        line = text.splitlines()[fault.lineno - 1 :][:1]
        raise Broken(f"expected JSON, and it writes {line}: {fault.msg}") from None


def _spelled_out(name: str) -> str:
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in name)


READERS = {"json": json_is_the_answer, "csv": csv_is_the_answer, "table": table_is_the_answer}
