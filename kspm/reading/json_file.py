"""JSON of the form {"name": {"value": probability}}."""

import json
from typing import Any

from kspm.reading import sizes
from kspm.reading.headings import LONGEST_SHOWN
from kspm.reading.missing import WAY_ON, is_missing_number
from kspm.reading.numerals import StoredNumber
from kspm.reading.options import Options
from kspm.reading.table import Cells, Table

SHAPE = '{"name": {"value": probability}}'
HEADER = "buyer", "value", "probability"
NUMBERS_AS_TEXT: Any = {f"parse_{kind}": StoredNumber for kind in ("float", "int", "constant")}
BUYERS_BETWEEN_CHECKS = 1_000


def read_json(text: str, options: Options) -> Table:
    if options.columns() != Options().columns() or options.no_weight or options.header_rows > 1:
        raise ValueError("JSON has no columns, so options such as --buyer do not apply")
    names, values, probabilities, seen = list[str](), list[str](), list[str](), set()
    for key, distribution in _buyers(text, options):
        if (name := key.strip()) in seen:
            raise ValueError(f"buyer {name!r} appears twice")
        seen.add(name)
        if not isinstance(distribution, tuple) or not distribution:
            raise ValueError(f"buyer {name!r} has no values; expected {SHAPE}")
        for value, probability in distribution:
            if probability is None and options.skip_missing:
                probability = "null"
            if not isinstance(probability, str):
                fault = f"buyer {name!r}, key {value!r}: the probability is not a number"
                raise ValueError(f"{fault}; {WAY_ON}" if probability is None else fault)
            names.append(name)
            values.append(value)
            probabilities.append(probability)
    return Table(
        names=Cells(HEADER, 0, names),
        values=Cells(HEADER, 1, values),
        beside=[Cells(HEADER, 2, probabilities)],
        row_numbers=range(len(names)),
        row_name=lambda index: f"buyer {names[index]!r}, key {values[index][:LONGEST_SHOWN]!r}",
        point_is_decimal=True,
        is_json=True,
    )


def _buyers(text: str, options: Options) -> tuple[tuple[str, Any], ...]:
    # Objects become tuples of pairs, because a dict would lose a repeated key.
    as_pairs = _Counter(options).as_pairs if options.has_limits else tuple
    try:
        buyers = json.loads(text, object_pairs_hook=as_pairs, **NUMBERS_AS_TEXT)
    except json.JSONDecodeError as fault:
        where = f"line {fault.lineno}, column {fault.colno}"
        raise ValueError(f"{where}: not valid JSON ({fault.msg})") from None
    except RecursionError:
        raise ValueError(f"nested too deeply; expected {SHAPE}") from None
    if not isinstance(buyers, tuple):
        raise ValueError(f"expected one JSON object, {SHAPE}")
    return buyers


class _Counter:
    """Holds the buyers to the limits while they are parsed."""

    def __init__(self, options: Options) -> None:
        self.options, self.buyers, self.values = options, 0, 0

    def as_pairs(self, pairs: list[tuple[str, Any]]) -> tuple[tuple[str, Any], ...]:
        if values := sum(_is_complete(*pair) for pair in pairs):
            # Checked one batch late, since a few buyers may yet be skipped for their names.
            if self.buyers and self.buyers % BUYERS_BETWEEN_CHECKS == 0:
                sizes.check_counts(self.buyers - BUYERS_BETWEEN_CHECKS, self.values, self.options)
            self.buyers, self.values = self.buyers + 1, self.values + values
        return tuple(pairs)


def _is_complete(value: str, chance: Any) -> bool:
    return isinstance(chance, str) and not (is_missing_number(value) or is_missing_number(chance))
