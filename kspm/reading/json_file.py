"""JSON of the form {"name": {"value": probability}}."""

import json
from typing import Any

from kspm.reading.missing import WAY_ON
from kspm.reading.numerals import StoredNumber
from kspm.reading.options import Options
from kspm.reading.table import Cells, Table

SHAPE = '{"name": {"value": probability}}'
NUMBERS_AS_TEXT: Any = {f"parse_{kind}": StoredNumber for kind in ("float", "int", "constant")}


def read_json(text: str, options: Options) -> Table:
    if options.columns() != Options().columns() or options.no_weight or options.header_rows > 1:
        raise ValueError("JSON has no columns, so options such as --buyer do not apply")
    try:
        # Objects become tuples of pairs, because a dict would lose a repeated key.
        buyers = json.loads(text, object_pairs_hook=tuple, **NUMBERS_AS_TEXT)
    except json.JSONDecodeError as fault:
        where = f"line {fault.lineno}, column {fault.colno}"
        raise ValueError(f"{where}: not valid JSON ({fault.msg})") from None
    except RecursionError:
        raise ValueError(f"nested too deeply; expected {SHAPE}") from None
    if not isinstance(buyers, tuple):
        raise ValueError(f"expected one JSON object, {SHAPE}")
    names, values, probabilities, seen = list[str](), list[str](), list[str](), set()
    for key, distribution in buyers:
        if (name := key.strip()) in seen:
            raise ValueError(f"buyer {name!r} appears twice")
        seen.add(name)
        if not isinstance(distribution, tuple) or not distribution:
            raise ValueError(f"buyer {name!r} has no values; expected {SHAPE}")
        for value, probability in distribution:
            if probability is None and options.skip_missing:
                probability = "null"
            if not isinstance(probability, str):
                cause = "the probability is not a number" + f"; {WAY_ON}" * (probability is None)
                raise ValueError(f"buyer {name!r}, key {value!r}: {cause}")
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
