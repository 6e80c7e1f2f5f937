"""Writes an output without ever costing the user a file."""

import os
import stat
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TextIO

ANY_WRITE = 0o222  # root may write any file, but should not replace one that is marked read-only
START = 2**22  # bytes, by which an earlier output is known; a PDF names its title near its end


def refuse_to_replace(path: str | Path, kind: str, is_of_kind: Callable[[bytes], object]) -> None:
    """Raises ValueError unless the path is free, empty, or an earlier output of this kind."""
    target = Path(os.path.realpath(path))
    if target.is_dir() or not target.parent.is_dir():
        cause = "is a folder" if target.is_dir() else "is in a folder that does not exist"
        raise ValueError(f"{path} {cause}, so no {kind} can be written there")
    if target.is_file():
        if not (target.stat().st_mode & ANY_WRITE and os.access(target, os.W_OK)):
            raise ValueError(f"{path} is read-only, so no {kind} can be written there")
        with target.open("rb") as file:
            start = file.read(START).replace(b"\r\n", b"\n")
        if start and not is_of_kind(start):
            raise ValueError(f"{path} exists and is no {kind}; name another file, or delete it")


def write_whole(path: str | Path, content: bytes, is_private: bool = False) -> None:
    """Writes beside the file and then replaces it, so that a failure leaves the old one whole."""
    for stream in sys.stdout, sys.stderr:
        if _goes_to(stream, path):  # replacing that file would lose all else that is printed
            stream.flush()
            with open(stream.fileno(), "wb", closefd=False) as file:
                file.write(content)
            return
    if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device
        Path(path).write_bytes(content)
        return
    target, beside = Path(os.path.realpath(path)), None
    try:
        handle, beside = tempfile.mkstemp(prefix=".kspm-", dir=target.parent)  # for its owner only
        with open(handle, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(handle)
        if not is_private:
            os.chmod(beside, _usual_mode(target))
        os.replace(beside, target)
    except OSError as fault:
        raise OSError(fault.errno, fault.strerror, str(path)) from None
    finally:
        with suppress(FileNotFoundError):
            os.remove(beside or "")


def _goes_to(stream: TextIO, path: str | Path) -> bool:
    with suppress(OSError, ValueError, AttributeError):  # either may be missing, or no real file
        return os.path.samestat(os.fstat(stream.fileno()), os.stat(path))
    return False


def _usual_mode(target: Path) -> int:
    if target.exists():
        return stat.S_IMODE(target.stat().st_mode)
    os.umask(mask := os.umask(0o077))  # it can only be read by setting it
    return 0o666 & ~mask
