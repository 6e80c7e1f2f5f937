"""Shows on a terminal what slow work is doing. Quick work, pipes and files see nothing."""

import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

Item = TypeVar("Item")
QUIET_SECONDS = 2.0
REDRAW_SECONDS = 0.2


@dataclass
class Stage:
    label: str
    total: int | None = None
    done: int = 0

    def advance(self) -> None:
        self.done += 1


_open_stages: ContextVar[list[Stage] | None] = ContextVar("open_stages", default=None)


@contextmanager
def stage(label: str, total: int | None = None) -> Iterator[Stage]:
    """Names the work in hand. The outermost stage owns the display; the innermost is shown."""
    stages, painter = _open_stages.get() or [], None
    _open_stages.set(stages)
    stages.append(Stage(label, total))
    if len(stages) == 1 and sys.stderr is not None and sys.stderr.isatty():
        # A thread keeps the clock moving through steps that cannot report from inside.
        finished = threading.Event()
        painter = threading.Thread(target=_paint, args=(stages, finished), daemon=True)
        painter.start()
    try:
        yield stages[-1]
    finally:
        if painter:
            finished.set()
            painter.join()
        stages.pop()


def track(label: str, items: Sequence[Item]) -> Iterator[Item]:
    with stage(label, len(items)) as progress:
        for item in items:
            yield item
            progress.advance()


def _paint(stages: list[Stage], finished: threading.Event) -> None:
    if finished.wait(QUIET_SECONDS):
        return
    from tqdm import tqdm

    with tqdm(leave=False, file=sys.stderr, bar_format="{desc}") as bar:
        while not finished.is_set():
            shown = stages[-1]
            meter = " {percentage:3.0f}%|{bar:20}|" if shown.total else ""
            bar.bar_format = "{desc}" + meter + " [{elapsed}]"
            bar.desc, bar.total, bar.n = shown.label, shown.total, shown.done
            bar.refresh()
            finished.wait(REDRAW_SECONDS)
