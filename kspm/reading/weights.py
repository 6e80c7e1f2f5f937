"""Decides which column, if any, weighs the rows. docs/cli.md states the rule.

A column is used for its whole heading, or because it sums to 1 or 100 for every buyer. A part of a
heading, like the shape of a tally, is only ever a reason to ask.
"""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from functools import cached_property
from itertools import islice
from typing import Literal, NamedTuple

import numpy as np

from kspm.arithmetic import Array, Indices
from kspm.reading.header import key
from kspm.reading.messages import Ambiguity, with_argument
from kspm.reading.names import Buyers, nameless
from kspm.reading.numerals import approximately, is_missing_number, looks_like_number
from kspm.reading.options import Options
from kspm.reading.table import Column, Table


def word_set(text: str) -> frozenset[str]:
    """Returns the words of a text. An underscore joins the words of one heading."""
    return frozenset(word.replace("_", " ") for word in text.casefold().split())


# Whole headings.
COUNTS = word_set("count counts freq frequency anzahl häufigkeit respondents number_of_respondents")
SHARES = word_set("probability prob proportion share percent percentage pct %")
# Among other numbers, each of these may be a measurement. pandas heads its counts with 0.
USED_IF_ALONE = word_set("n 0 len weight wt")
WEIGHTS = word_set("weights wgt pweight survey_weight sample_weight sampling_weight")
NEVER = word_set(
    "id index rownames year month week day date time timestamp age round period trial rating score "
    "rank row col item product"
)
# Words within a heading.
COUNT_WORDS = COUNTS | word_set(
    "n cnt freqs frequencies nobs obs observations tally responses len fréquence effectif "
    "frecuencia"
)
PERCENT_WORDS = word_set("% percent percentage pct perc prozent pourcentage porcentaje")
SHARE_WORDS = (SHARES | PERCENT_WORDS) | word_set(
    "p pr pmf probs proba probabilities prop proportions chance chances likelihood shares fraction "
    "frac mass density anteil wahrscheinlichkeit probabilité probabilidad proporción"
)
WEIGHT_WORDS = WEIGHTS | word_set("weight wt wght gewicht poids")
HINTS = COUNT_WORDS | SHARE_WORDS | WEIGHT_WORDS | word_set("cdf cum cumulative votes")

AN_ID = re.compile(r"(?<!pa)(?<!val)(?<!b)id$")  # but not paid, valid or bid

MOST_COLUMNS_OF_A_TALLY = 2  # that hold numbers and vary; an export of observations has more
FEWEST_ROW_NUMBERS, FEWEST_UNDER_A_HINT = 4, 10  # a shorter run such as 1, 2, 3 may be counts
MOST_COMPARED = 2000  # names; comparing spellings is slow, and is done only to word a message
LONGEST_COMPARED = 200
CELLS_SAMPLED = 20  # enough to tell numbers with a slip among them from text
FLOAT_NOISE = 1e-9
LARGEST_ROUNDING = 0.01 + FLOAT_NOISE  # 0.33 + 0.33 + 0.33 falls short by this much
HALF_A_PERCENT = 0.005  # by how much one share can be off, when it is rounded to a whole percent
MOST_ROUNDING_OF_MANY = 0.03  # such errors mostly cancel, so even a hundred add up to about this


class Weights(NamedTuple):
    """The column that weighs the rows, and what its numbers are. With none, each row counts 1."""

    column: Column | None = None
    meaning: Literal["counts", "survey", "probabilities", "distribution", "demand"] = "counts"
    reason: str = ""  # for the user, where the heading does not show it


