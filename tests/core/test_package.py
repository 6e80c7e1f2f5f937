import inspect
import subprocess
import sys

import pytest

import kspm

pytestmark = pytest.mark.promise


def test_import_loads_no_test_package_and_no_workbook_reader():
    code = "import sys, kspm, kspm.cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "kspm.lp" in loaded
    assert not {"pytest", "hypothesis", "xdist", "z3", "proofs_tests", "openpyxl"} & set(loaded)
    assert not {"pandas", "polars", "scipy.stats"} & set(loaded)


def test_public_names_keep_their_modules():
    homes = "bound local_search lp market myerson reading results revenue rounding"
    assert {getattr(kspm, name).__module__ for name in kspm.__all__} == {
        f"kspm.{module}" for module in homes.split()
    }


def test_released_names_and_arguments_stay():
    released = {
        "Market": "buyers names",
        "SPM": "offers revenue upper_bound revenue_range",
        "LPSolution": "value tau offers",
        "solve_lp": "market units",
        "design": "market units",
        "expected_revenue": "market units offers",
        "optimal_revenue": "market units",
        "guarantee": "units",
        "improve": "market units spm",
        "read_market": "path buyer value weight copies exact decimal encoding sheet "
        "no_weight accepts skip_missing header_rows known as_is",
    }
    signatures = {name: inspect.signature(getattr(kspm, name)) for name in kspm.__all__}
    assert {name: " ".join(s.parameters) for name, s in signatures.items()} == released
