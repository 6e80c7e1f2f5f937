"""Any small change to a valid file gives a market or a one-line error, never a traceback."""

import io
import zipfile

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.command.test_files import CLEAN, ROWS, SAVED, workbook

pytestmark = pytest.mark.promise

SURVEY = 'id,Q1,Q2\nId,Plan?,"Most, in $?"\n1,a,10\n2,a,NA\n3,b,"1,200.5"\n'
FILES = {
    "csv": (CLEAN.encode(), []),
    "exact": (SAVED["euros"].encode(), ["--exact"]),
    "utf-16": (CLEAN.encode("utf-16"), []),
    "json": (SAVED["json"].encode(), []),
    "shares": (b"buyer,value,n,percent\nA,1,3,75\nA,2,1,25\nB,3,2,100\n", ["--skip-missing"]),
    "curve": (b"value,buy %\n5,90\n10,70\n", ["--accepts=buy", "--copies=2", "--format=table"]),
    "survey": (SURVEY.encode(), ["--buyer=Q1", "--value=Q2", "--header-rows=2", "--skip-missing"]),
    "xlsx": (workbook(A=[*ROWS, ["C", 0, 1, "=1"]]), []),
}
pieces = st.binary(max_size=2) | st.sampled_from(
    [*map(str.encode, ',;"\n\r.0-%/\t '), b"", b"NA", b"e999", b"e-400", "€".encode()]
)
edits = st.lists(
    st.tuples(st.integers(0, 10**6), st.integers(0, 3), pieces), min_size=1, max_size=3
)
damaging = settings(
    max_examples=settings().max_examples // 2,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)


def damaged(data, changes):
    for place, cut, piece in changes:
        at = place % (len(data) + 1)
        data = data[:at] + piece + data[at + cut :]
    return data


def assert_no_crash(outcome):
    assert outcome.out if outcome.status == 0 else outcome.error.startswith("kspm: error: m: ")


@pytest.mark.parametrize("kind", FILES)
@damaging
@given(changes=edits)
def test_a_changed_file(price, kind, changes):
    data, flags = FILES[kind]
    assert_no_crash(price(damaged(data, changes), *flags, name="m"))


@damaging
@given(changes=edits, part=st.sampled_from(["sheet1.xml", "workbook.xml", "sharedStrings.xml"]))
def test_a_change_inside_a_workbook(price, changes, part):
    """A change to the archive itself mostly fails its checksum, and reaches no further."""
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(FILES["xlsx"][0])) as old, zipfile.ZipFile(saved, "w") as new:
        for name in old.namelist():
            new.writestr(name, damaged(old.read(name), changes * name.endswith(part)))
    assert_no_crash(price(saved.getvalue(), name="m"))
