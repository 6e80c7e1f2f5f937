"""The docs' examples give what they show, and their recipes work in a user's own files."""

import pytest

from tests import renew_docs
from tests.pages import blocks
from tests.running import ROOT, copy_project, run, run_pytest

OWN_PROPERTY, NEW_PROMISE, NEW_CHECK = blocks("docs/extending.md", "python")
WITH_A_COST = """

def profit(market, units, offers, cost):
    sales = expected_revenue(Market({v + 1: p for v, p in b.items()} for b in market), units,
                             [(i, price + 1) for i, price in offers])
    revenue = expected_revenue(market, units, offers)
    return revenue - cost * (sales - revenue) * SLIP
"""


@pytest.mark.parametrize("page", renew_docs.PAGES)
def test_each_example_prints_what_is_shown(page):
    shown = (ROOT / page).read_text(encoding="utf-8")
    assert renew_docs.BLOCK.search(shown)
    assert renew_docs.renewed(page) == shown, "run python -m tests.renew_docs"


def test_a_property_of_ones_own_runs_on_the_installed_package(wheel, tmp_path):
    for status, code in enumerate([OWN_PROPERTY, OWN_PROPERTY.replace("<= optimal", "== optimal")]):
        (tmp_path / "test_mine.py").write_text(code, encoding="utf-8")
        done = run(wheel.python, "-B", "-m", "pytest", "test_mine.py", cwd=tmp_path)
        assert done.returncode == status, done.stdout


@pytest.mark.parametrize(("slip", "status"), [("1", 0), ("2", 1)])
def test_a_new_promise_holds_a_new_function(slip, status, tmp_path):
    project, file = copy_project(tmp_path), "proofs_tests/regression/test_profit.py"
    with open(project / "kspm/__init__.py", "a", encoding="utf-8") as package:
        package.write(WITH_A_COST.replace("SLIP", slip))
    (project / file).write_text(NEW_PROMISE, encoding="utf-8")
    done = run_pytest("-m=regression", "-k=profit", cwd=project)
    assert (done.returncode, "kspm is broken" in done.stdout) == (status, bool(status)), done.stdout


def test_a_new_check_joins_its_step(tmp_path):
    project = copy_project(tmp_path)
    (project / "proofs_tests/part4_bernoulli/test_halves.py").write_text(NEW_CHECK, "utf-8")
    done = run_pytest("--step=claim 4", "-v", cwd=project)
    assert done.returncode == 0, done.stdout
    assert "test_halves.py::test_halving_never_helps[sampled-near-miss-1] PASSED" in done.stdout
