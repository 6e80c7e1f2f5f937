"""Lists, recursive definitions and lemmas by induction, on z3. It knows nothing of auctions.

Every proof is trusted to this package and to z3, and only the names below may be used outside it.
"""

from proofs_tests.kernel.checking import NotProved, prove
from proofs_tests.kernel.declarations import (
    AXIOMS,
    Citation,
    Claim,
    Definition,
    Lemma,
    Proof,
    Unfolding,
    definition,
    exp_of_a_sum,
    exp_tangent,
    lemma,
    unfold,
)
from proofs_tests.kernel.terms import (
    Bool,
    Field,
    Int,
    List,
    Real,
    Term,
    all_of,
    any_of,
    exp,
    floor,
    implies,
    when,
)

__all__ = [
    "AXIOMS",
    "Bool",
    "Citation",
    "Claim",
    "Definition",
    "Field",
    "Int",
    "Lemma",
    "List",
    "NotProved",
    "Proof",
    "Real",
    "Term",
    "Unfolding",
    "all_of",
    "any_of",
    "definition",
    "exp",
    "exp_of_a_sum",
    "exp_tangent",
    "floor",
    "implies",
    "lemma",
    "prove",
    "unfold",
    "when",
]
