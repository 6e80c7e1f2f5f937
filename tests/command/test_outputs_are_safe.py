"""An output replaces only an empty file, or an earlier output of its own kind."""

import os
import stat
import sys
from pathlib import Path

import pytest

from tests.running import ROOT, run

pytestmark = pytest.mark.promise

MARKET = "buyer,value,probability\nA,1,0.75\nA,2,0.25\nB,0,0.5\nB,3,0.5\n"
on_posix = pytest.mark.skipif(os.name != "posix", reason="it needs permissions and limits")


@pytest.mark.parametrize("content", [MARKET, '{"format": {"1": 1}}', '{"format": 1}', "notes"])
def test_a_certificate_replaces_no_other_file(price, content):
    Path("theirs").write_text(content)
    assert "exists and is no certificate" in price(MARKET, "--certificate=theirs").error
    assert Path("theirs").read_text() == content


def test_it_replaces_an_empty_file_and_an_earlier_certificate(price):
    Path("c.json").touch()
    for units in 1, 2:
        assert price(MARKET, "--certificate=c.json", f"--units={units}").status == 0
        assert f'"units": {units},' in Path("c.json").read_text()
    assert sorted(os.listdir()) == ["c.json", "market.csv"]


@on_posix
def test_it_is_private_and_goes_through_a_link(price):
    Path("real.json").touch(0o644)
    Path("link.json").symlink_to("real.json")
    assert price(MARKET, "--certificate=link.json").status == 0
    assert Path("link.json").is_symlink()
    assert stat.S_IMODE(Path("real.json").stat().st_mode) == 0o600


@on_posix
def test_a_failed_write_leaves_the_old_file_and_names_it(price):
    price(MARKET, "--certificate=c.json")
    old = Path("c.json").read_text()
    command = f"ulimit -f 1; {sys.executable} -B -m kspm price market.csv --units 1 --copies 99"
    done = run("sh", "-c", f"{command} --certificate c.json", cwd=".", PYTHONPATH=str(ROOT))
    assert (done.returncode, done.stdout) == (2, "kspm: error: c.json: File too large\n")
    assert (Path("c.json").read_text(), sorted(os.listdir())) == (old, ["c.json", "market.csv"])


def test_none_is_written_that_could_not_be_read(price):
    rows = (f"A,{value},1/{10**899 + value}" for value in range(1, 7))
    error = price("\n".join(["buyer,value,weight", *rows]), "--exact", "--certificate=c.json").error
    assert "at most 4,000 digits in one number" in error
    assert not Path("c.json").exists()


def test_one_that_is_too_large_is_refused_before_the_market_is_built(price, monkeypatch):
    monkeypatch.setattr("kspm.reading.sources.build", None)
    error = price(MARKET, "--copies=2000000", "--certificate=c.json").error
    assert "--certificate takes at most 20,000 buyers" in error


def test_a_read_only_certificate_stays(price):
    price(MARKET, "--certificate=c.json")
    Path("c.json").chmod(0o444)
    assert "c.json is read-only" in price(MARKET, "--certificate=c.json", "--units=2").error
    assert '"units": 1,' in Path("c.json").read_text()


@on_posix
@pytest.mark.parametrize("path", ["/dev/stdout", "out.txt"])
def test_a_certificate_sent_where_the_prices_go_loses_neither(price, path):
    prices = price(MARKET, "--certificate=c.json").out
    command = f"{sys.executable} -B -m kspm price market.csv --units 1 --format json"
    run("sh", "-c", f"{command} --certificate {path} > out.txt", cwd=".", PYTHONPATH=str(ROOT))
    assert Path("out.txt").read_text() == Path("c.json").read_text() + prices
