"""The algebra that all steps share. It belongs to none of them."""

from proofs_tests import algebra
from proofs_tests.harness import Lemmas

test_lemmas = Lemmas([algebra])
