"""Counts the arithmetic that a piece of code does on exact numbers."""

from collections.abc import Callable
from contextlib import ExitStack
from fractions import Fraction
from typing import Any
from unittest.mock import patch

ARITHMETIC = [
    f"__{side}{name}__" for name in ("add", "sub", "mul", "floordiv") for side in ("", "r")
]
ONLY_FRACTIONS = [
    f"__{name}__" for name in ("truediv", "rtruediv", "neg", "abs", "lt", "le", "gt", "ge", "eq")
]


def count_operations(work: Callable[[], object]) -> int:
    """Operations and comparisons on Fractions, and on integers taken out of them."""
    count = 0

    class Counted(int):
        pass

    def counting(operation: Callable[..., Any], wrap: bool) -> Callable[..., Any]:
        def counted(*operands: Any) -> Any:
            nonlocal count
            count += 1
            result = operation(*operands)
            return Counted(result) if wrap and result is not NotImplemented else result

        return counted

    for name in ARITHMETIC:
        setattr(Counted, name, counting(getattr(int, name), wrap=True))
    replacements = {
        name: counting(getattr(Fraction, name), wrap=False) for name in ARITHMETIC + ONLY_FRACTIONS
    }
    replacements["as_integer_ratio"] = lambda x: (Counted(x.numerator), Counted(x.denominator))
    with ExitStack() as patches:
        for name, replacement in replacements.items():
            patches.enter_context(patch.object(Fraction, name, replacement))
        work()
    return count
