"""`--algorithm` on each listed algorithm. `--hypothesis-seed` repeats it all under another seed."""

import json
import sys

import pytest

from proofs_tests import guard
from proofs_tests.guard import properties
from proofs_tests.guard.plan import tasks_for
from proofs_tests.harness.seed import SEED
from proofs_tests.markets import corpus, recipe
from tests.algorithms import shortcuts, wrong
from tests.algorithms.right import RIGHT
from tests.algorithms.shortcuts import SHORTCUTS, WITNESSES
from tests.algorithms.wrong import WRONG
from tests.pages import blocks
from tests.running import ROOT, run, run_pytest

DESIGN, IMPROVE = (f"proofs_tests.guard.built_in:{name}" for name in ("design", "improve"))
LIMITS_MET = {
    "improves_only_past_the_limit": "it met a limit: exact improve takes at most",
    "needs_quadratic_memory": "it ran out of memory",
    "recurses_once_per_buyer": "it ran out of stack",
}


@pytest.fixture
def check(seed_option):
    return lambda name, *options: run_pytest(f"--algorithm={name}", seed_option, *options)


def report(folder):
    return json.loads((folder / "r.json").read_text(encoding="utf-8"))["algorithm"]


# The longest tests come first, so that no core is left waiting for them at the end.
def test_improve_passes_and_earns_what_design_does(check, tmp_path):
    done = check(IMPROVE, f"--baseline={DESIGN}", f"--proof-report={tmp_path}/r.json")
    assert done.returncode == 0, done.stdout
    found = report(tmp_path)
    assert [one["status"] for one in found["checks"]] == ["passed"] * 4
    assert len(found["worst_shares"]) == 3
    assert found["ranges"]["values"] >= 1000


@pytest.mark.parametrize("name", list(RIGHT))
def test_a_right_algorithm_passes_the_full_search(name, check):
    done = check(f"tests.algorithms.right:{name}")
    assert done.returncode == 0, done.stdout
    assert f"algorithm: tests.algorithms.right:{name}" in done.stdout
    assert ("passed up to" in done.stdout.splitlines()[-1]) == ("passed up to" in done.stdout)
    assert " 4 passed" in done.stdout.splitlines()[-1]
    assert LIMITS_MET.get(name, "") in done.stdout


@pytest.fixture
def without_its_counterexample(name, monkeypatch):
    """Takes away the stored market that refutes this algorithm."""
    others = [one for one in corpus.load() if one.name != f"refutes {name}"]
    monkeypatch.setattr(corpus, "load", lambda: others)
    caches = corpus.stored, recipe.generators, properties._stored_revenues
    for cache in caches:
        cache.cache_clear()
    yield
    for cache in caches:
        cache.cache_clear()


@pytest.mark.parametrize("name", [*WRONG, *SHORTCUTS])
@pytest.mark.usefixtures("without_its_counterexample")
def test_a_wrong_algorithm_is_caught(name, monkeypatch, pytestconfig):
    """By the likelier half of the check first, and unshrunk: a large market takes a minute."""
    witness = WITNESSES.get(name)
    is_hidden = witness and len(witness.buyers) > 1000 and witness.K == 1 and "offers" not in name

    def against_the_lp(options):
        halves = [task for task in tasks_for(options) if task.benchmark == "lp"]
        return halves[:: -1 if is_hidden else 1]

    monkeypatch.setattr("proofs_tests.guard.notebook.tasks_for", against_the_lp)
    monkeypatch.setattr("proofs_tests.guard.search.shrink", lambda market, *_, **__: market)
    algorithm = getattr(wrong if name in WRONG else shortcuts, name)
    found = guard.check(algorithm, seed=pytestconfig.stash[SEED], algorithm_timeout=300)
    assert found.text.startswith("The algorithm earns less than c(K) of the LP")


@pytest.mark.parametrize("axis", ["units", "len(buyers)", "max(map(len, buyers), default=0)"])
def test_a_hole_among_small_sizes_is_caught(axis, check, tmp_path):
    (tmp_path / "mine.py").write_text(
        "from proofs_tests.guard.built_in import design_in_floats as design\n"
        f"def prices(buyers, units):\n    return [] if {axis} == 53 else design(buyers, units)\n"
    )
    assert check(f"{tmp_path}/mine.py:prices", "-k=lp", "-x").returncode == 1


def test_design_fails_against_improve(check, tmp_path):
    options = f"--baseline={IMPROVE}", "-k=baseline", f"--proof-report={tmp_path}/r.json"
    done = check(DESIGN, "-n2", *options)
    assert done.returncode == 1
    found = report(tmp_path)
    assert [one["status"] for one in found["checks"]] == [*["not run"] * 3, "failed"]
    assert "the baseline offers:" in found["checks"][3]["failure"]
    assert found["checks"][3]["market"].startswith("from fractions import")


def test_a_stated_range_spares_a_shortcut_and_the_report_says_so(check, tmp_path):
    name, path = "tests.algorithms.shortcuts:looks_at_the_64_dearest_prices", tmp_path / "r.md"
    options = "--max-buyers=50", f"--proof-report={path}"
    assert check(name, *options, "-x").returncode == 1
    assert all(words in path.read_text("utf-8") for words in (name, "units = 1", "--max-values=64"))
    assert check(name, *options, "--max-values=64").returncode == 0
    assert "and 64 values a buyer" in path.read_text("utf-8")


def test_a_baseline_that_never_answers_passes_nothing(check, tmp_path):
    (tmp_path / "old.py").write_text("def prices(buyers, units):\n    return 1 / 0\n")
    done = check(DESIGN, f"--baseline={tmp_path}/old.py:prices", "-k=baseline", "--max-buyers=2")
    assert done.returncode == 1
    assert "nothing was compared" in done.stdout
    assert "ZeroDivisionError" in done.stdout


@pytest.mark.parametrize(("example", "status"), [(0, 1), (1, 0)], ids=["wrong", "fixed"])
def test_the_worked_examples_give_the_output_shown(example, status, tmp_path):
    code, output = (blocks("docs/algorithms.md", kind) for kind in ("python", "text"))
    (tmp_path / "mine.py").write_text(code[3 + example])  # the first three are for the worst case
    command = sys.executable, "-m", "kspm", "verify", "--algorithm=mine.py:prices", "-n0", "-x"
    done = run(*command, "--max-buyers=1000", cwd=tmp_path, PYTHONPATH=str(ROOT))
    assert done.returncode == status, done.stdout
    assert output[1 + example] in done.stdout


def test_the_first_examples_of_the_docs_run(monkeypatch):
    """With a short optimisation. test_known_results.py holds a full one to the known constant."""
    monkeypatch.setattr("proofs_tests.guard.plan.SECONDS_FOR_EACH_K", 3)
    names = {}
    exec("".join(blocks("docs/algorithms.md", "python")[:2]), names)
    assert 0.382 < names["worst"].share < 1
