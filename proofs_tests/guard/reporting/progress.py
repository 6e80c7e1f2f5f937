"""A line now and then while a search runs: on a terminal, in a log or in a notebook."""

import time
from typing import TextIO

from proofs_tests.guard.reporting.notes import Note

FIRST_SECONDS = 2  # a quicker run shows nothing
SECONDS_ON_A_TERMINAL, SECONDS_IN_A_LOG = 2, 10  # between two lines about one search


class Progress:
    def __init__(self, stream: TextIO) -> None:
        self.stream, self.began, self.shown = stream, time.monotonic(), dict[object, float]()
        self.pause = SECONDS_ON_A_TERMINAL if stream.isatty() else SECONDS_IN_A_LOG

    def show(self, note: Note) -> None:
        seconds, name = time.monotonic() - self.began, note["task"]
        stage = name, bool(note["failure"])  # the first failure is news
        is_due = seconds > max(FIRST_SECONDS, self.shown.get(stage, -self.pause) + self.pause)
        if is_due and not note["has_ended"]:
            self.shown[stage], worst = seconds, note["worst"]
            least = f"; the least share so far is {worst['share']:.4f}" if worst else ""
            search = name.removeprefix("test_").replace("_", " ")
            line = f"{seconds:4.0f} s, {search}: trying {note['where']}{least}"
            print(f"\r{line}" if self.stream.isatty() else line, file=self.stream, flush=True)
