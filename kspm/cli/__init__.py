"""The `kspm` command."""

import argparse
import errno
import io
import os
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, partial
from importlib.metadata import version
from typing import NoReturn

from kspm.cli import explain, price, verify
from kspm.cli.output import printable

__all__ = ["main"]

BAD_INPUT = 2
INTERRUPTED = 130
PIPE_CLOSED = 141  # what a shell reports for SIGPIPE


class OneLineParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(BAD_INPUT, f"{self.prog}: error: {printable(message)} (see {self.prog} --help)\n")


@cache
def _parser() -> OneLineParser:
    parser = OneLineParser("kspm", description="Posted prices for K units, and their guarantee.")
    parser.add_argument("--version", action="version", version=f"kspm {version('kspm')}")
    commands = parser.add_subparsers(dest="command", required=True)
    price.add_arguments(commands.add_parser("price", help="price the market in a file"))
    checks = commands.add_parser("verify", help="check the proof or your code", allow_abbrev=False)
    verify.add_arguments(checks)
    explain.add_arguments(commands.add_parser("explain", help="follow the proof on a market"))
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Runs the command, and returns its exit status."""
    parser, words = _parser(), list(sys.argv[1:] if argv is None else argv)
    for flag in verify.JOINED:
        while flag in words[:-1]:
            at = words.index(flag)
            words[at : at + 2] = ["=".join(words[at : at + 2])]
    options, unknown = parser.parse_known_args(words)
    if unknown and options.command != "verify":
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    if options.command == "price":
        return write(partial(price.run, options), is_data=options.format != "table")
    own_words = words[words.index(options.command) + 1 :]
    try:
        if options.command == "explain":
            return verify.run_module("explain", own_words)
        return verify.run(own_words)
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as fault:
        return _fail(f"{fault.filename}: {fault.strerror}")


def write(produce: Callable[[], tuple[list[str], list[str]]], is_data: bool) -> int:
    """Writes the lines and the notes, or one line for a fault. Returns the exit status."""
    try:
        return _write(*produce(), is_data)
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as fault:
        return _fail(f"{fault.filename or 'standard output'}: {fault.strerror}")
    except MemoryError:
        return _fail("out of memory")
    except ValueError as fault:
        return _fail(str(fault))


def _write(lines: list[str], notes: list[str], is_data: bool) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8" if is_data else None, errors="backslashreplace")
    try:
        for note in notes:  # these may go down the same pipe
            print(f"kspm: {printable(note)}", file=sys.stderr)
        sys.stdout.writelines(lines)
        sys.stdout.flush()
    except OSError as fault:
        if not isinstance(fault, BrokenPipeError) and fault.errno != errno.EINVAL:  # as on Windows
            raise
        with suppress(OSError):  # Python flushes again as it exits, and would complain then
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    return 0


def _fail(message: str) -> int:
    print(f"kspm: error: {printable(message)}", file=sys.stderr)
    return BAD_INPUT
