"""The claims of `statement.py`, found by reading it, and which of them a lemma states."""

import inspect
from collections.abc import Callable
from typing import Any

from proofs_tests import statement
from proofs_tests.constructions.rounding import design
from proofs_tests.kernel import Claim, Int, Lemma, Real, Term, variable


def claims() -> dict[str, Any]:
    """Returns each thing in that file that is or makes a claim. None has to be registered."""
    return {name: thing for name, thing in vars(statement).items() if _is_claim(thing)}


def claims_stated_by(lemma: Lemma) -> list[str]:
    """Returns the claims that it has word for word, for all values, and for the one `design`."""
    return [name for name, claim in claims().items() if _states(lemma, claim)]


def is_same_claim(one: Claim, other: Claim) -> bool:
    return [list(map(id, part)) for part in one[:2]] == [list(map(id, part)) for part in other[:2]]


def _is_claim(thing: Any) -> bool:
    if not inspect.isfunction(thing):
        return isinstance(thing, Claim | Lemma)
    signature = inspect.signature(thing)
    signs = str(signature.return_annotation), *thing.__code__.co_names
    is_own = thing.__module__ == statement.__name__
    return is_own and ("design" in signature.parameters or any("Claim" in sign for sign in signs))


def _states(lemma: Lemma, claim: Any) -> bool:
    if isinstance(claim, Claim | Lemma):
        return is_same_claim(lemma.claim, claim.claim if isinstance(claim, Lemma) else claim)
    wanted = [p for p in inspect.signature(claim).parameters.values() if p.name != "design"]
    if len(wanted) != len(lemma.parameters):
        return False
    args = {p.name: own for p, own in zip(wanted, lemma.parameters, strict=True)}
    for parameter in wanted:
        # The same words for whole numbers alone would be a weaker claim.
        is_narrowed = type(args[parameter.name]) is Int and parameter.annotation not in (Int, "Int")
        if is_narrowed and _made(claim, args | {parameter.name: variable(Real, "any")}):
            return False
    made = _made(claim, args)
    return made is not None and is_same_claim(made, lemma.claim)


def _made(claim: Callable[..., Any], args: dict[str, Term]) -> Claim | None:
    extra = {"design": design} if "design" in inspect.signature(claim).parameters else {}
    try:
        return Claim(*claim(**extra, **args))
    except (TypeError, AttributeError):  # these are not its sorts
        return None
