from itertools import count
from types import SimpleNamespace

import pytest

SECONDS_A_LOOK = 0.001  # so that a second holds some hundreds of markets


@pytest.fixture
def counted_time(monkeypatch):
    """Advances the guard's clock at each look, so a timed search is the same on any machine."""
    clock = SimpleNamespace(monotonic=count(step=SECONDS_A_LOOK).__next__)
    monkeypatch.setattr("proofs_tests.guard.tester.time", clock)
