"""Sets CPython up for checks that make millions of small objects, and recurse deeply."""

import atexit
import gc
from collections.abc import Callable
from functools import partial
from typing import Any

import pytest

# New objects are collected while they are still in the processor's cache. The older ones, which
# are mostly lemmas and remembered markets, are hardly ever walked again.
COLLECTION_THRESHOLDS = 20_000, 1_000, 1_000
# CPython keeps frames in blocks of 16 KiB, and asks the system for one whenever a call crosses a
# block's end. A frame of just over 1 MiB gets a block of 2 MiB, whose rest serves all deeper calls.
WORDS_IN_A_LARGE_FRAME = 2**17


@pytest.hookimpl(tryfirst=True)  # so that these clean-ups come after pytest's own
def pytest_configure(config: pytest.Config) -> None:
    """Makes garbage collection rarer for the run."""
    config.add_cleanup(partial(gc.set_threshold, *gc.get_threshold()))
    config.add_cleanup(gc.unfreeze)
    gc.set_threshold(*COLLECTION_THRESHOLDS)


def pytest_pyfunc_call(pyfuncitem: pytest.Function) -> Any:
    """Calls the test as pytest does, from a large frame."""
    usual: Any = pyfuncitem.config.pluginmanager.get_plugin("python")
    return _from_a_large_frame(usual.pytest_pyfunc_call, pyfuncitem)


def pytest_unconfigure() -> None:
    """Spares the last collections, pytest's and Python's, from walking all that is remembered."""
    gc.freeze()
    atexit.register(gc.freeze)


def _from_a_large_frame(function: Callable[[Any], Any], argument: Any) -> Any:
    return function(argument)


_from_a_large_frame.__code__ = _from_a_large_frame.__code__.replace(
    co_stacksize=WORDS_IN_A_LARGE_FRAME
)
