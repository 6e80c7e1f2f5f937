"""Decorators that say on which inputs a check runs, and which false variants it must refute.

A check's parameters without a default are its variables. Those with a default are constants of
the true claim. Each evidence decorator makes one test of the check, and one more for each
`near_miss`, which overrides some constants and passes only if an assertion then fails.
"""

import functools
import inspect
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import pytest
from hypothesis import Phase, example, given, settings
from hypothesis.strategies import SearchStrategy

from proofs_tests.errors import Undecided
from proofs_tests.harness.evidence import formulas
from proofs_tests.harness.numbers import enclosures
from proofs_tests.kernel import Int, Real

Check = Callable[..., Any]
Decorator = Callable[[Check], Check]

EVIDENCE = ("proved", "exhaustive", "interval", "sampled")


@dataclass(frozen=True)
class Inputs:
    kind: str
    covers: str
    feed: Callable[[Check], Check]  # turns a function of the variables into one of nothing


@dataclass(frozen=True)
class NearMiss:
    claim: str
    constants: Mapping[str, Any]


def proved(check: Check) -> Check:
    """Declares a check that the kernel proves for all reals, or for all integers where it says
    `int`."""
    sorts = {one.name: Int if one.annotation in (int, "int") else Real for one in _variables(check)}
    inputs = Inputs("proved", "all values", lambda body: lambda: formulas.run_on_terms(body, sorts))
    return _attach(inputs)(check)


def exhaustive(covers: str, /, **families: Sequence[Any]) -> Decorator:
    """Declares a check that runs on every combination of the families' members."""
    return _attach(Inputs("exhaustive", covers, lambda body: lambda: _each(body, families)))


def interval(covers: str, /, digits: int = enclosures.DIGITS, **grid: Sequence[Any]) -> Decorator:
    """Declares a check that runs at every point of the grid, with enclosures of so many digits."""
    scoped = enclosures.precision(digits)
    covers = f"{covers}; {digits} digits"
    return _attach(Inputs("interval", covers, lambda body: scoped(lambda: _each(body, grid))))


def sampled(
    pinned: Sequence[Mapping[str, Any]] = (), /, **strategies: SearchStrategy[Any]
) -> Decorator:
    """Declares a check that runs on the pinned arguments, then on some that Hypothesis draws."""

    def feed(body: Check) -> Check:
        for arguments in reversed(pinned):
            body = example(**arguments)(body)
        return given(**strategies)(body)

    return _attach(Inputs("sampled", "", feed))


def counterexample(check: Check) -> Check:
    """Declares a check that refutes a claim on one exact instance.

    That is no evidence for the step's true form.
    """
    return _attach(Inputs("counterexample", "", lambda body: body))(check)


def near_miss(claim: str, /, **constants: Any) -> Decorator:
    """Declares that with these constants the check states `claim`, which must be refuted."""
    return _attach(NearMiss(claim, constants))


def is_declared(thing: object) -> bool:
    return inspect.isfunction(thing) and hasattr(thing, "declarations")


def tests_of(check: Check) -> Iterator[tuple[str, Check, list[pytest.MarkDecorator]]]:
    """Yields the label, function and marks of each test that a declared check stands for."""
    declarations = vars(check)["declarations"]
    all_inputs = [item for item in declarations if isinstance(item, Inputs)]
    near_misses = [item for item in declarations if isinstance(item, NearMiss)]
    if len({inputs.kind for inputs in all_inputs}) != max(1, len(all_inputs)):
        raise TypeError(f"{check.__name__} must declare its evidence, and each kind only once")
    for inputs in all_inputs:
        kind = getattr(pytest.mark, inputs.kind)(inputs.covers)
        test = inputs.feed(_with_constants(check, {}))
        is_given = inputs.kind == "sampled"  # left as it is, for Hypothesis's own plugin
        yield inputs.kind, test if is_given else _named_as(test, check, []), [kind]
        for number, miss in enumerate(near_misses, 1):
            refutation = _named_as(_refutation(check, inputs, miss), check, [])
            marks = [kind, pytest.mark.near_miss(miss.claim)]
            yield f"{inputs.kind}-near-miss-{number}", refutation, marks


def _refutation(check: Check, inputs: Inputs, miss: NearMiss) -> Check:
    def refute() -> None:
        false_claim = inputs.feed(_with_constants(check, miss.constants))
        if inputs.kind == "sampled":
            unshrunk = settings(phases=[Phase.explicit, Phase.generate], database=None)
            false_claim = unshrunk(false_claim)
        try:
            false_claim()
        except AssertionError:
            return
        pytest.fail(f"The check accepts a false claim: {miss.claim}", pytrace=False)

    return refute


def _attach(declaration: Inputs | NearMiss) -> Decorator:
    def attach(check: Check) -> Check:
        vars(check).setdefault("declarations", []).insert(0, declaration)
        return check

    return attach


def _variables(check: Check) -> list[inspect.Parameter]:
    parameters = inspect.signature(check).parameters.values()
    return [parameter for parameter in parameters if parameter.default is parameter.empty]


def _with_constants(check: Check, constants: Mapping[str, Any]) -> Check:
    def body(*arguments: Any, **variables: Any) -> None:
        __tracebackhide__ = True
        if check(*arguments, **variables, **constants) is not None:
            raise Undecided(f"{check.__name__} returns its verdict, and must assert it")

    return _named_as(body, check, _variables(check))


def _named_as(function: Check, check: Check, parameters: list[inspect.Parameter]) -> Check:
    """Gives a function the check's name and source, by which pytest reports and Hypothesis
    seeds."""
    functools.update_wrapper(function, check)
    vars(function)["__signature__"] = inspect.Signature(parameters)
    return function


def _each(body: Check, families: Mapping[str, Sequence[Any]]) -> None:
    __tracebackhide__ = True
    if not all(families.values()):
        raise Undecided("a family is empty, so nothing would be checked")
    for members in product(*families.values()):
        case = dict(zip(families, members, strict=True))
        try:
            body(**case)
        except Exception as failure:
            failure.add_note(f"Failing case: {case}")
            raise
