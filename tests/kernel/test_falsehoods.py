"""Each attempt must fail, and for the right reason. Beside many stands the truth that it mimics."""

from fractions import Fraction
from functools import partial

import pytest
import z3

from proofs_tests import kernel
from proofs_tests.kernel import (
    Claim,
    Int,
    List,
    NotProved,
    Real,
    definition,
    exp,
    floor,
    lemma,
    prove,
    unfold,
    when,
)


class Numbers(List):
    head: Real


@definition
def length(s: Numbers) -> Int:
    return when(s.empty, 0, 1 + length(s.rest))


def refused(item, reason="a goal does not follow"):
    with pytest.raises(NotProved, match=reason) as failure:
        prove(item, 0)
    return failure.value.culprit


def about_numbers(claim):
    @lemma
    def stated(x: Real, y: Real, n: Int, s: Numbers):
        yield Claim(given=[], shows=[claim(x, y, n, s)])

    return stated


def test_a_true_induction_is_proved():
    @lemma
    def not_negative(s: Numbers):
        yield Claim(given=[], shows=[length(s) >= 0], induction=s)
        yield not_negative(s.rest)

    assert prove(not_negative, 0) == {not_negative, length}


def test_a_definition_that_contradicts_itself():
    @definition
    def f(x: Int) -> Int:
        return f(x) + 1

    @lemma
    def absurd(x: Int):
        yield Claim(given=[], shows=[x == x + 1])
        yield unfold(f(x))

    assert refused(f) is refused(absurd) is f


@pytest.mark.parametrize(
    ("sort", "body", "reason"),
    [
        (Int, lambda f, n: when(n <= 0, 0, f(n + 1)), "does not follow"),
        (Int, lambda f, n: f(n - 1) + 1, "does not follow"),
        (Int, lambda f, n: when(n == 0, 0, f(n - 1)), "does not follow"),
        (Int, lambda f, n: when(f(n) > 0, 0, 1), "does not follow"),
        (Real, lambda f, x: when(x <= 0, 0, f(x / 2) + 1), "a list or an integer"),
        (Numbers, lambda f, s: when(s.empty, 0, f(s.rest.plus(1)) + 1), "does not follow"),
        (Numbers, lambda f, s: f(s.rest) + 1, "does not follow"),
    ],
    ids=["rises", "no floor", "skips its floor", "in the test", "real", "as long", "past the end"],
)
def test_a_measure_that_does_not_fall_to_a_floor(sort, body, reason):
    @definition
    def f(x: sort) -> Int:
        return body(f, x)

    refused(f, reason)


def test_a_measure_that_uses_its_own_definition():
    @partial(definition, decreases=lambda n: f(n))
    def f(n: Int) -> Int:
        return f(n + 1) + 1

    refused(f, "a list or an integer")


def test_definitions_that_call_each_other():
    @definition
    def one(n: Int) -> Int:
        return other(n) + 1

    @definition
    def other(n: Int) -> Int:
        return one(n)

    assert refused(one, "comes after it") is refused(other, "comes after it") is one


@pytest.mark.parametrize(
    ("measure", "cited"),
    [(lambda n: None, 0), (lambda n: n, 0), (lambda n: n, 1), (lambda n: n, -1), (lambda n: -n, 1)],
    ids=["no measure", "own arguments", "rises", "no floor", "no ceiling"],
)
def test_a_lemma_that_cites_itself(measure, cited):
    @lemma
    def absurd(n: Int):
        yield Claim(given=[], shows=[n == n + 1], induction=measure(n))
        yield absurd(n + cited)

    refused(absurd, "does not follow|a list or an integer")


def test_an_induction_with_no_base():
    @lemma
    def absurd(s: Numbers):
        yield Claim(given=[], shows=[length(s) >= 1], induction=s)
        yield absurd(s.rest)

    refused(absurd)


def test_lemmas_that_cite_in_a_circle():
    @lemma
    def one(x: Real):
        yield Claim(given=[], shows=[x > x])
        yield other(x)

    @lemma
    def other(x: Real):
        yield Claim(given=[], shows=[x > x])
        yield one(x)

    assert refused(one, "comes after it") is refused(other, "comes after it") is one


def test_a_true_lemma_that_rests_on_a_false_one():
    false = about_numbers(lambda x, y, n, s: x > 0)

    @lemma
    def true(x: Real):
        yield Claim(given=[], shows=[x == x])
        yield false(x, x, 0, Numbers.EMPTY)

    assert refused(true) is false


def test_a_citation_whose_hypothesis_is_unmet():
    @lemma
    def positive(x: Real):
        yield Claim(given=[x > 1], shows=[x > 0])

    @lemma
    def absurd(x: Real):
        yield Claim(given=[], shows=[x > 0])
        yield positive(x)

    assert refused(absurd) is absurd


def test_a_step_is_shown_before_it_is_used():
    @lemma
    def absurd(x: Real):
        yield Claim(given=[], shows=[x > 0])
        yield x > 1

    refused(absurd)


