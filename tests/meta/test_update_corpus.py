import json

import pytest

from proofs_tests.guard.update_corpus import main
from proofs_tests.markets import corpus

MARKET = {"name": "two prices", "units": 1, "buyers": ["1: 3/4, 2: 1/4", "0: 1/2, 3: 1/2"]}
FIGURES = {"lp": "13/6", "revenue": "2"}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "corpus.json"


def store(path, **changes):
    path.write_text(json.dumps({"format": 1, "markets": [MARKET | changes]}))


@pytest.mark.parametrize(
    ("figures", "flags"), [({}, []), ({"revenue": "1"}, []), ({"revenue": "3"}, ["--accept-lower"])]
)
def test_stores_todays_figures(path, figures, flags):
    store(path, **figures)
    main(["--file", str(path), *flags])
    assert json.loads(path.read_text())["markets"] == [MARKET | FIGURES]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"revenue": "3"}, "the revenue fell"),
        ({"lp": "2"}, "the LP's value may not change"),
        ({"buyers": ["1: 1/2"]}, "needs chances that sum to 1"),
    ],
)
def test_refuses_and_writes_nothing(path, changes, cause, capsys):
    store(path, **changes)
    before = path.read_text()
    with pytest.raises(SystemExit, match="2"):
        main(["--file", str(path)])
    assert cause in capsys.readouterr().err
    assert path.read_text() == before


def test_the_corpus_is_saved_as_it_was_read(path):
    corpus.save(corpus.load(), path)
    assert path.read_text() == corpus.PATH.read_text()
