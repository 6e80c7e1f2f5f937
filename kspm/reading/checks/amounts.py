"""Doubts about the numbers in the columns that are used."""

import re
from difflib import get_close_matches

import numpy as np

from kspm.arithmetic import Array
from kspm.reading.cells.grid import StoredMoney
from kspm.reading.checks.doubt import Doubt
from kspm.reading.columns.evidence import LARGEST_ROUNDING
from kspm.reading.columns.names import Buyers
from kspm.reading.columns.numerals import as_floats
from kspm.reading.columns.records import Records
from kspm.reading.columns.vocabulary import PERCENT, Heading
from kspm.reading.currencies import CURRENCY

MOST_COMPARED = 2000  # names; comparing spellings is slow, and is done only to word a message
LONGEST_COMPARED = 200


def stray_percentage(records: Records) -> Doubt | None:
    """Among sums of money, or numbers above 1, a percentage is nearly always a slip."""
    checked = 1 if records.choice.meaning == "demand" else 2  # whose heading may say percent
    for texts, numbers in zip(records.texts[:checked], records.numbers, strict=False):
        if not (is_percent := texts.are_percentages()).any():
            continue
        plain = [(at, texts.cells[at]) for at in np.flatnonzero(~is_percent).tolist()]
        money = [at for at, c in plain if isinstance(c, StoredMoney) or re.search(CURRENCY, c)]
        for other in money or [at for at, _ in plain if numbers[at] > 1]:
            at, held = int(is_percent.argmax()), texts.cells[other].strip()
            cause = f"is a percentage, but {texts.place(other)} holds {held!r}; write them alike"
            return Doubt(str(texts.fault(at, cause)), "" if money else f"read it as {numbers[at]}")
    return None


def probabilities_off(records: Records) -> Doubt | None:
    if records.choice.meaning != "probabilities" or not (column := records.choice.column):
        return None
    sums = np.bincount(records.buyers.of_row, as_floats(records.numbers[1]))
    is_off = abs(sums - 1) > LARGEST_ROUNDING
    if records.thinned:  # what is left of such a buyer stands for those who answered
        is_off &= (sums > 1) | [name not in records.thinned for name in records.buyers.names]
    if not is_off.any():
        return None
    buyer = int(is_off.argmax())
    cause = f"{records.blame_buyer(buyer)} has probabilities that sum to {sums[buyer]:.10g}, not 1"
    advice = "" if records.table.grid.is_json else f"; {flags_for(column.label)}"
    return Doubt(cause + misspelt(records.buyers, sums) + advice)


def percent_or_fraction(records: Records) -> Doubt | None:
    """Under a heading that says percent, a demand curve has nothing above 1."""
    if records.choice.meaning != "demand" or not (column := records.choice.column):
        return None
    texts, numbers = records.texts[1], records.numbers[1]
    is_bare = ~texts.are_percentages() & (numbers > 0)
    if not Heading(column.heading).mentions(PERCENT) or not is_bare.any() or (numbers > 1).any():
        return None
    cause = "may be a percentage or a fraction of 1; write the shares with % signs"
    return Doubt(str(texts.fault(int(is_bare.argmax()), cause)), "read 1 as 100%")


def flags_for(label: str) -> str:
    return (
        f"pass --weight {label!r} if it weighs the rows, --accepts {label!r} if it is the share "
        "who would buy, or else --no-weight"
    )


def misspelt(buyers: Buyers, sums: Array) -> str:
    """Advice, if two nearly equal names share one buyer's probability."""
    short = {buyers.names[at]: sums[at] for at in np.flatnonzero(sums < 1)[:MOST_COMPARED]}
    short = {name: own for name, own in short.items() if len(name) < LONGEST_COMPARED}
    first, own = next(iter(short.items()), ("", 0))
    rest = [n for n in short if n != first and abs(own + short[n] - 1) <= LARGEST_ROUNDING]
    twins = get_close_matches(first, rest, 1)
    return f"; if {first!r} and {twins[0]!r} are one buyer, check the spelling" if twins else ""