@pytest.mark.parametrize(
    "claim",
    [
        lambda x, y, n, s: x == x if x > 0 else x > x,
        lambda x, y, n, s: x > x and x == x,
        lambda x, y, n, s: x > x or x == x,
        lambda x, y, n, s: 1 < x < x + 1,
        lambda x, y, n, s: max(x, y) == x,
        lambda x, y, n, s: not x > x,
        lambda x, y, n, s: x * 0.1 == x * 0.1,
        lambda x, y, n, s: x * (1 / 3) <= x,
        lambda x, y, n, s: n // 2 * 2 == n,
        lambda x, y, n, s: 1 + 1 == 2,
        lambda x, y, n, s: z3.BoolVal(True),
        lambda x, y, n, s: length(n) >= 0,
    ],
    ids=[
        "if",
        "and",
        "or",
        "chain",
        "max",
        "not",
        "float",
        "float quotient",
        "//",
        "Python's own",
        "z3's own",
        "sort",
    ],
)
def test_python_that_does_not_mean_what_it_says(claim):
    with pytest.raises(TypeError):
        prove(about_numbers(claim), 0)


@pytest.mark.parametrize(
    ("false", "true"),
    [
        (lambda x, y, n, s: floor(n / 2) * 2 == n, lambda x, y, n, s: n / 2 * 2 == n),
        (lambda x, y, n, s: (n - n + 1) / 2 == 0, lambda x, y, n, s: (n - n + 1) / 2 > 0),
        (
            lambda x, y, n, s: when(n / 2 > 0, n / 2 >= 1, n <= 0),
            lambda x, y, n, s: when(n > 0, n >= 1, n <= 0),
        ),
        (lambda x, y, n, s: x / 0 == x / 0, lambda x, y, n, s: x / 1 == x),
        (
            lambda x, y, n, s: x / y == x / y,
            lambda x, y, n, s: when(y == 0, x == x, x / y * y == x),
        ),
        (
            lambda x, y, n, s: s.head == s.head,
            lambda x, y, n, s: when(s.empty, x == x, s.head == s.head),
        ),
        (
            lambda x, y, n, s: Numbers.EMPTY.rest == Numbers.EMPTY.rest,
            lambda x, y, n, s: s.plus(x).rest == s,
        ),
        (lambda x, y, n, s: x * y >= 0, lambda x, y, n, s: x * x >= 0),
        (lambda x, y, n, s: exp(x) >= 1 + x, lambda x, y, n, s: exp(x) == exp(x)),
    ],
    ids=[
        "floor",
        "a half",
        "a half is no integer",
        "by 0",
        "by anything",
        "field",
        "rest",
        "product",
        "uncited",
    ],
)
def test_arithmetic_and_fields(false, true):
    refused(about_numbers(false))
    assert prove(about_numbers(true), 0)


def test_a_quotient_is_no_integer():
    @definition
    def half(n: Int) -> Int:
        return n / 2

    with pytest.raises(TypeError, match="expected Int"):
        prove(half, 0)


@pytest.mark.parametrize("body", [lambda s: s.head, lambda s: Fraction(1) / length(s)])
def test_a_definition_with_no_value_somewhere(body):
    @definition
    def f(s: Numbers) -> Real:
        return body(s)

    refused(f)


def test_two_definitions_of_one_name():
    def constant(value):
        @definition
        def f(x: Real) -> Real:
            return value

        return f

    zero, one = constant(0), constant(1)

    @lemma
    def absurd(x: Real):
        yield Claim(given=[], shows=[zero(x) == one(x)])
        yield unfold(zero(x), one(x))

    refused(absurd)


def test_two_variables_of_one_name():
    foreign = about_numbers(lambda x, y, n, s: x == x).parameters[0]

    @definition
    def f(x: Real) -> Real:
        return foreign

    refused(about_numbers(lambda x, y, n, s: x == foreign), "not one of its parameters")
    refused(f, "not one of its parameters")


def test_two_sorts_of_one_name():
    other = type("Numbers", (List,), {"__annotations__": {"head": Real}})
    with pytest.raises(TypeError):
        prove(about_numbers(lambda x, y, n, s: s == other.EMPTY), 0)


def test_a_lemma_cannot_pose_as_an_axiom():
    @lemma
    def exp_tangent(x: Real):
        """exp(x) ≥ 1 + x"""
        yield Claim(given=[], shows=[exp(x) >= 1 + x])

    refused(exp_tangent)
    assert [axiom.name for axiom in kernel.AXIOMS] == ["exp_tangent", "exp_of_a_sum"]


def test_unknown_is_a_failure(monkeypatch):
    monkeypatch.setattr(z3.Solver, "check", lambda *_: z3.unknown)
    refused(about_numbers(lambda x, y, n, s: x <= x), "unknown")


def test_z3_is_limited_by_its_count_of_steps(monkeypatch):
    monkeypatch.setattr(kernel.solver, "RESOURCE_LIMIT", 1)
    refused(about_numbers(lambda x, y, n, s: x * x + y * y >= 0), "unknown")
