"""Options that are refused before any test runs."""

import pytest

from tests.running import ROOT


@pytest.mark.parametrize(
    ("option", "complaint"),
    [
        ("--step=stirlng", "no step 'stirlng'; try stirling"),
        ("--proof-report=r.txt", "must be a .json or .md file"),
        ("--algorithm=nowhere:f", "No module named 'nowhere'"),
        ("--baseline=nowhere:f", "--baseline=nowhere:f: importing"),
        ("--max-units=0", "--max-units must be at least 1"),
        ("--algorithm-timeout=-1", "must be from 0"),
        ("--guarantee=50", "expected a share above 0 and at most 1"),
        ("--guarantee=1/0", "expected a share"),
        ("--guarantee=mine.py", "or path/to/file.py:function"),
        ("--guarantee=absent.py:share", "--guarantee=absent.py:share: there is no file"),
        ("--against=myerson", "must be lp, auction or prophet"),
        ("--order=best", "must be chosen, random or worst"),
        ("--buyers=alike,rich", "must be alike or regular, not 'rich'"),
        ("--units=0", "--units must be at least 1"),
        ("--market=docs/example.csv", "--market needs --units"),
        ("--hypothesis-profile=depe", "no profile 'depe'; try"),
        ("--proof-report=README.md/r.json", "cannot be written"),
    ],
)
def test_usage_errors(option, complaint, capsys):
    assert pytest.main([str(ROOT / "proofs_tests"), option]) == pytest.ExitCode.USAGE_ERROR
    (line,) = capsys.readouterr().err.strip().splitlines()
    assert complaint in line
