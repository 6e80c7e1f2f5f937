"""Pipes and terminals."""

import errno
import io
import json
import subprocess
import sys
import threading

import pytest

from kspm.effort import progress

pytestmark = pytest.mark.promise

COMMAND = [sys.executable, "-m", "kspm", "price", "-", "--units", "100000"]
ONE_BUYER = b"buyer,value\nA,2\n"


def test_standard_input():
    done = subprocess.run([*COMMAND, "--format=json"], input=ONE_BUYER, capture_output=True)
    assert (done.returncode, done.stderr, json.loads(done.stdout)["revenue"]) == (0, b"", 2)


def test_a_closed_pipe_prints_no_traceback():
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([*COMMAND, "--copies=50000", "--format=csv"], **pipes) as child:
        child.stdin.write(ONE_BUYER)
        child.stdin.close()
        assert child.stdout.readline().startswith(b"buyer,price")
        child.stdout.close()
        assert (child.stderr.read(), child.wait()) == (b"", 141)


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.shows_half = threading.Event()

    def isatty(self):
        return True

    def write(self, text):
        if "sweeping  50%" in text:
            self.shows_half.set()
        return super().write(text)


def test_slow_work_shows_progress_on_a_terminal(monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    with progress.stage("pricing"):
        for done in progress.track("sweeping", range(2)):
            if done:
                terminal.shows_half.wait(60)
    assert terminal.shows_half.is_set()


@pytest.mark.parametrize(("stream", "quiet"), [(Terminal, 600), (io.StringIO, 0)])
def test_quick_work_and_pipes_show_none(monkeypatch, stream, quiet):
    monkeypatch.setattr(sys, "stderr", errors := stream())
    monkeypatch.setattr(progress, "QUIET_SECONDS", quiet)
    assert list(progress.track("sweeping", range(2))) == [0, 1]
    assert errors.getvalue() == ""


@pytest.mark.parametrize("encoding", ["cp1252", "ascii", "utf-16"])
def test_data_is_written_in_utf_8_whatever_the_locale(price, monkeypatch, encoding):
    def written(style):
        monkeypatch.setattr(sys, "stdout", out := io.TextIOWrapper(io.BytesIO(), encoding))
        price("buyer,value\nŁukasz,2\n", f"--format={style}")
        return out.buffer.getvalue()

    assert written("csv").decode().splitlines()[1] == "Łukasz,2.0,1.0"
    assert json.loads(written("json").decode())["offers"][0]["buyer"] == "Łukasz"
    assert "ukasz" in written("table").decode(encoding)


@pytest.mark.parametrize(("code", "status"), [(errno.EINVAL, 141), (errno.ENOSPC, 2)])
def test_a_pipe_that_closes_as_on_windows(price, monkeypatch, code, status):
    class Failing(io.StringIO):
        def flush(self):
            raise OSError(code, "it failed")

    monkeypatch.setattr(sys, "stdout", Failing())
    outcome = price(ONE_BUYER)
    assert (outcome.status, bool(outcome.err)) == (status, status == 2)


def test_a_pipe_that_closes_before_a_note(price, monkeypatch):
    class Closed(io.StringIO):
        def write(self, text):
            raise BrokenPipeError

    monkeypatch.setattr(sys, "stdout", Closed())
    monkeypatch.setattr(sys, "stderr", Closed())
    assert price("buyer,value\nNA,2\nA,1\n", "--skip-missing").status == 141
