"""What a heading says about weighing the rows."""

from kspm.reading.headings import words

LONGEST = 6  # in words; a longer heading is a question, in which these words mean other things


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


PERCENT = _set("% percent percentage pct perc prozent pourcentage porcentaje")
COUNTS = _set(
    "n count counts cnt freq freqs frequency frequencies nobs obs observations tally respondents "
    "responses len anzahl häufigkeit fréquence effectif frecuencia"
)
SHARES = PERCENT | _set(
    "p pr pmf prob probs proba probability probabilities proportion proportions prop share shares "
    "fraction frac chance chances likelihood mass density weight weights wt wgt wght pweight "
    "size num number qty quantity votes anteil wahrscheinlichkeit gewicht probabilité poids "
    "probabilidad proporción"
)
COUNTED = _set(
    "of num number total abs absolute row rows value values people persons users buyers customers "
    "bids answers cases samples"
)
PHYSICAL = _set("kg kilos kilograms g grams lb lbs pounds oz tons tonnes ml litres liters cm")
DEMAND = _set("accept accepts acceptance buy purchase conversion demand")
RUNNING = _set("cum cumul cumulative cumsum cdf")


def says_it_weighs(heading: str) -> bool:
    return _has(heading, COUNTS | SHARES | DEMAND) or heading.strip() == "0"  # pandas' size()


def says_it_counts(heading: str) -> bool:
    """Of rows, that is: "n_children" and "purchase frequency" count something else."""
    own = words(heading.partition("(")[0])
    is_pivot = own[:2] == ["count", "of"]
    return is_pivot or (not COUNTS.isdisjoint(own) and set(own) <= COUNTS | COUNTED)


def says_it_is_physical(heading: str) -> bool:
    return not PHYSICAL.isdisjoint(words(heading))


def says_percent(heading: str) -> bool:
    return not PERCENT.isdisjoint(words(heading))


def says_it_accumulates(heading: str) -> bool:
    return _has(heading, RUNNING)


def _has(heading: str, vocabulary: frozenset[str]) -> bool:
    own = words(heading)
    telling = {word.rstrip("0123456789") for word in own if len(word) > 2 or word == "%"}
    return len(own) <= LONGEST and not vocabulary.isdisjoint(own if len(own) <= 3 else telling)
