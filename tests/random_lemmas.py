"""Random sorts, definitions and lemmas, most of them false."""

import inspect
from fractions import Fraction
from random import Random

from proofs_tests.kernel import (
    Bool,
    Claim,
    Definition,
    Int,
    Lemma,
    List,
    NotProved,
    Real,
    all_of,
    any_of,
    floor,
    prove,
    unfold,
    when,
)

NUMBERS = {Int: [-1, 0, 1, 2], Real: [-1, 0, 1, Fraction(1, 2), Fraction(-1, 3)]}


class World:
    """It also tries to mix the sorts up. The kernel must refuse that, or stay sound."""

    def __init__(self, seed):
        self.random, self.lists, self.definitions, self.lemmas = Random(seed), [], [], []
        for _ in range(5):
            self._attempt(self._sort, self.lists)
        self.lists = self.lists or [type("Plain", (List,), {"__annotations__": {"a": Int}})]
        for _ in range(8):
            self._attempt(self._definition, self.definitions)
        for _ in range(40):
            self._attempt(self._lemma, self.lemmas)

    def value(self, random, sort, depth=2):
        if sort is Bool:
            return random.choice([all_of(), any_of()])
        if sort in NUMBERS:
            return random.choice(NUMBERS[sort])
        if not depth or random.random() < 0.25:
            return sort.EMPTY
        *front, rest = (self.value(random, own, depth - 1) for own in sort.FIELDS.values())
        return rest.plus(*front)

    def _attempt(self, make, kept):
        try:
            made = make()
            if not isinstance(made, type):
                prove(made, 0)
        except (TypeError, NotProved):
            return
        kept.append(made)

    def _any_sort(self):
        return self.random.choice([Int, Int, Real, Real, Bool, *self.lists[-2:], *self.lists[:2]])

    def _sort(self):
        choice = self.random.choice
        fields = {choice(["a", "a", "b", "c", "empty"]): self._any_sort() for _ in range(2)}
        return type("Sort", (choice([List, List, *self.lists[-1:]]),), {"__annotations__": fields})

    def _declared(self, kind, body, result=None):
        sorts = [self.random.choice([Int, *self.lists]), self._any_sort()]
        seed, plain = self.random.random(), inspect.Parameter.POSITIONAL_ONLY

        def function(*args):
            return body(Random(seed), made, list(args))

        named = [
            inspect.Parameter(n, plain, annotation=s) for n, s in zip("xy", sorts, strict=True)
        ]
        function.__signature__ = inspect.Signature(named, return_annotation=result)
        made = kind(function)
        return made

    def _definition(self):
        sort, earlier = self._any_sort(), list(self.definitions)

        def body(random, itself, args):
            stops, smaller = _descent(random, args[0])
            again = itself(smaller, self._term(random, type(args[1]), args, earlier, 1))
            step = self._term(random, sort, [*args, again, again, *_fields(args[0])], earlier, 2)
            return when(stops, self._term(random, sort, args, earlier, 1), step)

        return self._declared(Definition, body, sort)

    def _lemma(self):
        earlier = list(self.lemmas)

        def body(random, itself, args):
            def term(sort, depth, scope=args):
                return self._term(random, sort, scope, self.definitions, depth)

            stops, smaller = _descent(random, args[0])
            guarded = [*args, *_fields(args[0])]
            if earlier and random.random() < 0.5:  # an instance of an earlier one, or nearly
                cited = random.choice(earlier)
                sorts = (
                    random.choice([type(p)] * 4 + [self._any_sort()]) for p in cited.parameters
                )
                citation = cited(*(term(sort, 1) for sort in sorts))
                given, shows = (
                    [cited.at(citation.args, t) for t in own] for own in cited.claim[:2]
                )
                yield Claim(given[: random.choice([1, 2, 2])], shows)
                yield citation
            elif random.random() < 0.3:  # true of integers only
                low, high = (term(random.choice([Int, Real]), 0, guarded) for _ in "ab")
                yield Claim([~stops, low < high], [low + 1 <= high])
            else:
                yield Claim([~stops, term(Bool, 1, guarded)], [term(Bool, 2, guarded)], args[0])
                yield itself(smaller, term(type(args[1]), 1))
                yield unfold(*(term(f.sort, 1) for f in self.definitions))

        return self._declared(Lemma, body)

    def _term(self, random, sort, scope, definitions, depth):
        def inner(own):
            return self._term(random, own, scope, definitions, depth - 1)

        known = [one for one in scope if type(one) is sort or (type(one), sort) == (Int, Real)]
        if depth <= 0:
            is_known = known and random.random() < 0.8
            return (
                random.choice(known)
                if is_known
                else when(all_of(), *[self.value(random, sort)] * 2)
            )
        number = random.choice([Int, Real])
        ways = [lambda: inner(sort), lambda: when(inner(Bool), inner(sort), inner(sort))]
        ways += [
            lambda f=f: f(*(inner(type(one)) for one in f.parameters))
            for f in definitions
            if f.sort is sort
        ]
        if sort is Bool:
            ways += [
                lambda: inner(number) <= inner(number),
                lambda: inner(number) < inner(number),
            ] * 3
            ways += [
                lambda: (own := self.lists[0]) and inner(own) == inner(own),
                lambda: ~inner(Bool),
            ]
        elif sort in NUMBERS:
            ways += [lambda: inner(sort) + inner(sort), lambda: inner(sort) * inner(sort)]
            ways += [lambda: floor(inner(Real)) if sort is Int else inner(Real) / inner(Real)]
        else:
            ways += [lambda: inner(sort).plus(*map(inner, list(sort.FIELDS.values())[:-1]))]
        return random.choice(ways)()


def _descent(random, measure):
    """When to stop, and a measure that mostly falls."""
    if isinstance(measure, List):
        return measure.empty, random.choice([measure.rest] * 5 + [measure])
    return measure <= 0, measure - random.choice([1, 1, 1, 1, 0, -1])


def _fields(term):
    return [getattr(term, name) for name in term.FIELDS] if isinstance(term, List) else []
