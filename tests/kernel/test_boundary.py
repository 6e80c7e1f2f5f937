"""The proof uses the kernel through its public names alone, and no lemma goes untested."""

import ast
import importlib
import re
from collections import Counter
from typing import get_args

import pytest

from proofs_tests import kernel
from proofs_tests.harness import Lemmas
from tests.running import ROOT

SUITE = ROOT / "proofs_tests"
OUTSIDE = [path for path in sorted(SUITE.rglob("*.py")) if path.parent.name != "kernel"]
MATHEMATICS = [
    SUITE / "statement.py",
    SUITE / "algebra.py",
    *(path for path in OUTSIDE if path.parent.name.startswith(("part", "constructions"))),
]


def nodes(path):
    return ast.walk(ast.parse(path.read_text(encoding="utf-8")))


def imports(path):
    for node in nodes(path):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def module(path):
    return importlib.import_module(".".join(path.relative_to(ROOT).with_suffix("").parts))


def test_only_public_names_are_imported():
    public = {"proofs_tests.kernel", *(f"proofs_tests.kernel.{name}" for name in kernel.__all__)}
    used = {name for path in OUTSIDE for name in imports(path)}
    assert {name for name in used if name.startswith("proofs_tests.kernel")} <= public


def test_the_mathematics_reaches_into_no_object():
    ways_in = {"vars", "setattr", "globals", "exec", "eval", "object", "__dict__", "__setattr__"}
    for path in MATHEMATICS:
        for node in nodes(path):
            assert getattr(node, "id", getattr(node, "attr", None)) not in ways_in, path
            assert not (isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store)), path


def test_terms_and_lemmas_are_fixed():
    with pytest.raises(AttributeError):
        kernel.exp_tangent.claim = None
    with pytest.raises(TypeError):
        kernel.exp_tangent.parameters[0].op = 1


def test_each_lemma_is_tested_once_and_has_a_name_of_its_own():
    sources = [*MATHEMATICS, SUITE / "test_algebra.py"]
    things = [thing for path in sources for thing in vars(module(path)).values()]
    tested = [one for thing in things if isinstance(thing, Lemmas) for one in thing.members()]
    written = [
        node.name
        for path in MATHEMATICS
        for node in nodes(path)
        if "lemma" in [getattr(one, "id", None) for one in getattr(node, "decorator_list", ())]
    ]
    assert Counter(one.name for one in tested) == Counter(written) == Counter(set(written))


def test_each_rule_is_listed_by_name():
    listed = re.findall(r"^    (\w+)  ", kernel.__doc__, re.MULTILINE)
    assert {*get_args(kernel.Rule), *(rule.name for rule in kernel.ARITHMETIC)} <= set(listed)
    assert len(listed) == len(set(listed))
