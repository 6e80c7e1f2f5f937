"""Each way to enlarge, stress, disguise or restrict a market, by name."""

from proofs_tests.guard.transforms import disguises, enlarging, magnitudes, restrictions
from proofs_tests.guard.transforms.registry import TRANSFORMS

__all__ = ["TRANSFORMS", "disguises", "enlarging", "magnitudes", "restrictions"]
