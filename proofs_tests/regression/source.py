"""Finds the files of kspm's mathematics, and the whole numbers that their code holds."""

import ast
import traceback
from collections.abc import Iterator
from pathlib import Path

import kspm

PACKAGE = Path(kspm.__file__).parent
WAY_IN = "buyers", "offers", "validation"
SMALLEST_SIZE = 8  # a smaller number is part of a formula, and every small size is tried anyway


def mathematics() -> list[Path]:
    """Returns every module at the top of the package, so that a new one is covered unasked."""
    return [path for path in sorted(PACKAGE.glob("*.py")) if not path.name.startswith("__")]


def on_the_way_in() -> list[Path]:
    """Returns the mathematics, and the modules through which markets and offers reach it."""
    inputs = [PACKAGE / "inputs" / f"{name}.py" for name in WAY_IN]
    if lost := [name_of(path) for path in inputs if not path.is_file()]:
        raise FileNotFoundError(f"{lost[0]} is gone; give its new name in {Path(__file__).name}")
    return [*mathematics(), *inputs]


def place_in_kspm(error: BaseException) -> str:
    """Returns the innermost line of kspm in an error's traceback, or nothing if there is none."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if Path(frame.filename).is_relative_to(PACKAGE)]
    return f"{name_of(Path(own[-1].filename))}, line {own[-1].lineno}" if own else ""


def name_of(path: Path) -> str:
    """Returns a path as the messages and the docs have it, such as kspm/lp.py."""
    return path.relative_to(PACKAGE.parent).as_posix()


def parsed(path: Path) -> ast.Module:
    """Returns a file's syntax tree."""
    return ast.parse(path.read_bytes(), str(path))


def size_in(node: ast.AST | None) -> int | None:
    """Returns the value of a constant expression such as `1 << 12` or `1e5`, if it could be a
    size."""
    arithmetic = ast.Constant | ast.BinOp | ast.operator
    if not isinstance(node, ast.expr) or not all(isinstance(x, arithmetic) for x in ast.walk(node)):
        return None
    if not all(
        type(x.value) in (int, float) for x in ast.walk(node) if isinstance(x, ast.Constant)
    ):
        return None
    value = eval(ast.unparse(node))  # nothing but numbers and operators
    return int(value) if SMALLEST_SIZE <= value < 2**62 and value == int(value) else None


def whole_numbers() -> dict[int, set[str]]:
    """Returns each number in the code that could be a size, with the modules that hold it."""

    def within(node: ast.AST) -> Iterator[int]:
        if size := size_in(node):
            yield size
        else:
            for child in ast.iter_child_nodes(node):
                yield from within(child)

    found: dict[int, set[str]] = {}
    for path in on_the_way_in():
        for size in within(parsed(path)):
            found.setdefault(size, set()).add(path.stem)
    return found
