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
CHANCES = PERCENT | _set(
    "p pr pmf prob probs proba probability probabilities proportion proportions prop share shares "
    "fraction frac chance chances likelihood anteil wahrscheinlichkeit probabilité probabilidad "
    "proporción"
)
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
NUMBER = _set("no num number")
RUNNING = _set("cum cumul cumulative cumsum cdf")


def says_it_weighs(heading: str, kinds: frozenset[str] = COUNTS | CHANCES | WEIGHTS) -> bool:
    """As a whole: "n_children" and "discount %" measure something else. pandas' size() is "0"."""
    own = [word.rstrip("0123456789") or "of" for word in words(heading)]
    if own and own[-1] in NUMBER:  # "obs no" and "row number" are a row's own number
        return False
    own += ["share"] * (not NUMBER.isdisjoint(own[:1]) and kinds != COUNTS)  # "number of people"
    is_whole = not kinds.isdisjoint(own) and set(own) <= kinds | NEUTRAL
    return is_whole or own[:2] == ["count", "of"] or (heading.strip() == "0" and kinds != COUNTS)


def hints_at_weights(heading: str) -> bool:
    return mentions(heading, COUNTS | CHANCES | WEIGHTS | HINTS) or says_it_weighs(heading)


def says_percent(heading: str) -> bool:
    return not PERCENT.isdisjoint(words(heading))


def mentions(heading: str, vocabulary: frozenset[str]) -> bool:
    own = words(heading)
    telling = {word.rstrip("0123456789") for word in own if len(word) > 2 or word == "%"}
    return len(own) <= LONGEST and not vocabulary.isdisjoint(own if len(own) <= 3 else telling)
