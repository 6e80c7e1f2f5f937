"""JSON of the form {"name": {"value": probability}}."""

import json

from kspm.reading.numerals import StoredNumber
from kspm.reading.table import Table

SHAPE = '{"name": {"value": probability}}'


def read_json(text: str) -> Table:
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
            if not isinstance(probability, str):
                raise ValueError(f"buyer {name!r}, key {value!r}: the probability is not a number")
            names.append(name)
            values.append(value)
            probabilities.append(probability)
    return Table(
        names,
        values,
        probabilities,
        weight_heading="probability",
        are_probabilities=True,
        place=lambda index: f"buyer {names[index]!r}, key {values[index][:40]!r}",
        point_is_decimal=True,
    )
