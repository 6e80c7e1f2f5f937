"""Notes which lines of the mathematics the regression checks run.

A tracer would slow each operation on Fractions. So while a check runs, kspm's functions have
copies of their code, in which each statement first adds its file and line to a set.
"""

import ast
import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any

from proofs_tests.regression import source

REACHED: set[str] = set()  # such as "kspm/lp.py:12"
NOTE = "__reached__"  # the name under which the copies find REACHED.add


def lines() -> list[str]:
    """Returns every statement inside the mathematics' functions, as file and line."""
    return [
        f"{source.name_of(path)}:{line}"
        for path in source.mathematics()
        for line in sorted(
            {one.lineno for _, block in _blocks(source.parsed(path)) for one in block}
        )
    ]


def compiled(tree: ast.Module, path: Path) -> CodeType:
    """Returns the module's code, with the notes. Tracebacks still show the file's own lines."""
    for whole, block in list(_blocks(tree)):
        for statement in block:
            place = ast.Constant(f"{source.name_of(path)}:{statement.lineno}")
            note = ast.Expr(ast.Call(ast.Name(NOTE, ast.Load()), [place], []))
            whole.insert(whole.index(statement), ast.copy_location(note, statement))
    return compile(ast.fix_missing_locations(tree), str(path), "exec", dont_inherit=True)


def prepare(names: dict[str, Any]) -> None:
    """Lets code from `compiled` run among these globals."""
    names[NOTE] = REACHED.add


@contextmanager
def noting() -> Iterator[None]:
    """Has the real kspm note the lines that it runs, except under a debugger or mutmut. A function
    whose lines have all been noted is left as it is."""
    swaps = [] if sys.gettrace() or "mutmut" in sys.modules else _swaps()
    swaps = [swap for swap in swaps if not REACHED.issuperset(_places_in(swap[2]))]
    for function, _, copy in swaps:
        function.__code__ = copy
    try:
        yield
    finally:
        for function, original, _ in swaps:
            function.__code__ = original


@cache
def _swaps() -> list[tuple[FunctionType, CodeType, CodeType]]:
    """Returns each function of the mathematics, however it is wrapped, with its code and the
    copy."""

    def key(code: CodeType) -> tuple[Any, ...]:
        return code.co_filename, code.co_qualname, code.co_firstlineno, code.co_freevars

    modules = (compiled(source.parsed(path), path) for path in source.mathematics())
    copies = {key(code): code for module in modules for code in _within(module)}
    names = [vars(import_module(f"kspm.{path.stem}")) for path in source.mathematics()]
    functions = [x for x in gc.get_referrers(*names) if type(x) is FunctionType]
    swaps = [
        (f, f.__code__, copies[key(f.__code__)]) for f in functions if key(f.__code__) in copies
    ]
    for function, _, _ in swaps:
        prepare(function.__globals__)
    return swaps


def _within(code: CodeType) -> Iterator[CodeType]:
    """Yields the code of each function that is defined in this code, at any depth."""
    for constant in code.co_consts:
        if isinstance(constant, CodeType) and constant.co_name != "<lambda>":
            yield from (constant, *_within(constant))


@cache
def _places_in(copy: CodeType) -> set[str]:
    """Returns the lines that a copy notes, with those of the functions inside it."""
    constants = (one for code in (copy, *_within(copy)) for one in code.co_consts)
    return {one for one in constants if isinstance(one, str) and one.startswith("kspm/")}


def _blocks(tree: ast.Module) -> Iterator[tuple[list[ast.stmt], list[ast.stmt]]]:
    """Yields each list of statements inside a function, and those of them that do something."""
    functions = (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef))
    for node in dict.fromkeys(inner for function in functions for inner in ast.walk(function)):
        for field in "body", "orelse", "finalbody":
            if isinstance(whole := getattr(node, field, None), list):
                yield whole, [statement for statement in whole if not _is_idle(statement)]


def _is_idle(statement: ast.stmt) -> bool:
    """Returns whether a statement is a docstring, the `...` of an overload, or a declaration."""
    is_constant = isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)
    return is_constant or isinstance(statement, ast.Global | ast.Nonlocal)
