"""Finds the function that `--algorithm`, `--baseline` or `--guarantee` names."""

import ast
import importlib
import importlib.util
import sys
from collections.abc import Callable
from contextlib import suppress
from importlib.machinery import BuiltinImporter, FrozenImporter, PathFinder
from operator import attrgetter
from pathlib import Path
from typing import Any

from proofs_tests.examples.model import Buyer

Algorithm = Callable[[list[Buyer], int], Any]

STAND_IN = "kspm_algorithm"


class NotLoaded(Exception):
    pass


def load(name: str, folder: Path, scratch: Path) -> Algorithm:
    """Returns the user's function. `name` is module:function or file.py:function, as seen from
    `folder`."""
    source, _, attribute = name.rpartition(":")
    if not source or not attribute:
        raise NotLoaded("expected module:function or path/to/file.py:function")
    try:
        if source.endswith(".py"):
            path = folder / Path(source).expanduser()
            _refuse_hidden_modules(_imports_of(path), path.parent, {path})
            module = importlib.import_module(_name_of(path, scratch))
        else:
            _refuse_hidden_modules([source], folder, set())
            _search_last(folder)
            module = importlib.import_module(source)
    except (NotLoaded, KeyboardInterrupt):
        raise
    except BaseException as error:
        cause = " ".join(str(error).split())
        raise NotLoaded(f"importing {source} raised {type(error).__name__}: {cause}") from None
    try:
        function: Algorithm = attrgetter(attribute)(module)
    except AttributeError:
        where = getattr(module, "__file__", None) or source
        raise NotLoaded(f"{where} has no function {attribute!r}") from None
    if not callable(function):
        raise NotLoaded(f"{attribute!r} is of type {type(function).__name__}, not a function")
    return function


def _name_of(path: Path, scratch: Path) -> str:
    """Returns a module name under which the algorithm's child processes can import its file too."""
    if not path.is_file():
        raise NotLoaded(f"there is no file {path}")
    _search_last(path.parent)
    is_free = "." not in path.stem and path.stem not in sys.modules
    spec = importlib.util.find_spec(path.stem) if is_free else None
    if spec and spec.origin and Path(spec.origin).resolve() == path.resolve():
        return path.stem
    # A file called random.py must not replace that module, so it runs under another name.
    run_it = "exec(compile(open(__file__, 'rb').read(), __file__, 'exec'))"
    (scratch / f"{STAND_IN}.py").write_text(f"__file__ = {str(path)!r}\n{run_it}\n", "utf-8")
    _search_last(scratch)
    return STAND_IN


def _refuse_hidden_modules(names: list[str], folder: Path, seen: set[Path]) -> None:
    """Raises NotLoaded for a module in the user's folder that shares its name with another. That
    folder is searched last, so the other would be checked in its place."""
    for name in names:
        top = name.partition(".")[0]
        own = PathFinder.find_spec(top, [str(folder)]) if top else None
        if not own or not own.origin or (file := Path(own.origin)) in seen:
            continue
        if BuiltinImporter.find_spec(top) or FrozenImporter.find_spec(top):  # those always win
            continue
        other = importlib.util.find_spec(top)
        if other and other.origin and not Path(other.origin).samefile(file):
            raise NotLoaded(
                f"{file} has the name of {other.origin}, which would run instead; rename it"
            )
        if other and other.origin:  # it is installed, and nothing in the folder is its own
            continue
        files = list(file.parent.rglob("*.py")) if own.submodule_search_locations else [file]
        seen.update(files)
        _refuse_hidden_modules([name for one in files for name in _imports_of(one)], folder, seen)


def _imports_of(path: Path) -> list[str]:
    """Returns the modules that are imported anywhere in the file. One that cannot be parsed
    fails when it is imported."""
    names: list[str] = []
    with suppress(OSError, SyntaxError, ValueError):
        for node in ast.walk(ast.parse(path.read_bytes())):
            match node:
                case ast.Import(aliases):
                    names += [alias.name for alias in aliases]
                case ast.ImportFrom(str(module), level=0):
                    names.append(module)
                case ast.Call(
                    ast.Name("__import__" | "import_module") | ast.Attribute(attr="import_module"),
                    [ast.Constant(str(module)), *_],
                ):
                    names.append(module)
    return names


def _search_last(folder: Path) -> None:
    """Puts the folder last on the path, so that it shadows no package that the checks rely on."""
    if str(folder) not in sys.path:
        sys.path.append(str(folder))
