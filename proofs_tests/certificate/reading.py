"""Reads a certificate. Whatever it holds becomes numbers here, and nothing else is passed on."""

import json
import re
from collections import Counter
from fractions import Fraction
from typing import Any, NamedTuple

FORMAT = 1
KEYS = ("format", "units", "buyers", "offers", "tau", "at_least", "at_most")
LONGEST_DIGITS = 4_000  # in one run; Python itself reads 4,300 at most
DIGITS = f"[0-9]{{1,{LONGEST_DIGITS}}}"
NUMBER = re.compile(rf"-?{DIGITS}(\.{DIGITS}|/(?!0+$){DIGITS})?")
MOST_BYTES = 64 * 2**20
MOST_VALUES = 300_000
MOST_ITEMS = 6 * MOST_VALUES  # at most, each value brings a buyer and an offer of two keys


class BadCertificate(ValueError):
    """This is no certificate, or one that is too large to check."""


class Certificate(NamedTuple):
    """It says that the offers earn at least `at_least`, and no mechanism over `at_most`."""

    units: int
    buyers: list[list[tuple[Fraction, Fraction]]]  # each buyer's values, with their chances
    offers: list[tuple[int, Fraction]]  # buyers, numbered from 0, with their prices
    tau: Fraction  # a hint: the multiplier at which to read the Lagrangian
    at_least: Fraction
    at_most: Fraction


def read(data: bytes) -> Certificate:
    """Returns the certificate in these bytes, or raises BadCertificate."""
    _expect(len(data) <= MOST_BYTES, f"it is over {MOST_BYTES // 2**20} MB")
    # Counted before they are built, which would take thirty times the file's size.
    items = sum(map(data.count, (b",", b"{", b"[")))
    _expect(items <= MOST_ITEMS, f"it has more than the {MOST_VALUES:,} values that are checked")
    try:
        document = json.loads(data, object_pairs_hook=_object)
    except (ValueError, RecursionError) as fault:
        raise BadCertificate(
            str(fault) if isinstance(fault, BadCertificate) else f"not JSON ({fault})"
        ) from None
    _expect(isinstance(document, dict) and "format" in document, "it has no key 'format'")
    version = _whole(document["format"], "format", 1)
    _expect(version == FORMAT, f"it has format {version}, and this kspm reads format {FORMAT}")
    _expect(document.keys() == set(KEYS), f"its keys must be exactly {', '.join(KEYS)}")

    buyers, offers = (_objects(document[key], key) for key in ("buyers", "offers"))
    count = sum(map(len, buyers))
    _expect(
        count <= MOST_VALUES, f"it has {count:,} values, and at most {MOST_VALUES:,} are checked"
    )
    for offer in offers:
        _expect(offer.keys() == {"buyer", "price"}, "an offer's keys must be buyer and price")
    return Certificate(
        _whole(document["units"], "units", 1),
        [[(_number(v, "a value"), _number(p, "a chance")) for v, p in b.items()] for b in buyers],
        [
            (_whole(o["buyer"], "an offer's buyer", 0), _number(o["price"], "a price"))
            for o in offers
        ],
        *(_number(document[key], key) for key in KEYS[4:]),
    )


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Returns a JSON object as a dict, and refuses a repeated key.

    With a key given twice, a person and a program could read different certificates.
    """
    if len(found := dict(pairs)) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        raise BadCertificate(f"the key {key[:40]!a} stands twice in one object")
    return found


def _objects(given: Any, key: str) -> list[dict[str, Any]]:
    is_right = isinstance(given, list) and all(isinstance(one, dict) for one in given)
    _expect(is_right, f"{key} must be a list of objects")
    return list(given)


def _whole(given: Any, what: str, least: int) -> int:
    _expect(type(given) is int and given >= least, f"{what} must be an integer from {least} up")
    return int(given)


def _number(given: Any, what: str) -> Fraction:
    if not (isinstance(given, str) and NUMBER.fullmatch(given)):
        raise BadCertificate(f'{what} must be text such as "2.5" or "5/2", not {ascii(given)[:40]}')
    return Fraction(given)


def _expect(holds: bool, complaint: str) -> None:
    if not holds:
        raise BadCertificate(complaint)
