"""A source that is far past a limit is refused long before its end."""

import io
import itertools
import json
import sys

import pytest

from kspm.effort import limits
from kspm.reading import sources
from tests.command.test_files import workbook

pytestmark = pytest.mark.promise

LIMIT = 1_500


@pytest.fixture(autouse=True)
def small_limits(monkeypatch):
    monkeypatch.setattr(limits, "EXACT_BUYERS", LIMIT)
    monkeypatch.setattr(limits, "IMPROVE_BUYERS", LIMIT)
    monkeypatch.setattr(sources, "HEAD", 2**16)


def rows(buyers, value=5):
    return "".join(f"bé{buyer},{value}\n" for buyer in buyers)


class Endless(io.RawIOBase):
    def __init__(self, start, line):
        lines = itertools.chain([start], map(line.format, itertools.count()))
        self.bytes, self.given = itertools.chain.from_iterable(map(str.encode, lines)), 0

    def read(self, size):
        self.given += size
        assert 0 < size <= self.given <= 2**22, "it was read on and on"
        return bytes(itertools.islice(self.bytes, size))


@pytest.mark.parametrize("flag", ["--exact", "--improve"])
@pytest.mark.parametrize(
    ("start", "line"), [("buyer,value\n", "b{},5\n"), ("{", '"{}":{{"5":1}},')]
)
def test_a_stream_that_never_ends(price, monkeypatch, flag, start, line):
    monkeypatch.setattr(sys, "stdin", Endless(start, line))
    assert "at most 1,500 buyers, and this is at least" in price(None, flag, name="-").error


def test_a_workbook(price):
    content = workbook(A=[["buyer", "value"], *([f"b{buyer}", 5] for buyer in range(2_500))])
    assert "this is at least 2,000" in price(content, "--exact").error


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        ("buyer,value\n" + rows(range(LIMIT)) * 4, ["--exact"]),
        (("buyer,value\n" + rows(range(LIMIT)) * 4).encode("utf-16"), ["--improve"]),
        (
            "buyer,value\n" + rows(range(LIMIT)) + rows(range(5_000), ""),
            ["--exact", "--skip-missing"],
        ),
        ("buyer,value\n" + rows(range(5_000)), ["--improve", "--units=5000"]),
        (json.dumps({buyer: {"5": 1} for buyer in range(LIMIT)}), ["--exact"]),
    ],
    ids=["at the limit", "cut anywhere", "skipped buyers", "a unit for each", "json"],
)
def test_what_is_within_the_limit_is_read_whole(price, content, flags):
    assert price(content, *flags, name="bids").json["buyers"] in (LIMIT, 5_000)
