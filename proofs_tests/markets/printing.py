"""A market as a few lines of code, however large it is."""

from fractions import Fraction

from proofs_tests.examples.model import Buyer, Instance, runs

SHORTEST_PROGRESSION = 6
MOST_ZEROS_WRITTEN = 6


def as_code(market: Instance, in_floats: bool = False) -> str:
    """Returns the market as Python. Alike buyers, and even runs of exact values, are written as
    loops."""
    lines = ["from fractions import Fraction"] * (not in_floats) + ["buyers = ["]
    for buyer, copies in runs(market.buyers):
        if in_floats:
            text = str({float(value): float(chance) for value, chance in buyer.items()})
        else:
            text = f"{{{', '.join(_entries(buyer, values) for values in progressions(buyer))}}}"
        lines.append(f"    *({text} for _ in range({copies}))," if copies > 1 else f"    {text},")
    return "\n".join([*lines, "]", f"units = {market.K}"])


def progressions(buyer: Buyer) -> list[list[Fraction]]:
    """Returns the values as written: each alone, or in a long run with equal steps and equal
    chances."""
    values, found, start = list(buyer), [], 0
    while start < len(values):
        stop = start + 2
        while (
            stop < len(values)
            and values[stop] - values[stop - 1] == values[start + 1] - values[start]
            and buyer[values[stop]] == buyer[values[stop - 1]] == buyer[values[start]]
        ):
            stop += 1
        stop = stop if stop - start >= SHORTEST_PROGRESSION else start + 1
        found.append(values[start:stop])
        start = stop
    return found


def _entries(buyer: Buyer, values: list[Fraction]) -> str:
    """Returns the code for one value, or an arithmetic progression of equally likely ones."""
    first, chance = _literal(values[0]), _literal(buyer[values[0]])
    if len(values) == 1:
        return f"{first}: {chance}"
    step = _literal(values[1] - values[0])
    return f"**{{{first} + j * ({step}): {chance} for j in range({len(values)})}}"


def _literal(number: Fraction) -> str:
    """Returns the shortest code for a number, which near 1 is a difference."""
    ways = [_fraction(number), f"1 - {_fraction(1 - number)}", f"1 + {_fraction(number - 1)}"]
    return min(ways, key=len) if number.denominator > 10**MOST_ZEROS_WRITTEN else ways[0]


def _fraction(number: Fraction) -> str:
    parts = [number.numerator] if number.denominator == 1 else number.as_integer_ratio()
    return f"Fraction({', '.join(map(_integer, parts))})"


def _integer(number: int) -> str:
    """Returns the code for an integer. A long run of zeros becomes a power of ten."""
    lead = str(number).rstrip("0")
    if (zeros := len(str(number)) - len(lead)) <= MOST_ZEROS_WRITTEN:
        return str(number)
    return f"10**{zeros}" if lead == "1" else f"{lead} * 10**{zeros}"
