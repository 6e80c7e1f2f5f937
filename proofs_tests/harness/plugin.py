"""The pytest plugin: options, markers, and the tests that each declared check stands for."""

import difflib
import os
import sys
from pathlib import Path
from typing import Any

import psutil
import pytest

from proofs_tests import PLUGINS
from proofs_tests.harness import Lemmas, hooks
from proofs_tests.harness.evidence import checks
from proofs_tests.harness.evidence.profiles import (
    draw_the_same_whatever_is_loaded,
    register_profiles,
)
from proofs_tests.harness.interruptions import Interruptions
from proofs_tests.harness.machine import usable_cpus
from proofs_tests.harness.report import causes
from proofs_tests.harness.report.collector import collector_of
from proofs_tests.harness.report.reporter import SUITE, Reporter
from proofs_tests.steps import PAPER_NAMES, STEPS, step_of_file, steps_named

MARKERS = (
    "step(id): the step of the proof that a test belongs to",
    "proved: the kernel proves it for all values",
    "axiom: it checks one of the kernel's axioms",
    "lemma(name, whole): it has the kernel prove a lemma, which may state all of its step",
    "exhaustive: it covers every case of a finite family",
    "interval: it compares rigorous enclosures",
    "sampled: its inputs are drawn at random",
    "counterexample: it refutes a claim on one exact instance",
    "near_miss(claim): it shows that a check refutes a slightly false claim",
)

# Hypothesis's own plugin looks for --hypothesis-profile as pytest starts, so this cannot wait.
register_profiles()


def pytest_addoption(parser: pytest.Parser, pluginmanager: pytest.PytestPluginManager) -> None:
    group = parser.getgroup("kspm", "the proof of Theorem 14")
    group.addoption(
        "--step", action="append", metavar="NAME", help="run a step, by its id or the paper's name"
    )
    group.addoption("--proof-report", metavar="PATH", help="write the report, as .json or .md")
    group.addoption("--solver-seed", type=int, default=0, metavar="N", help="z3's, for the lemmas")
    pluginmanager.add_hookspecs(hooks)
    if os.environ.get("PYTEST_DISABLE_PLUGIN_AUTOLOAD"):  # these two are part of the suite
        for name in "hypothesispytest", "xdist":
            pluginmanager.load_setuptools_entrypoints("pytest11", name)
    for plugin in PLUGINS:
        pluginmanager.import_plugin(plugin)


@pytest.hookimpl(optionalhook=True, tryfirst=True)
def pytest_xdist_auto_num_workers(config: pytest.Config) -> int | None:
    """Returns the number of workers. xdist would count the host's cores, even in a container that
    may use one of them."""
    if os.environ.get("PYTEST_XDIST_AUTO_NUM_WORKERS"):
        return None
    cores = psutil.cpu_count(logical=config.option.numprocesses == "logical")
    stated = os.environ.get("PYTHON_CPU_COUNT", "")
    if stated.isdecimal() and int(stated):
        return int(stated)
    return min(usable_cpus(), cores or usable_cpus())


@pytest.hookimpl(tryfirst=True)  # whatever goes wrong after this, no old report is left standing
def pytest_configure(config: pytest.Config) -> None:
    collector = collector_of(config)
    reporter = Reporter(config, collector)
    reporter.claim_the_report()
    config.pluginmanager.register(Interruptions(config))
    if sys.flags.optimize > 1:
        raise pytest.UsageError("python -OO drops the sentences that the proof is reported in")
    if not draw_the_same_whatever_is_loaded():
        words = "Hypothesis has changed, so a test may draw other inputs when run alone"
        config.issue_config_time_warning(pytest.PytestWarning(words), stacklevel=2)
    for marker in MARKERS:
        config.addinivalue_line("markers", marker)
    for name in config.getoption("step") or ():
        if not steps_named(name):
            likely = difflib.get_close_matches(name, [*STEPS, *PAPER_NAMES.values()]) or STEPS
            raise pytest.UsageError(f"--step: no step {name!r}; try {', '.join(likely)}")
    config.option.step = [step for name in config.option.step or () for step in steps_named(name)]
    if not 0 <= config.getoption("solver_seed") < 2**32:
        raise pytest.UsageError("--solver-seed must be from 0 to 4294967295")
    for plugin in causes, collector, reporter:
        config.pluginmanager.register(plugin)


@pytest.hookimpl(tryfirst=True)
def pytest_pycollect_makeitem(
    collector: pytest.Module | pytest.Class, name: str, obj: checks.Check | Lemmas
) -> list[pytest.Item | pytest.Collector] | None:
    if isinstance(obj, Lemmas):
        tests = list(obj.tests())
    elif checks.is_declared(obj):
        tests = [(name, *test) for test in checks.tests_of(obj)]
    else:
        return None
    items: list[pytest.Item | pytest.Collector] = []
    call_specs = _call_specs(collector, name, [label for _, label, _, _ in tests]) if tests else {}
    for own_name, label, test, marks in tests:
        item = pytest.Function.from_parent(
            collector,
            name=f"{own_name}[{label}]",
            originalname=own_name,
            callspec=call_specs[label],
            callobj=test,
        )
        for mark in marks:
            item.add_marker(mark)
        items.append(item)
    return items


def pytest_ignore_collect(collection_path: Path, config: pytest.Config) -> bool | None:
    """Loads only the files of the steps that `--step` names, and any new file beside them."""
    if not (wanted := config.getoption("step")):
        return None
    path = collection_path.resolve()
    if SUITE.is_relative_to(path) or path.match("proofs_tests/part*"):
        return None
    is_wanted = path.match("proofs_tests/part*/*.py") and step_of_file(path.name) in (None, *wanted)
    return None if is_wanted else True


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    if wanted := config.getoption("step"):

        def is_wanted(item: pytest.Item) -> bool:
            return any(mark.args[0] in wanted for mark in item.iter_markers("step"))

        config.hook.pytest_deselected(items=[item for item in items if not is_wanted(item)])
        items[:] = filter(is_wanted, items)


def _call_specs(collector: pytest.Collector, name: str, labels: list[str]) -> dict[str, Any]:
    """Returns the call specs by which --lf, --ff and --sw know a test again."""

    def stand_in(label: str) -> None: ...

    marked = pytest.mark.parametrize("label", sorted(set(labels)))(stand_in)
    items = collector.ihook.pytest_pycollect_makeitem(collector=collector, name=name, obj=marked)
    return {item.callspec.params["label"]: item.callspec for item in items}