def choose(table: Table, buyers: Buyers, options: Options) -> tuple[Weights, list[Ambiguity]]:
    """Returns the weights, and the question for the user if the table leaves them open."""
    shape = Shape(table, buyers, options.decimal)
    if options.no_weight or not len(table):
        return Weights(), []
    if table.flagged:
        (column,) = (column for column in table.others if column.at == table.flagged.at)
        is_demand = options.accepts is not None
        return Weights(column, "demand") if is_demand else Candidate(column, shape).weights(), []
    if [key(column.heading) for column in table.others] == ["probability"]:
        return Weights(table.others[0], "probabilities"), []  # its sums are checked later

    found = (Candidate(column, shape) for column in table.others if _holds_numbers(column))
    numeric = [one for one in found if not one.is_index]
    if usable := [one for one in numeric if one.is_usable(is_alone=len(numeric) == 1)]:
        return _best_of(usable, numeric)
    varying = sum(one.varies for one in numeric)
    if not (asked := [one for one in numeric if one.may_weigh(len(numeric), varying)]):
        return Weights(), []
    first = max(asked, key=lambda one: one.is_hinted)
    cause = f"column {first.column.label!r} may hold counts, chances or a demand curve"
    advice = f"{misspelt(buyers.names, first.sums)}; {advice_on(first.column)}"
    return Weights(), [Ambiguity(f"{table.grid.row_name(table.header_number)}: {cause}{advice}")]


def _best_of(
    usable: list["Candidate"], numeric: list["Candidate"]
) -> tuple[Weights, list[Ambiguity]]:
    """Returns the weights among the usable columns, and a question if another one disagrees."""
    first = max(usable, key=lambda one: (one.name == "probability", one.is_listed))
    # Counts are exact and show the sample's size, where shares may be rounded.
    tallies = (one for one in numeric if one.says_counts and one.is_whole and one.varies)
    used = next((one for one in tallies if one.agrees_with(first)), first)
    for other in numeric:
        is_rival = other in usable or (other.is_listed and first.name != "probability")
        if is_rival and (other.varies or other.is_shares) and not other.agrees_with(used):
            table = used.shape.table
            both = f"{used.column.label!r} and {other.column.label!r} could each weigh the rows"
            advice = "choose one with --weight, or pass --no-weight"
            where = table.grid.row_name(table.header_number)
            return Weights(), [Ambiguity(f"{where}: {both}; {advice}")]
    if used.name == "probability" and not used.is_shares:
        return Weights(used.column, "probabilities"), []
    reason = (
        "" if used.is_listed or used.says_counts else f"which sums to {used.whole} for each buyer"
    )
    return used.weights()._replace(reason=reason), []


def advice_on(column: Column) -> str:
    """Returns the flags that say what a column holds."""
    if not column.argument:
        return "give it a heading of its own for --weight, or pass --no-weight"
    weight, accepts = (with_argument(flag, column.argument) for flag in ("--weight", "--accepts"))
    return (
        f"pass {weight} if it weighs the rows, {accepts} if it is the share who would buy, "
        "or else --no-weight"
    )


def misspelt(names: Sequence[str], sums: Array) -> str:
    """Returns advice if two nearly equal names share one buyer's probability, and else nothing."""
    short = {names[at]: sums[at] for at in np.flatnonzero(sums < 1)[:MOST_COMPARED]}
    short = {name: own for name, own in short.items() if len(name) < LONGEST_COMPARED}
    first, own = next(iter(short.items()), ("", 0))
    rest = [n for n in short if n != first and abs(own + short[n] - 1) <= LARGEST_ROUNDING]
    twins = get_close_matches(first, rest, 1)
    return f"; if {first!r} and {twins[0]!r} are one buyer, check the spelling" if twins else ""


def words_of(heading: str) -> list[str]:
    """Returns a heading's words, also those of relFreq or count2024. N1 is one word."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[^\W\d]{2})(?=\d)", " ", heading)
    return re.findall(r"[^\W_]+|%", key(spaced))


def _holds_numbers(column: Column) -> bool:
    """Returns whether half of the column's first cells, gaps aside, are numbers."""
    cells = (cell for cell in column.each_cell() if not is_missing_number(cell))
    top = list(islice(cells, CELLS_SAMPLED))
    return 2 * sum(map(looks_like_number, top)) >= len(top) > 0


