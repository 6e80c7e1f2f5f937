"""A threshold may change speed, never an answer.

So kspm is loaded again with each size threshold made tiny, and the paths that are meant for large
markets run on small ones. A threshold is known by the shape of the code: a whole number that is
compared, sliced by, capped at, or given a name that is no factor of anything.
"""

import ast
import importlib
import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib.abc import MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from proofs_tests.regression import coverage, source

# These are left as they are. If an approximation is right only past some size, add it here.
MEANT_TO_MATTER = {
    "kspm/local_search.py: MOST_BUYERS_FOR_SWAPS": "docs/api.md says who may trade places",
    "kspm/bound.py: FIRST_UNITS_BY_SERIES": "Stirling's series is accurate only for large K",
    "kspm/results.py: ROWS_IN_REPR": "it says how much is printed",
}
# A threshold t becomes slope·log₂(t), which keeps their order. So a range of sizes stays a range
# under the steeper slope, and under the flatter one even the smallest markets count as large.
SLOPES = 0.25, 1.0
LARGEST_THRESHOLD = 10**9  # a larger number is the end of a machine type, and no market's size


@cache
def thresholds() -> list[str]:
    """Returns the names of all that are made tiny."""
    files = (_TinyThresholds(path, 1, None) for path in source.on_the_way_in())
    return list(dict.fromkeys(name for file in files for name in file.names))


@contextmanager
def with_tiny_thresholds(slope: float, only: str | None = None) -> Iterator[ModuleType]:
    """Yields another kspm, which stands in for the real one meanwhile, so that it can be
    pickled."""
    if not slope:
        yield importlib.import_module("kspm")
        return

    def taken_out() -> dict[str, ModuleType]:
        names = [name for name in sys.modules if name == "kspm" or name.startswith("kspm.")]
        return {name: sys.modules.pop(name) for name in names}

    real, finder = taken_out(), _finder(slope, only)
    sys.meta_path.insert(0, finder)
    sys.modules.update(finder.modules)
    try:
        yield importlib.import_module("kspm")
    finally:
        sys.meta_path.remove(finder)
        finder.modules = taken_out()
        sys.modules.update(real)


@cache
def _finder(slope: float, only: str | None) -> "_Finder":
    """Returns the finder for these thresholds. It keeps its modules, since compiling them takes
    far longer than a case does."""
    return _Finder(slope, only)


class _Finder(MetaPathFinder):
    """Finds kspm where the real one is, and has the modules with thresholds compiled anew."""

    def __init__(self, slope: float, only: str | None) -> None:
        self.slope, self.only, self.paths = slope, only, source.on_the_way_in()
        self.modules: dict[str, ModuleType] = {}

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        """Returns the spec of a module of kspm, and None for any other."""
        if name.partition(".")[0] != "kspm":
            return None
        spec = PathFinder.find_spec(name, path or [str(source.PACKAGE.parent)])
        if spec and spec.origin and (file := Path(spec.origin)) in self.paths:
            code = coverage.compiled(_TinyThresholds(file, self.slope, self.only).tree, file)
            spec.loader = _Loader(name, spec.origin, code)
        return spec


class _Loader(SourceFileLoader):
    """Runs the given code in place of the file's."""

    def __init__(self, name: str, path: str, code: CodeType) -> None:
        super().__init__(name, path)
        self.code = code

    def exec_module(self, module: ModuleType) -> None:
        """Runs the module with the set that notes the lines reached."""
        coverage.prepare(vars(module))
        exec(self.code, vars(module))


class _TinyThresholds:
    """One file's syntax tree, with its thresholds made tiny: all of them, or `only` one."""

    def __init__(self, path: Path, slope: float, only: str | None) -> None:
        self.file, self.slope, self.only = source.name_of(path), slope, only
        self.tree, self.names = source.parsed(path), list[str]()
        nodes = list(ast.walk(self.tree))
        scalings = ast.Mult | ast.Div | ast.Pow | ast.LShift | ast.RShift | ast.BitAnd
        factors = {
            getattr(side, "id", "")
            for node in nodes
            if isinstance(node, ast.BinOp) and isinstance(node.op, scalings)
            for side in (node.left, node.right)
        }
        for node in nodes:
            match node:
                case ast.Assign(targets=[ast.Name(name)]) | ast.AnnAssign(target=ast.Name(name)):
                    if name not in factors:
                        node.value = self._tiny(node.value, name)
                case ast.Compare():
                    node.left, *node.comparators = map(self._tiny, [node.left, *node.comparators])
                case ast.Slice():
                    ends = node.lower, node.upper, node.step
                    node.lower, node.upper, node.step = map(self._tiny, ends)
                case ast.Call(func=ast.Name("min" | "max")):
                    node.args = list(map(self._tiny, node.args))
                case ast.arguments():
                    node.defaults = list(map(self._tiny, node.defaults))

    def _tiny(self, node: Any, name: str = "") -> Any:
        """Returns the node, or a small constant in its place."""
        if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):  # as in rows[-100:]
            node.operand = self._tiny(node.operand, name)
        size = source.size_in(node)
        if not size or size > LARGEST_THRESHOLD:
            return node
        label = f"{self.file}: {name or f'the {size} on line {node.lineno}'}"
        if label in MEANT_TO_MATTER or self.only not in (None, label):
            return node
        self.names.append(label)
        return ast.copy_location(ast.Constant(max(2, round(self.slope * math.log2(size)))), node)
