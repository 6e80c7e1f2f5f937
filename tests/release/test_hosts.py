"""Runs spread over two socket gateways on loopback, as docs/running.md describes."""

import contextlib
import json
import re
import subprocess
import sys

from tests.running import copy_project, run, run_pytest


@contextlib.contextmanager
def gateway(python, folder):
    """The address of a new server, on a port that the system picks."""
    command = [python, "-u", "-m", "execnet.script.socketserver", "127.0.0.1:0"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
        try:
            port = re.search(r"'127.0.0.1', (\d+)", server.stdout.readline())[1]
            yield f"127.0.0.1:{port}"
        finally:
            server.kill()


def assert_both_hosts_reported(done, report):
    assert done.returncode == 0, done.stdout
    assert all(re.search(rf"\[gw{host}\].* PASSED", done.stdout) for host in (0, 1))
    steps = json.loads(report.read_text())["steps"]
    assert [step["id"] for step in steps if step["status"] == "passed"] == ["smoothing"]


def test_a_deep_run_over_two_checkouts(tmp_path):
    first, second = (copy_project(tmp_path / name) for name in ("first", "second"))
    report = tmp_path / "report.json"
    with gateway(sys.executable, tmp_path) as one, gateway(sys.executable, tmp_path) as other:
        done = run_pytest(
            *("-v", "-d", f"--tx=socket={one}//chdir={first}"),
            f"--tx=socket={other}//chdir={second}",
            *("--hypothesis-profile=deep", "--step=smoothing", f"--proof-report={report}"),
            "--hypothesis-show-statistics",
        )
    assert_both_hosts_reported(done, report)
    assert "max_examples=2500" in done.stdout


def test_verify_over_two_installations(wheel, tmp_path):
    with gateway(wheel.python, tmp_path) as one, gateway(wheel.python, tmp_path) as other:
        hosts = f"--tx=socket={one}", f"--tx=socket={other}"
        options = "-v", "-d", *hosts, "--step=smoothing", "--proof-report=report.json"
        done = run(wheel.kspm, "verify", *options, cwd=tmp_path)
    assert_both_hosts_reported(done, tmp_path / "report.json")