class Shape:
    """How a table's rows fall under buyers and values. A cell with no number is NaN here."""

    def __init__(self, table: Table, buyers: Buyers, decimal: str | None) -> None:
        self.table, self.buyers, self.decimal = table, buyers, decimal

    def numbers(self, column: Column) -> Array:
        return approximately(column.cells(), self.decimal, self.table.point_is_decimal)

    def sums(self, numbers: Array) -> Array:
        """Returns each buyer's sum. A missing number counts as 0."""
        return np.bincount(self.buyers.of_row, np.fmax(numbers, 0.0))

    @cached_property
    def is_named(self) -> Array:
        """For each buyer, whether it has a name. The sum of the rows with none means nothing."""
        return ~np.isin(np.arange(len(self.buyers.names)), nameless(self.buyers.names))

    @cached_property
    def values(self) -> Array:
        return self.numbers(self.table.values)

    @cached_property
    def steps(self) -> tuple[Indices, Indices]:
        """Each row, and the row of that buyer's next value."""
        order = np.lexsort((self.values, self.buyers.of_row))
        order = order[~np.isnan(self.values[order])]
        is_step = np.diff(self.buyers.of_row[order]) == 0
        return order[:-1][is_step], order[1:][is_step]

    @cached_property
    def has_repeats(self) -> bool:
        """Whether one buyer and value stand on several rows, as in no tally and no curve."""
        return bool((self.values[self.steps[0]] == self.values[self.steps[1]]).any())


