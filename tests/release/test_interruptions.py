"""Ctrl-C during a proof is an interruption, wherever it lands, and leaves no stale report."""

import pytest

from tests.running import broken_project, run_pytest

CTRL_C = "__import__('signal').raise_signal(2)"
PLACES = {
    "a destructor, which drops it": f"type('Term', (), {{'__del__': lambda _: {CTRL_C}}})()",
    "a conversion by ctypes, which makes it another error": (
        "(call := __import__('ctypes').CDLL(None).abs).__setattr__('argtypes', "
        f"[type('Term', (), {{'from_param': lambda _: {CTRL_C}}})]); call(0)"
    ),
}


@pytest.mark.parametrize("place", PLACES)
def test_it_is_no_failed_lemma(place, tmp_path):
    old = "    script, context = Script(equations), z3.Context()\n"
    new = f"{old}    if 'PYTEST_CURRENT_TEST' in __import__('os').environ: {PLACES[place]}\n"
    project = broken_project(tmp_path, "proofs_tests/kernel/solver.py", old, new)
    done = run_pytest("proofs_tests/part3_rounding/test_last_offer.py", "-m=proved", cwd=project)
    assert done.returncode == pytest.ExitCode.INTERRUPTED, done.stdout
    assert "lemma failed" not in done.stdout


def test_workers_are_not_misled_by_the_unfinished_report(tmp_path):
    options = "-n1", "--step=last-offer", "--proof-report", tmp_path / "r.json"
    done = run_pytest(*options)
    assert done.returncode == 0, done.stdout
