"""What a process may use, under each kind of container limit."""

import os

import psutil
import pytest

from proofs_tests.guard.under_test import worker
from proofs_tests.harness.machine import usable_cpus, usable_memory

MEGABYTE = 2**20
LAYOUTS = {
    "version 2": ("0::/", {"cpu.max": "150000 100000", "memory.max": MEGABYTE}),
    "version 2, limited further up": (
        "0::/pod/job",
        {"pod/cpu.max": "200000 100000", "pod/job/cpu.max": "max 100000"}
        | {"pod/memory.max": MEGABYTE, "pod/job/memory.max": "max"},
    ),
    "version 1, under the host's name for it": (
        "4:memory:/docker/abc\n3:cpu,cpuacct:/docker/abc",
        {"cpu,cpuacct/cpu.cfs_quota_us": 200_000, "cpu,cpuacct/cpu.cfs_period_us": 100_000}
        | {"memory/memory.limit_in_bytes": MEGABYTE},
    ),
}


@pytest.fixture(autouse=True)
def large_host(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)


def container(root, groups, files):
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (files | {"proc/self/cgroup": groups}).items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(f"{text}\n")
    return root


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_containers_limits(layout, tmp_path):
    root = container(tmp_path, *LAYOUTS[layout])
    assert (usable_cpus(root), usable_memory(root)) == (2, MEGABYTE)


def test_no_limits(tmp_path):
    host = 64, psutil.virtual_memory().total
    assert (usable_cpus(tmp_path), usable_memory(tmp_path)) == host
    files = {"cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 100_000}
    root = container(
        tmp_path, "1:cpu:/\n2:memory:/", files | {"memory/memory.limit_in_bytes": 2**63}
    )
    assert (usable_cpus(root), usable_memory(root)) == host


def test_all_the_workers_together_take_half_at_most(monkeypatch):
    monkeypatch.setattr(worker, "usable_memory", lambda: 1600)
    assert [worker.memory_cap(count) for count in (1, 2, 8)] == [400, 400, 100]
