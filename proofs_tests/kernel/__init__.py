"""Lists, recursive definitions and lemmas by induction, on z3. It knows nothing of auctions.

Without Coq, every proof is trusted to this package and to z3. These are all of its rules:

    sorts      Bool, Int, Real and the direct subclasses of List; only Int converts, to Real.
    fold       A `when` on a constant, and `empty` or a field of a known front, are what they pick.
    order      A definition or a lemma uses only its own parameters, and what was accepted earlier.
    value      No divisor is 0, no empty list gives a field, and a recursive call's measure falls.
    assume     A proof may use its lemma's hypotheses.
    cite       It may use an earlier lemma, at any arguments.
    induct     It may use its own lemma wherever the measure `falls`.
    unfold     A call equals its definition's body.
    replace    Equals may replace equals, in a call or in a product.
    show       Any other step, and each conclusion, must follow from the steps before it.
    logic      What follows is decided by cases on `when`, and by linear arithmetic on the reals.
    ring       Sums and products may be multiplied out.
    lists      A list is finite, and is empty or else given by its fields and its rest.
    signs      A product has the sign of its factors' signs.
    integers   Two integers that differ do so by 1 or more.
    floors     floor(x) ≤ x < floor(x) + 1.
    quotients  a/b·b = a, unless b is 0.
    axioms     `AXIOMS` are taken without proof.

`terms` has the first two, `checking` those up to `show`, `solver` the next three, and
`declarations` the last five. Only the names below may be used outside this package.
"""

from proofs_tests.kernel.checking import NotProved, Rule, Step, arithmetic, falls, outline, prove
from proofs_tests.kernel.declarations import (
    ARITHMETIC,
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
    substitute,
    subterms,
    variable,
    when,
)

__all__ = [
    "ARITHMETIC",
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
    "Rule",
    "Step",
    "Term",
    "Unfolding",
    "all_of",
    "any_of",
    "arithmetic",
    "definition",
    "exp",
    "exp_of_a_sum",
    "exp_tangent",
    "falls",
    "floor",
    "implies",
    "lemma",
    "outline",
    "prove",
    "substitute",
    "subterms",
    "unfold",
    "variable",
    "when",
]
