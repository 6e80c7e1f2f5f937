"""A process with all its descendants: how large it is, and how to end it."""

import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress

import psutil


def end_tree(pid: int) -> None:
    """Ends a process and its descendants, also those in its group whose own parent has gone."""
    members = _tree(pid)
    for member in members[::-1]:
        if member.pid != os.getpid():
            with suppress(psutil.Error):
                member.kill()
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(pid, signal.SIGKILL)


def _tree(pid: int) -> list[psutil.Process]:
    """Returns the process and all its descendants; none if it has ended."""
    try:
        root = psutil.Process(pid)
        return [root, *root.children(recursive=True)]
    except psutil.Error:
        return []


def memory_of(pid: int, cap: int) -> int:
    """Returns the memory of a process and its descendants. A page that they share counts once.

    Telling shared pages apart is slow, so it is done only where the plain sum is past the cap.
    """
    members = _tree(pid)

    def total(size_of: Callable[[psutil.Process], int]) -> int:
        sizes = []
        for member in members:
            with suppress(psutil.Error):
                sizes.append(size_of(member))
        return sum(sizes)

    def own_share(member: psutil.Process) -> int:
        info = member.memory_full_info()
        return int(getattr(info, "pss", info.uss))

    resident = total(lambda member: int(member.memory_info().rss))
    return resident if resident <= cap or len(members) == 1 else total(own_share)


class ending_forks:
    """A child that the enclosed code forks ends with that code, as at the end of a program."""

    def __enter__(self) -> None:
        self.pid = os.getpid()

    def __exit__(self, kind: object, error: BaseException | None, frames: object) -> None:
        if os.getpid() == self.pid:
            return
        status = error.code if isinstance(error, SystemExit) else error
        if status is not None and not isinstance(status, int):
            print(status, file=sys.stderr)
            status = 1
        for stream in sys.stdout, sys.stderr:
            with suppress(OSError, ValueError):
                stream.flush()
        os._exit(status or 0)