class Candidate:
    """A column of numbers that may weigh the rows."""

    def __init__(self, column: Column, shape: Shape) -> None:
        self.column, self.shape, self.numbers = column, shape, shape.numbers(column)
        self.words = words_of(column.heading)
        self.name = " ".join(self.words)
        self.is_listed = any(self.name in own for own in (COUNTS, SHARES, USED_IF_ALONE, WEIGHTS))
        # "number of people" counts, and "round number" does not.
        is_a_number_of = bool(re.match(r"(number|num|no of|nr of)\b", self.name))
        self.is_hinted = self.is_listed or is_a_number_of or not HINTS.isdisjoint(self.words)
        self.says_shares = not SHARE_WORDS.isdisjoint(self.words)
        self.says_counts = not COUNT_WORDS.isdisjoint(self.words) and not self.says_shares
        self.sums, self.largest = shape.sums(self.numbers), float(np.fmax.reduce(self.numbers))
        self.is_whole = not (np.floor(self.numbers) < self.numbers).any()
        self.is_flags = self.is_whole and self.largest <= 1 and not self.is_hinted
        self.counts_up = bool((np.diff(self.numbers) == 1).all())
        fewest = FEWEST_UNDER_A_HINT if self.is_hinted else FEWEST_ROW_NUMBERS
        self.is_index = self.counts_up and len(self.numbers) >= fewest and self.name not in COUNTS

    def is_usable(self, is_alone: bool) -> bool:
        """Returns whether it weighs the rows for certain."""
        if self.name == "probability" or (self.is_listed and self.is_shares):
            return True
        if self.name in COUNTS or (self.name in USED_IF_ALONE and is_alone):
            may_be_index = (
                self.name == "n" and self.counts_up and len(self.numbers) >= FEWEST_ROW_NUMBERS
            )
            has_the_form = self.is_whole or self.name in ("count", "weight", "wt")
            return has_the_form and not self.shape.has_repeats and not may_be_index
        if self.name in SHARES and self.is_shares_of_the_table:
            return True
        # Many ratings come near 100 by chance, and one buyer's sum may be a coincidence.
        may_be_ratings = self.is_whole and (self.name in NEVER or self.shape.has_repeats)
        is_exact = not may_be_ratings or bool((self.sums[self.fits] == self.whole).all())
        return self.is_shares and self.fitting_buyers > 1 and is_exact

    def may_weigh(self, columns: int, varying_columns: int) -> bool:
        """Returns whether to ask the user about it, among so many columns of numbers."""
        is_id = AN_ID.search(self.name) and not self.is_hinted
        if self.name in NEVER or is_id or self.is_flags or (self.numbers < 0).any():
            return False
        has_repeats, is_narrow = self.shape.has_repeats, varying_columns <= MOST_COLUMNS_OF_A_TALLY
        may_be_ratings = self.is_whole and has_repeats and self.fitting_buyers == 1
        if 2 * self.fitting_buyers >= max(self.shape.is_named.sum(), 1) and not may_be_ratings:
            return True
        if self.is_hinted and (self.is_shares or self.is_shares_of_the_table):
            return True
        if has_repeats:
            is_plain = self.is_listed and self.name not in USED_IF_ALONE
            return self.varies and (is_plain or (self.name in HINTS and varying_columns == 1))
        if not self.varies:  # equal counts give the sample's size, and a lone share its chance
            is_count = self.says_counts and self.is_whole and self.largest > 1
            is_count = is_count and (columns == 1 or len(self.changes) > 0)
            is_chance = self.says_shares and not self.is_whole and self.largest <= 1
            return columns <= MOST_COLUMNS_OF_A_TALLY and bool(is_count or is_chance)
        if is_narrow and self.is_hinted and not self.says_shares:  # weights have no set form
            return True
        is_cdf = (self.changes >= 0).all() and self.largest == 100
        most = 100 if is_cdf or PERCENT_WORDS & {*self.words} or (self.changes <= 0).all() else 1
        has_the_form = self.is_whole or self.largest <= most or self.is_shares_of_the_table
        is_tally = is_narrow and 2 * len(self.changes) >= len(self.sums)  # several rows a buyer
        return has_the_form and self.column.is_named and (is_tally or self.is_hinted)

    def weights(self) -> Weights:
        """Returns the column with the meaning of its numbers."""
        if not self.says_shares and (self.numbers[~np.isnan(self.numbers)] == 1).all():
            return Weights(self.column, "counts")
        if self.is_whole:
            is_stated = self.says_shares or not WEIGHT_WORDS.isdisjoint(self.words)
            is_tally = self.says_counts or not (is_stated or self.is_shares)
            return Weights(self.column, "counts" if is_tally else "distribution")
        if self.says_shares or self.is_shares or self.is_shares_of_the_table:
            return Weights(self.column, "distribution")
        return Weights(self.column, "survey")

    @cached_property
    def whole(self) -> int:
        """What the numbers would sum to if they were shares: 1 or 100."""
        return 100 if np.median(self.sums) > 10 or self.largest > 1 else 1

    @cached_property
    def fits(self) -> Array:
        """For each named buyer, whether its numbers sum to `whole`, up to their rounding."""
        slack, percents = np.array(LARGEST_ROUNDING), self.numbers * (100 / self.whole)
        if not (abs(percents - np.round(percents)) > FLOAT_NOISE).any():
            of_many = HALF_A_PERCENT * np.bincount(self.shape.buyers.of_row)
            slack = np.maximum(slack, np.minimum(of_many, MOST_ROUNDING_OF_MANY) + FLOAT_NOISE)
        fits: Array = abs(self.sums / self.whole - 1) <= slack
        return fits & self.shape.is_named if fits.any() else fits

    @cached_property
    def fitting_buyers(self) -> int:
        """How many buyers' numbers sum to `whole`; 0 if that is just one cell each."""
        has_several = self.shape.sums(~np.isnan(self.numbers)) > 1
        return int(self.fits.sum()) if (self.fits & has_several).any() and not self.is_flags else 0

    @cached_property
    def is_shares(self) -> bool:
        """Whether each buyer's numbers sum to `whole`. Those with a gap may fall short."""
        if not self.fits.any():
            return False
        falls_short = (self.shape.sums(np.isnan(self.numbers)) > 0) & (self.sums < self.whole)
        return bool((self.fits | falls_short)[self.shape.is_named].all())

    @property
    def is_shares_of_the_table(self) -> bool:
        fits = any(abs(self.sums.sum() / whole - 1) <= LARGEST_ROUNDING for whole in (1, 100))
        return fits and len(self.sums) < len(self.numbers) and not self.shape.has_repeats

    @cached_property
    def changes(self) -> Array:
        """The differences from each of a buyer's values to the next."""
        lower, higher = self.shape.steps
        changes: Array = self.numbers[higher] - self.numbers[lower]
        return changes[~np.isnan(changes)]

    @property
    def varies(self) -> bool:
        """Whether some buyer's rows would be weighed unequally."""
        return bool(self.changes.any())

    def agrees_with(self, other: "Candidate") -> bool:
        """Returns whether both give each row the same chance, up to rounding."""
        with np.errstate(all="ignore"):
            a, b = (own.numbers / own.sums[self.shape.buyers.of_row] for own in (self, other))
        return not (abs(a - b) > LARGEST_ROUNDING).any()
