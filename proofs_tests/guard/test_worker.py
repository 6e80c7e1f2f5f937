"""`--algorithm` runs a function in a worker. This shows whether that works on this system."""

from pathlib import Path

from proofs_tests.examples.markets import TWO_PRICES
from proofs_tests.guard import built_in
from proofs_tests.guard.plugin import PLAN
from proofs_tests.guard.under_test.worker import Worker


def test_a_worker_answers_a_market(request):
    """So the default run shows whether `--algorithm` can work on this system."""
    worker = Worker(f"{built_in.__name__}:design", Path.cwd())
    request.addfinalizer(worker.stop)
    trial = worker.run(TWO_PRICES, request.config.stash[PLAN].options.algorithm_timeout)
    assert not trial.fault, trial.detail
    assert trial.answer.offers == built_in.design(*TWO_PRICES)
