"""`kspm price`: from a file to offers."""

import argparse
import shlex
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, NoReturn

from kspm.arithmetic import Number
from kspm.cli.certificate import certificate_of, is_certificate
from kspm.cli.files import refuse_to_replace, write_whole
from kspm.cli.given_offers import read_offers
from kspm.cli.output import WRITERS, Pricing, figure
from kspm.effort import limits
from kspm.effort.progress import stage
from kspm.local_search import improve
from kspm.market import Market, in_floats, menu_of
from kspm.reading.building import Built
from kspm.reading.options import Options
from kspm.reading.sources import Reading, blaming, read
from kspm.results import SPM
from kspm.revenue import expected_revenue
from kspm.rounding import design

Offers = Sequence[tuple[int, Number]]
GAIN_WORTH_A_HINT = 0.02
GAP_WORTH_A_HINT = 0.05
BUYERS_TRIED_FOR_HINT = 1_000  # up to here, trying --improve costs a fraction of a second
FITTED_CERTIFICATE = (
    "the certificate proves these figures for the fitted market, which only estimates the true one"
)


def add_market_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a CSV, JSON or xlsx file; - is standard input")
    add("--units", metavar="K", type=_positive, required=True, help="how many units are for sale")
    add_reading_arguments(parser)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_market_arguments(parser)
    add = parser.add_argument
    add("--offers", metavar="FILE", help="also show what these earn: a CSV of buyer and price")
    add("--certificate", metavar="PATH", help="write a proof of the figures; it holds all the data")
    add("--improve", action="store_true", help="search for prices that earn more")
    add("--format", choices=list(WRITERS), default="table", help="default: table")


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--buyer", metavar="COL", help="column of names (default: buyer)")
    add("--value", metavar="COL", help="column of values (default: value)")
    add("--weight", metavar="COL", help="column of weights, rescaled to 1 for each buyer")
    add("--no-weight", action="store_true", help="count each row once, whatever the columns")
    add("--accepts", metavar="COL", help="column with the share who would buy at each price")
    add("--known", action="store_true", help="the rows are the whole distribution, and no sample")
    add("--as-is", action="store_true", help="take a doubtful row or name literally")
    add("--skip-missing", action="store_true", help="pass over rows with a missing cell")
    add("--header-rows", metavar="N", type=_positive, default=1, help="rows of headings")
    add("--copies", metavar="N", type=_positive, help="make each buyer, or the file, N buyers")
    add("--exact", action="store_true", help="compute in fractions, not floats")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the file's decimal mark, . or ,")
    add("--encoding", metavar="NAME", help="the file's text encoding, such as cp1250")
    add("--sheet", metavar="NAME", help="the sheet to read from a workbook")


def reading_options_in(text: str) -> dict[str, Any]:
    """Returns the keywords of `read_market` that `--market-options` stands for.

    Raises ValueError.
    """

    class Parser(argparse.ArgumentParser):
        def error(self, message: str) -> NoReturn:
            raise ValueError(f"--market-options: {message}")

    add_reading_arguments(parser := Parser(add_help=False))
    return vars(parser.parse_args(shlex.split(text)))


def run(options: argparse.Namespace) -> tuple[list[str], list[str]]:
    """Returns the lines to write, and the notes on what the user asked for."""
    if options.certificate is not None:
        refuse_to_replace(options.certificate, "certificate", is_certificate)
    with stage("pricing"):
        reading = read(options.file, Options.among(vars(options)))
        notes, given = reading.notes, None
        if options.offers is not None:
            given = read_offers(options.offers, reading.market, options.as_is)
        with blaming(options.file), _long_numbers():
            certified = None if options.certificate is None else _exactly(reading, given)
            pricing = _priced(reading.built, options, given)
            lines = list(WRITERS[options.format](pricing))
            if certified is not None:
                _certify(certified, pricing, given, options.certificate)
    if certified is not None and certified.fitted:
        notes.append(FITTED_CERTIFICATE)
    if pricing.given_revenue is not None and options.format == "csv":  # which holds no figures
        theirs, ours = figure(pricing.given_revenue), figure(pricing.spm.revenue)
        notes.append(f"the given offers earn {theirs}, and ours {ours}")
    return lines, notes


def _priced(built: Built, options: argparse.Namespace, given: Offers | None) -> Pricing:
    market, units = built.market, options.units
    if market.exact:
        limits.check_exact_design(menu_of(market), units)
    if options.improve:
        limits.check_improve(menu_of(market), units)
    spm = design(market, units)
    spm = improve(market, units, spm) if options.improve else spm
    # Those prices were not chosen from these rows, so the rows evaluate them fairly as they are.
    theirs = None if given is None else expected_revenue(built.as_given, units, given)
    hint = _hint(market, units, spm) if options.format == "table" and not options.improve else ""
    return Pricing(built, units, spm, hint, theirs)


def _exactly(reading: Reading, given: Offers | None) -> Market:
    """Returns the market that a certificate will hold.

    One past the limits is refused before pricing.
    """
    try:
        built = reading.exactly() if reading.exactly and not reading.market.exact else reading.built
    except limits.TooLarge as fault:
        cause = str(fault).replace("--exact", "--certificate").removesuffix(limits.USE_FLOATS)
        raise ValueError(cause) from None
    market = built.market if given is None else built.as_given
    limits.check_certificate(menu_of(market), units=1, offers=0)
    return market


def _certify(exact: Market, pricing: Pricing, given: Offers | None, path: str) -> None:
    """Writes the certificate: of the given offers if there are any, and else of ours."""
    offers: Offers = pricing.spm.offers
    revenue = pricing.spm.revenue
    if given is not None and pricing.given_revenue is not None:
        offers, revenue = given, pricing.given_revenue
    text = certificate_of(exact, pricing.units, offers, revenue)
    write_whole(path, text.encode(), is_private=True)  # it holds all the data


@contextmanager
def _long_numbers() -> Iterator[None]:
    """Lifts Python's limit on printing long integers. Our own limits bound an exact result."""
    longest = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(longest)


def _hint(market: Market, units: int, spm: SPM) -> str:
    gap = float(1 - spm.revenue / spm.upper_bound) if spm.upper_bound else 0.0
    if gap < GAIN_WORTH_A_HINT:
        return ""
    try:
        if len(market) > BUYERS_TRIED_FOR_HINT:
            limits.check_improve(menu_of(market), units)
            hint = f"--improve may close much of the {gap:.0%} gap to the bound."
            return hint if gap >= GAP_WORTH_A_HINT else ""
        quick = in_floats(market) if market.exact else market
        gain = improve(quick, units, spm).revenue / spm.revenue - 1
    except (ValueError, ZeroDivisionError):  # too large for improve, or beyond the range of floats
        return ""
    percent = f"about {gain:.0%}" if market.fitted else f"{gain:.1%}"
    return f"--improve finds prices that earn {percent} more." if gain >= GAIN_WORTH_A_HINT else ""


def _positive(text: str) -> int:
    with suppress(ValueError):
        if int(text) > 0:
            return int(text)
    raise argparse.ArgumentTypeError(f"must be a positive integer, not {text[:40]!r}")
