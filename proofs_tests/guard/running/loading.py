"""Finds the function that `--algorithm` names."""

import importlib
import importlib.util
import sys
from collections.abc import Callable
from operator import attrgetter
from pathlib import Path
from types import ModuleType
from typing import Any

from proofs_tests.examples.model import Buyer

Algorithm = Callable[[list[Buyer], int], Any]


class NotLoaded(Exception):
    pass


def load(name: str, folder: Path) -> Algorithm:
    """`name` is module:function or file.py:function, as seen from `folder`."""
    source, _, attribute = name.rpartition(":")
    if not source or not attribute:
        raise NotLoaded("expected module:function or path/to/file.py:function")
    try:
        if source.endswith(".py"):
            module = _run_file(folder / Path(source).expanduser())
        else:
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


def _run_file(path: Path) -> ModuleType:
    # A name of its own, so that a file called random.py does not replace that module.
    spec = importlib.util.spec_from_file_location(f"kspm_algorithm_{path.stem}", path)
    if not path.is_file() or spec is None or spec.loader is None:
        raise NotLoaded(f"there is no file {path}")
    _search_last(path.parent)
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _search_last(folder: Path) -> None:
    """Last, so that nothing in the folder shadows a package that the checks rely on."""
    if str(folder) not in sys.path:
        sys.path.append(str(folder))
