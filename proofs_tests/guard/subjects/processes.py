"""A process with all its descendants: how large it is, and how to end it."""

import os
import signal
import sys
from contextlib import suppress

import psutil


def end_tree(pid: int) -> None:
    """Also those children whose own parent has gone, where they share a process group."""
    members = _tree(pid)
    for member in members[::-1]:
        if member.pid != os.getpid():
            with suppress(psutil.Error):
                member.kill()
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(pid, signal.SIGKILL)


def _tree(pid: int) -> list[psutil.Process]:
    try:
        root = psutil.Process(pid)
        return [root, *root.children(recursive=True)]
    except psutil.Error:
        return []


def memory_of(pid: int) -> int:
    """That of its largest process. Forked children share pages, so a sum would count them twice."""
    sizes = [0]
    for member in _tree(pid):
        with suppress(psutil.Error):
            sizes.append(member.memory_info().rss)
    return max(sizes)
