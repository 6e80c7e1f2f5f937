"""JSON of the form {"name": {"value": probability}}."""

import json

from kspm.reading.missing import WAY_ON
from kspm.reading.numerals import StoredNumber
from kspm.reading.options import Options
from kspm.reading.table import Cells, Table

SHAPE = '{"name": {"value": probability}}'


def read_json(text: str, options: Options) -> Table:
    if options.columns() != Options().columns() or options.no_weight or options.header_rows > 1:
        raise ValueError(
            "JSON has no columns, so options such as --buyer and --weight do not apply"
        )
    try:
        # Objects become tuples of pairs, because a dict would lose a repeated key.
        buyers = json.loads(
            text,
            object_pairs_hook=tuple,
            parse_float=StoredNumber,
            parse_int=StoredNumber,
            parse_constant=StoredNumber,
        )
    except json.JSONDecodeError as fault:
        raise ValueError(
            f"line {fault.lineno}, column {fault.colno}: not valid JSON ({fault.msg})"
        ) from None
    except RecursionError:
        raise ValueError(f"nested too deeply; expected {SHAPE}") from None
    if not isinstance(buyers, tuple):
        raise ValueError(f"expected one JSON object, {SHAPE}")
    names: list[str] = []
    values: list[str] = []
    probabilities: list[str] = []
    seen = set()
    for key, distribution in buyers:
        name = key.strip()
        if name in seen:
            raise ValueError(f"buyer {name!r} appears twice")
        seen.add(name)
        if not isinstance(distribution, tuple) or not distribution:
            raise ValueError(f"buyer {name!r} has no values; expected {SHAPE}")
        for value, probability in distribution:
            if probability is None and options.skip_missing:
                probability = "null"
            if not isinstance(probability, str):
                raise ValueError(
                    f"buyer {name!r}, key {value!r}: the probability is not a number"
                    + f"; {WAY_ON}" * (probability is None)
                )
            names.append(name)
            values.append(value)
            probabilities.append(probability)
    return Table(
        Cells(0, "buyer", "buyer", names),
        Cells(1, "value", "value", values),
        beside=[Cells(2, "probability", "probability", probabilities)],
        is_json=True,
        place=lambda index: f"buyer {names[index]!r}, key {values[index][:40]!r}",
        point_is_decimal=True,
    )
