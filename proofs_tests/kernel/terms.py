"""Terms. A term's class is its sort, and equal terms are one object."""

import inspect
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import partialmethod, reduce
from typing import Any, ClassVar, NamedTuple, NoReturn


@dataclass(frozen=True, eq=False)
class Variable:
    name: str  # only for display: two variables of one name are still two


class Field(NamedTuple):
    name: str
    place: int


class Term:
    op: Any  # a string, a Fraction, a bool, a Variable, a Field or a Definition
    args: tuple[Any, ...]

    def _refuse(self, *_: object) -> NoReturn:
        raise TypeError("a term is fixed, and has no truth value for Python's if, and, or, not")

    def __eq__(self, other: object) -> Any:
        sort = Real if isinstance(self, Real) else type(self)
        return make(Bool, "=", self, cast(sort, other))

    def __ne__(self, other: object) -> Any:
        return ~(self == other)

    __init__ = __bool__ = __setattr__ = _refuse
    __hash__ = object.__hash__


class Bool(Term):
    def __invert__(self) -> Any:
        return when(self, FALSE, TRUE)


class Real(Term):
    def _apply(self, op: str, other: object, swap: bool = False) -> Any:
        args = [self, cast(Real, other)][:: -1 if swap else 1]
        is_whole = op != "/" and all(isinstance(arg, Int) for arg in args)
        return make(Bool if op in ("<", "<=") else Int if is_whole else Real, op, *args)

    def __neg__(self) -> Any:
        return 0 - self

    __add__, __radd__ = partialmethod(_apply, "+"), partialmethod(_apply, "+", swap=True)
    __sub__, __rsub__ = partialmethod(_apply, "-"), partialmethod(_apply, "-", swap=True)
    __mul__, __rmul__ = partialmethod(_apply, "*"), partialmethod(_apply, "*", swap=True)
    __truediv__, __rtruediv__ = partialmethod(_apply, "/"), partialmethod(_apply, "/", swap=True)
    __lt__, __gt__ = partialmethod(_apply, "<"), partialmethod(_apply, "<", swap=True)
    __le__, __ge__ = partialmethod(_apply, "<="), partialmethod(_apply, "<=", swap=True)


class Int(Real):
    """The integers among the reals. Their quotient is a real; `floor` makes it whole."""


class List(Term):
    """A subclass is a sort of finite lists, with the fields that it annotates and a `rest`."""

    FIELDS: ClassVar[dict[str, type[Term]]]
    EMPTY: ClassVar[Any]

    def __init_subclass__(cls) -> None:
        cls.FIELDS = {**inspect.get_annotations(cls), "rest": cls}
        cls.EMPTY = make(cls, "nil")

    def __getattr__(self, name: str) -> Any:
        if name not in self.FIELDS:
            raise AttributeError(f"{type(self).__name__} has no field {name!r}")
        return make(self.FIELDS[name], Field(name, list(self.FIELDS).index(name)), self)

    @property
    def empty(self) -> Any:
        return make(Bool, "empty", self)

    def plus(self, *fields: object) -> Any:
        """The list with these fields in front, and this one as its rest."""
        return make(type(self), "plus", *cast_all(self.FIELDS.values(), [*fields, self]))


_terms: dict[tuple[Any, ...], Term] = {}


def make(sort: type[Term], op: Any, *args: Term) -> Any:
    if op == "when" and isinstance(args[0].op, bool):
        return args[1] if args[0].op else args[2]
    if op == "empty" and args[0].op in ("nil", "plus"):
        return make(Bool, args[0].op == "nil")
    if isinstance(op, Field) and args[0].op == "plus":
        return args[0].args[op.place]
    if (key := (sort, op, *map(id, args))) not in _terms:
        _terms[key] = object.__new__(sort)
        vars(_terms[key]).update(op=op, args=args)
    return _terms[key]


TRUE, FALSE = make(Bool, True), make(Bool, False)


def cast(sort: type[Term], thing: Any) -> Any:
    if type(thing) in (int, Fraction):  # no float, which is rarely the number that it looks like
        thing = make(Int if thing.denominator == 1 else Real, Fraction(thing))
    if not isinstance(thing, sort):
        raise TypeError(f"expected {sort.__name__}, not {type(thing).__name__}")
    return thing


def cast_all(sorts: Iterable[type[Term]], things: Iterable[Any]) -> list[Any]:
    return [cast(sort, thing) for sort, thing in zip(sorts, things, strict=True)]


def when(condition: Any, then: Any, otherwise: Any) -> Any:
    """The one connective. Only the branch that is taken needs to have a value."""
    then, otherwise = cast(Term, then), cast(Term, otherwise)
    sort = type(then) if isinstance(otherwise, type(then)) else type(otherwise)
    return make(sort, "when", cast(Bool, condition), cast(sort, then), otherwise)


def all_of(*claims: Any) -> Any:
    return reduce(lambda later, claim: when(claim, later, FALSE), claims[::-1], TRUE)


def any_of(*claims: Any) -> Any:
    return reduce(lambda later, claim: when(claim, TRUE, later), claims[::-1], FALSE)


def implies(condition: Any, consequence: Any) -> Any:
    return when(condition, consequence, TRUE)


def floor(x: Any) -> Any:
    return make(Int, "floor", cast(Real, x))


def exp(x: Any) -> Any:
    return make(Real, "exp", cast(Real, x))


def subterms(terms: Iterable[Term], seen: set[Term]) -> Iterable[Term]:
    """Each subterm that is not yet in `seen`, after its own arguments."""
    for term in terms:
        if term not in seen:
            seen.add(term)
            yield from subterms(term.args, seen)
            yield term


def substitute(term: Term, values: Mapping[Term, Term]) -> Any:
    done = dict(values)
    for part in subterms([term], set(values)):
        done[part] = make(type(part), part.op, *(done[arg] for arg in part.args))
    return done[term]
