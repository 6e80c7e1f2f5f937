"""JSON of the form {"name": {"value": probability}}."""

import json
from itertools import chain
from typing import Any

from kspm.reading.cells.grid import Grid, StoredNumber
from kspm.reading.options import Options
from kspm.reading.phrases import LONGEST_SHOWN, WAY_ON

SHAPE = '{"name": {"value": probability}}'
HEADER = "buyer", "value", "probability"
NUMBERS_AS_TEXT: Any = {f"parse_{kind}": StoredNumber for kind in ("float", "int", "constant")}
BUYERS_BETWEEN_CHECKS = 1_000


def grid_of_json(text: str, is_windows_1252: bool, options: Options) -> Grid:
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

    def row_name(number: int) -> str:
        """The header is row 1."""
        return f"buyer {names[number - 2]!r}, key {values[number - 2][:LONGEST_SHOWN]!r}"

    return Grid(
        lambda: chain([HEADER], zip(names, values, probabilities, strict=True)),
        row_name,
        starts_with_header=True,
        is_json=True,
        is_windows_1252=is_windows_1252,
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
        if values := sum(isinstance(p, str) and v[-1:].isdigit() for v, p in pairs):
            # Checked one batch late, since a few buyers may yet be skipped for their names.
            if self.buyers and self.buyers % BUYERS_BETWEEN_CHECKS == 0:
                self.options.check_size(self.buyers - BUYERS_BETWEEN_CHECKS, self.values)
            self.buyers, self.values = self.buyers + 1, self.values + values
        return tuple(pairs)
