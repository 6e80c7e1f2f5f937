"""`--algorithm`, with the default profile and no stored examples, on each listed algorithm."""

import json
from random import Random

import pytest

from proofs_tests.guard.running.worker import Worker
from proofs_tests.guard.search import plan
from proofs_tests.guard.verdicts.promise import LP
from tests.algorithms.shortcuts import SHORTCUTS, WITNESSES
from tests.algorithms.wrong import WRONG
from tests.pages import blocks
from tests.running import ROOT, run_pytest

DESIGN, IMPROVE = (f"proofs_tests.guard.built_in:{name}" for name in ("design", "improve"))
AT_LARGE_SIZES = (
    "improved_until_it_meets_a_limit",
    "shortlists_safely",
    "needs_quadratic_memory",
    "recurses_once_per_buyer",
)


def check(name, storage, *options):
    return run_pytest(f"--algorithm={name}", *options, HYPOTHESIS_STORAGE_DIRECTORY=str(storage))


def report(folder):
    return json.loads((folder / "r.json").read_text(encoding="utf-8"))["algorithm"]


@pytest.mark.parametrize(
    "name", [*(f"wrong:{name}" for name in WRONG), *(f"shortcuts:{name}" for name in SHORTCUTS)]
)
def test_a_wrong_algorithm_is_caught(name, monkeypatch, request):
    """By the searches and seeds of `--algorithm`, the likelier one first, and with no shrinking."""
    monkeypatch.setattr(plan, "shrink", lambda judge, caught: caught)
    worker = Worker(f"tests.algorithms.{name}", ROOT)
    request.addfinalizer(worker.stop)

    def failure(search, suffix):
        guard = plan.Guard(worker, Random(f"test_earns_its_share_of_the_lp{suffix}"), seconds=30)
        return search(guard, LP)

    searches = [(plan.Guard.failure, ""), (plan.Guard.failure_among_many, "_among_many_buyers")]
    witness = WITNESSES.get(name.partition(":")[2])
    if witness and len(witness.buyers) > 1000 and witness.K == 1 and "offers" not in name:
        searches.reverse()
    found = failure(*searches[0]) or failure(*searches[1])
    assert "The algorithm earns less than c(K) of" in found


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("with_all_those_habits", ["--algorithm-timeout=10"]),
        ("all_in_floats", []),
        ("kspm_in_floats", []),
        # Among few buyers these are algorithms that another test here searches.
        *((name, ["-k=among_many"]) for name in AT_LARGE_SIZES),
    ],
)
def test_a_right_algorithm_passes(name, options, tmp_path):
    done = check(f"tests.algorithms.right:{name}", tmp_path, *options)
    assert done.returncode == 0, done.stdout
    assert f"algorithm: tests.algorithms.right:{name}" in done.stdout
    assert ("passed up to" in done.stdout.splitlines()[-1]) == ("passed up to" in done.stdout)
    assert f" {1 if name in AT_LARGE_SIZES else 4} passed" in done.stdout.splitlines()[-1]


def test_improve_passes_against_design(tmp_path):
    """Where it earns what `design` does, it earns its share of the LP too."""
    options = f"--baseline={DESIGN}", "-k=not share_of_the_lp", f"--proof-report={tmp_path}/r.json"
    done = check(IMPROVE, tmp_path, *options)
    assert done.returncode == 0, done.stdout
    found = report(tmp_path)
    assert [one["status"] for one in found["checks"]] == ["passed", "not run", "passed", "passed"]
    assert len(found["worst_shares"]) == 2
    assert found["ranges"]["values"] >= 1000


def test_design_fails_against_improve(tmp_path):
    options = f"--baseline={IMPROVE}", "-k=baseline", f"--proof-report={tmp_path}/r.json"
    done = check(DESIGN, tmp_path, "-n2", *options)
    assert done.returncode == 1
    found = report(tmp_path)
    assert [one["status"] for one in found["checks"]] == [*["not run"] * 3, "failed"]
    assert "the baseline offers:" in found["checks"][3]["failure"]
    assert found["checks"][3]["market"].startswith("from fractions import")


def test_a_stated_range_spares_a_shortcut_and_the_report_says_so(tmp_path):
    name, path = "tests.algorithms.shortcuts:looks_at_the_64_dearest_prices", tmp_path / "r.md"
    options = "--max-buyers=50", f"--proof-report={path}"
    assert check(name, tmp_path, *options, "-x").returncode == 1
    assert all(words in path.read_text("utf-8") for words in (name, "units = 1", "--max-values=64"))
    assert check(name, tmp_path, *options, "--max-values=64").returncode == 0
    assert "and 64 values a buyer" in path.read_text("utf-8")


@pytest.mark.parametrize(("version", "status"), [(0, 1), (1, 0)], ids=["wrong", "fixed"])
def test_the_worked_example_gives_the_output_shown(version, status, tmp_path):
    code, output = (blocks("docs/algorithms.md", kind)[version] for kind in ("python", "text"))
    (tmp_path / "mine.py").write_text(code)
    done = check(f"{tmp_path / 'mine.py'}:prices", tmp_path, "-x", "--max-buyers=1000")
    assert done.returncode == status, done.stdout
    assert output in done.stdout
