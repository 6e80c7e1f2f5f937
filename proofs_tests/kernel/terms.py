"""Terms. A term's class is its sort, and equal terms are one object."""

import inspect
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partialmethod, reduce
from types import FrameType, MappingProxyType
from typing import Any, ClassVar, NamedTuple, NoReturn


@dataclass(frozen=True, eq=False)
class Variable:
    name: str  # only for display: two variables of one name are still two


class Field(NamedTuple):
    name: str
    place: int


_terms: dict[tuple[Any, ...], Any] = {}
_sorts: list[type] = []  # no other class is a sort, whatever it inherits from
_PLAIN = {*vars(type("", (), {})), "__annotations__", "__qualname__", "__firstlineno__"}
_PLAIN |= {"__static_attributes__", "__annotate_func__", "__annotations_cache__"}  # newer Pythons


class Sort(type):
    """The rule `sorts`: it admits a class as it is declared, and keeps it as it is."""

    def __init__(cls, name: str, bases: tuple[type, ...], body: dict[str, Any]) -> None:
        if not _sorts:  # the classes of this file
            return
        if type(cls) is not Sort or len(bases) != 1 or bases[0] is not List:
            raise TypeError(f"{name} is no sort: a new one is a direct subclass of List alone")
        if extra := set(vars(cls)) - _PLAIN:
            raise TypeError(f"{name} may only annotate its fields, but sets {min(extra)!r}")
        fields = {}
        for field, annotation in inspect.get_annotations(cls).items():
            if field in (*dir(List), "op", "args", "rest", "FIELDS", "EMPTY") or field[0] == "_":
                raise TypeError(f"{name} cannot have a field {field!r}: a term uses that name")
            fields[field] = sort_of(annotation, sys._getframe(1), f"{name}.{field}")
        _sorts.append(cls)
        super().__setattr__("FIELDS", MappingProxyType({**fields, "rest": cls}))
        super().__setattr__("EMPTY", make(cls, "nil"))

    def __setattr__(cls, *_: object) -> NoReturn:
        raise TypeError("a sort is fixed")


def sort_of(annotation: Any, scope: FrameType, owner: str, module: Any = None) -> Any:
    """The sort that an annotation names. `from __future__ import annotations` leaves it as text."""
    found = annotation
    if isinstance(annotation, str):
        with suppress(NameError, AttributeError, SyntaxError):
            found = eval(annotation, module or scope.f_globals, scope.f_locals)
    if not any(found is sort for sort in _sorts):
        raise TypeError(f"{owner} must be Bool, Int, Real or a list sort, not {annotation!r}")
    return found


class Term(metaclass=Sort):
    op: Any  # a string, a Fraction, a bool, a Variable, a Field or a Definition
    args: tuple[Any, ...]

    def _refuse(self, *_: object) -> NoReturn:
        raise TypeError("a term is fixed, and has no truth value for Python's if, and, or, not")

    def __eq__(self, other: object) -> Any:
        sort = Real if isinstance(self, Real) else type(self)
        return make(Bool, "=", self, cast(sort, other))

    def __ne__(self, other: object) -> Any:
        return ~(self == other)

    @property
    def is_variable(self) -> bool:
        return isinstance(self.op, Variable)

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
    """A direct subclass is a sort of finite lists, with the fields that it annotates and `rest`."""

    FIELDS: ClassVar[Mapping[str, type[Term]]]
    EMPTY: ClassVar[Any]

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


_sorts += [Bool, Int, Real]


def make(sort: Any, op: Any, *args: Term) -> Any:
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
    found = type(thing)
    fits = found is sort or sort is Term or (found is Int and sort is Real)
    if not fits or type(found) is not Sort:
        raise TypeError(f"expected {sort.__name__}, not {found.__name__}")
    return thing


def variable(sort: type[Term], name: str) -> Any:
    return make(sort_of(sort, sys._getframe(1), name), Variable(name))


def cast_all(sorts: Iterable[type[Term]], things: Iterable[Any]) -> list[Any]:
    sorts, things = list(sorts), list(things)
    if len(sorts) != len(things):
        raise TypeError(f"expected {len(sorts)} terms, not {len(things)}")
    return list(map(cast, sorts, things))


def when(condition: Any, then: Any, otherwise: Any) -> Any:
    """The one connective. Only the branch that is taken needs to have a value."""
    then, otherwise = cast(Term, then), cast(Term, otherwise)
    sort = type(then) if type(otherwise) is Int else type(otherwise)
    otherwise = cast(sort, otherwise)
    return make(sort, "when", cast(Bool, condition), cast(sort, then), otherwise)


def all_of(*claims: Any) -> Any:
    return reduce(lambda earlier, claim: when(earlier, claim, FALSE), claims, TRUE)


def any_of(*claims: Any) -> Any:
    return reduce(lambda earlier, claim: when(earlier, TRUE, claim), claims, FALSE)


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


def substitute(term: Term, values: Mapping[Term, Any]) -> Any:
    done = {old: cast(type(old), new) for old, new in values.items()}
    for part in subterms([term], set(values)):
        done[part] = make(type(part), part.op, *(done[arg] for arg in part.args))
    return done[term]
