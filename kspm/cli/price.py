"""`kspm price`: from a file to offers."""

import argparse
import sys
from contextlib import suppress

from kspm.cli.output import WRITERS, Pricing
from kspm.effort import limits
from kspm.effort.progress import stage
from kspm.local_search import improve
from kspm.market import Market, in_floats, menu_of
from kspm.reading.options import Options
from kspm.reading.sources import read, source_name
from kspm.results import SPM
from kspm.rounding import design

GAIN_WORTH_A_HINT = 0.02
GAP_WORTH_A_HINT = 0.05
BUYERS_TRIED_FOR_HINT = 1_000  # up to here, trying --improve costs a fraction of a second


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a CSV, JSON or xlsx file; - is standard input")
    add("--units", metavar="K", type=_positive, required=True, help="how many units are for sale")
    add_reading_arguments(parser)
    add("--improve", action="store_true", help="search for prices that earn more")
    add("--format", choices=list(WRITERS), default="table", help="default: table")


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--buyer", metavar="COL", help="column of names (default: buyer)")
    add("--value", metavar="COL", help="column of values (default: value)")
    add("--weight", metavar="COL", help="column of weights, rescaled to 1 for each buyer")
    add("--no-weight", action="store_true", help="count each row once, whatever the columns")
    add("--accepts", metavar="COL", help="column with the share who would buy at each price")
    add("--skip-missing", action="store_true", help="pass over rows with a missing cell")
    add("--header-rows", metavar="N", type=_positive, default=1, help="rows of headings")
    add("--copies", metavar="N", type=_positive, help="make each buyer, or the file, N buyers")
    add("--exact", action="store_true", help="compute in fractions, not floats")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the file's decimal mark, . or ,")
    add("--encoding", metavar="NAME", help="the file's text encoding, such as cp1250")
    add("--sheet", metavar="NAME", help="the sheet to read from a workbook")


def run(options: argparse.Namespace) -> tuple[list[str], list[str]]:
    """The lines to write, and the warnings."""
    with stage("pricing"):
        market, account, notes = read(options.file, Options.among(vars(options)))
        try:
            pricing = Pricing(market, options.units, *_price(market, options), account)
        except ValueError as fault:
            raise ValueError(f"{source_name(options.file)}: {fault}") from None
        # Exact results can be longer than Python prints by default; the limits bound them.
        longest = sys.get_int_max_str_digits()
        sys.set_int_max_str_digits(0)
        try:
            lines = list(WRITERS[options.format](pricing))
        finally:
            sys.set_int_max_str_digits(longest)
    return lines, notes


def _price(market: Market, options: argparse.Namespace) -> tuple[SPM, str]:
    units = options.units
    if market.exact:
        limits.check_exact_design(menu_of(market), units)
    if options.improve:
        limits.check_improve(menu_of(market), units)
    spm = design(market, units)
    if options.improve:
        return improve(market, units, spm), ""
    return spm, _hint(market, units, spm) if options.format == "table" else ""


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
    return f"--improve finds prices that earn {gain:.1%} more." if gain >= GAIN_WORTH_A_HINT else ""


def _positive(text: str) -> int:
    with suppress(ValueError):
        if int(text) > 0:
            return int(text)
    raise argparse.ArgumentTypeError(f"must be a positive integer, not {text[:40]!r}")
