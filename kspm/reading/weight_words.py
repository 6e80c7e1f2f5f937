"""What a heading says about weighing the rows.

No list of words is complete. A heading that these miss is judged by its numbers, in `weights`.
"""

from kspm.reading.headings import words

LONGEST = 6  # in words; a longer heading is a question, in which these words mean other things
LONGEST_ABBREVIATION = 2  # in letters, as "n" or "pr"
LONGEST_WITH_ABBREVIATIONS = 3  # in words; in a longer heading, "p" is a page or a player
UNNAMED_SERIES = "0"  # the heading that pandas gives to the result of size()


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


PERCENT = _set("% percent percentage pct perc prozent pourcentage porcentaje")
COUNTS = _set(
    "n count counts cnt freq freqs frequency frequencies nobs obs observations tally respondents "
    "responses len anzahl häufigkeit fréquence effectif frecuencia"
)
PROBABILITIES = _set(
    "pmf prob probs proba probability probabilities proportion proportions chance chances "
    "likelihood wahrscheinlichkeit probabilité probabilidad proporción"
)
SHARES = _set("p pr prop share shares fraction frac anteil")
CHANCES = PERCENT | PROBABILITIES | SHARES
WEIGHTS = _set("mass density weight weights wt wgt wght pweight votes gewicht poids")
# These say of what, or how. Any other word may change the meaning, as in "share price".
NEUTRAL = _set(
    "of in per the all num number total abs absolute rel relative row rows value values people "
    "persons users buyer buyers customers bids answers cases sample samples sampling survey group "
    "segment population valid weighted normalized estimated empirical observed this v x no sum "
    "respondent participants subjects consumers households visitors kunden personen"
)
HINTS = _set(
    "size num number qty quantity accept accepts acceptance buy purchase conversion demand"
)
DEMAND = _set(
    "accept accepts accepted accepting acceptance buy buys buying bought purchase purchases "
    "purchased purchasing conversion convert converted demand willing pay uptake take yes "
    "kaufen kauft kaufbereitschaft nachfrage acheter achat achèterait achèteraient demande "
    "comprar compra compraría comprarían demanda"
)
NUMBER = _set("no num number")
RUNNING = _set("cum cumul cumulative cumsum cdf")


def says_it_weighs(heading: str) -> bool:
    """As a whole: "n_children" and "discount %" measure something else."""
    own = _stems(heading)
    if own and own[0] in NUMBER and own[-1] not in NUMBER:  # "number of people"
        own.append("count")
    return heading.strip() == UNNAMED_SERIES or _says_only(own, COUNTS | CHANCES | WEIGHTS)


def says_it_counts(heading: str) -> bool:
    return _says_only(_stems(heading), COUNTS)


def hints_at_weights(heading: str) -> bool:
    return mentions(heading, COUNTS | CHANCES | WEIGHTS | HINTS) or says_it_weighs(heading)


def says_percent(heading: str) -> bool:
    return not PERCENT.isdisjoint(words(heading))


def says_demand(heading: str) -> bool:
    return not DEMAND.isdisjoint(words(heading))


def mentions(heading: str, vocabulary: frozenset[str]) -> bool:
    own = words(heading)
    if len(own) > LONGEST:
        return False
    if len(own) > LONGEST_WITH_ABBREVIATIONS:
        telling = (word for word in own if len(word) > LONGEST_ABBREVIATION or word == "%")
        own = list(map(_without_digits, telling))
    return not vocabulary.isdisjoint(own)


def _says_only(own: list[str], kinds: frozenset[str]) -> bool:
    if own and own[-1] in NUMBER:  # "obs no" and "row number" are a row's own number
        return False
    is_pivot_tables = own[:2] == ["count", "of"]
    return is_pivot_tables or (not kinds.isdisjoint(own) and set(own) <= kinds | NEUTRAL)


def _stems(heading: str) -> list[str]:
    """A bare number, such as a year, is neutral."""
    return [_without_digits(word) or "of" for word in words(heading)]


def _without_digits(word: str) -> str:
    return word.rstrip("0123456789")
