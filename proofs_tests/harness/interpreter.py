"""Sets CPython up for checks that make millions of small objects, and recurse deeply."""

import gc
from collections.abc import Callable
from typing import Any

import pytest

# At its usual pace, the collector would walk the lemmas and the remembered markets again for every
# few thousand new objects.
OBJECTS_BETWEEN_COLLECTIONS = 1_000_000
# CPython keeps frames in blocks of 16 KiB, and asks the system for one whenever a call crosses a
# block's end. A frame of just over 1 MiB gets a block of 2 MiB, whose rest serves all deeper calls.
WORDS_IN_A_LARGE_FRAME = 2**17


def pytest_configure(config: pytest.Config) -> None:
    """Makes garbage collection rarer for the run."""
    usual = gc.get_threshold()
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS, *usual[1:])
    config.add_cleanup(lambda: gc.set_threshold(*usual))


def pytest_pyfunc_call(pyfuncitem: pytest.Function) -> Any:
    """Calls the test as pytest does, from a large frame."""
    usual: Any = pyfuncitem.config.pluginmanager.get_plugin("python")
    return _from_a_large_frame(usual.pytest_pyfunc_call, pyfuncitem)


def pytest_unconfigure(config: pytest.Config) -> None:
    """Spares a worker that is about to end from walking all that it remembers."""
    if hasattr(config, "workerinput"):
        gc.freeze()


def _from_a_large_frame(function: Callable[[Any], Any], argument: Any) -> Any:
    return function(argument)


_from_a_large_frame.__code__ = _from_a_large_frame.__code__.replace(
    co_stacksize=WORDS_IN_A_LARGE_FRAME
)
