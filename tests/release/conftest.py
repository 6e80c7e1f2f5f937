import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import NamedTuple

import pytest

from proofs_tests.harness.seed import SEED
from tests.running import copy_project


class Installed(NamedTuple):
    python: Path
    kspm: Path
    packages: Path


def install(folder, requirement):
    """A new environment with this kspm. It borrows our dependencies, to save fetching them."""
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", folder], check=True)
    paths = sysconfig.get_paths("venv", vars={"base": folder, "platbase": folder})
    python, packages = Path(paths["scripts"], "python"), Path(paths["purelib"])
    pip = [sys.executable, "-m", "pip", "--python", python]
    subprocess.run([*pip, "install", "-q", "--no-deps", "--no-compile", requirement], check=True)
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    return Installed(python, python.with_name("kspm"), packages)


@pytest.fixture(scope="session")
def wheel(tmp_path_factory):
    """Built through the source archive, as a release is, and installed where a path has a space."""
    source = copy_project(tmp_path_factory.mktemp("source"))
    subprocess.run([sys.executable, "-m", "build", source], check=True, capture_output=True)
    (built,) = source.glob("dist/*.whl")
    return install(tmp_path_factory.mktemp("my env"), built)


@pytest.fixture
def seed_option(pytestconfig):
    """Hands this run's seed to a run that a test starts."""
    return f"--hypothesis-seed={pytestconfig.stash[SEED]}"
