"""The processors and memory that this process may use, which can be far less than the host's."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

import psutil

ROOT = Path("/")


def usable_cpus(root: Path = ROOT) -> int:
    is_pinnable = hasattr(os, "sched_getaffinity")
    counts = [len(os.sched_getaffinity(0)) if is_pinnable else os.cpu_count() or 1]
    for group in _control_groups(root, "cpu"):
        allowance = _numbers(group, "cpu.max") or _numbers(
            group, "cpu.cfs_quota_us", "cpu.cfs_period_us"
        )
        if allowance:
            counts.append(math.ceil(allowance[0] / allowance[1]))
    return min(counts)


def usable_memory(root: Path = ROOT) -> int:
    """Returns the memory that this process may use, in bytes."""
    sizes = [psutil.virtual_memory().total]
    for group in _control_groups(root, "memory"):
        sizes += _numbers(group, "memory.max") or _numbers(group, "memory.limit_in_bytes")
    return min(sizes)


def _control_groups(root: Path, controller: str) -> Iterator[Path]:
    """Yields Linux's folders for this process's group and those above it, in versions 1 and 2."""
    with suppress(OSError):
        for line in (root / "proc/self/cgroup").read_text(encoding="utf-8").splitlines():
            _, controllers, name = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                own = PurePosixPath(name.lstrip("/"))
                for path in own, *own.parents:
                    yield root / "sys/fs/cgroup" / controllers / path


def _numbers(group: Path, *names: str) -> list[int]:
    """Returns the files' numbers; none where a file is missing, or says that there is no limit."""
    try:
        numbers = [int(word) for name in names for word in (group / name).read_bytes().split()]
    except (OSError, ValueError):
        return []
    return numbers if all(number > 0 for number in numbers) else []
