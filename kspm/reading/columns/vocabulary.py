"""What a heading says about its column. One that these words miss is judged by its numbers."""

import re

from kspm.reading.columns.headings import key

LONGEST = 6  # in words; a longer heading is a question, in which these words mean other things


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


NAMES = word_set("bidder buyer client customer group segment")
COUNTS = word_set(
    "n count counts cnt freq freqs frequency frequencies nobs obs observations tally respondents "
    "responses len anzahl häufigkeit fréquence effectif frecuencia"
)
PERCENT = word_set("% percent percentage pct perc prozent pourcentage porcentaje")
CHANCES = word_set(
    "p pr pmf prob probs proba probability probabilities prop proportion proportions chance "
    "chances likelihood share shares fraction frac anteil wahrscheinlichkeit probabilité "
    "probabilidad proporción"
)
WEIGHTS = word_set("mass density weight weights wt wgt wght pweight votes gewicht poids")
# These say of what, or how. Any other word may change the meaning, as in "share price".
NEUTRAL = word_set(
    "of in per the all num number total abs absolute rel relative row rows value values people "
    "persons users buyer buyers customers bids answers cases sample samples sampling survey group "
    "segment population valid weighted normalized estimated empirical observed this v x no sum "
    "respondent participants subjects consumers households visitors kunden personen"
)
NUMBER = word_set("no nr num number")
AMOUNTS = COUNTS | NUMBER | word_set("qty quantity size people sold")
DEMAND = word_set(
    "accept accepts accepted acceptance buy buys bought purchase conversion demand willing uptake "
    "win kaufen kaufbereitschaft nachfrage achat demande compra demanda"
)
RUNNING = word_set("cum cumul cumulative cumsum cdf")
# Ids, times, ratings and measures: what else an export holds.
OTHER_THINGS = word_set(
    "id code key index item product order lot zip version page date time timestamp year month week "
    "day hour minutes seconds sec ms duration age round period trial wave session rating score "
    "stars rank grade satisfaction price cost fee tax discount income height kg g lb lbs cm hz "
    "bidder seller subject user"
)


class Heading:
    def __init__(self, text: str) -> None:
        self.key = key(text)
        own = re.findall(r"[^\W\d_]+|%", key(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)))
        self.words = own if len(own) <= LONGEST else [word for word in own if word in PERCENT]
        self.is_question = len(own) > LONGEST

    def mentions(self, vocabulary: frozenset[str]) -> bool:
        return not vocabulary.isdisjoint(self.words)

    def says_only(self, kinds: frozenset[str]) -> bool:
        """As a whole: "n_children" and "discount %" measure something else."""
        if self.is_question or not self.words or self.words[-1] in NUMBER:  # as "obs no"
            return False
        is_pivot_tables = self.words[:2] == ["count", "of"]
        return is_pivot_tables or (self.mentions(kinds) and set(self.words) <= kinds | NEUTRAL)

    @property
    def says_it_weighs(self) -> bool:
        kinds = COUNTS | CHANCES | PERCENT | WEIGHTS
        is_pandas_own = self.key == "0"  # the result of size()
        return is_pandas_own or self.says_only(kinds | NUMBER)

    @property
    def says_something_else(self) -> bool:
        """The last word tells most: "order count" is a count, and "share price" a price."""
        last = self.words[-1] if self.words else ""
        if last in OTHER_THINGS or last.endswith(("id", "time", "date")):
            return not self.mentions(DEMAND)
        if last in NUMBER and len(self.words) > 1:
            return True
        return self.mentions(OTHER_THINGS) and not self.mentions(
            COUNTS | CHANCES | WEIGHTS | DEMAND
        )
