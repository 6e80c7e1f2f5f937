"""The worker's own side: it loads the function, and answers markets until its pipe closes."""

import faulthandler
import os
import pickle
import queue
import sys
import threading
import traceback
from contextlib import suppress
from dataclasses import replace
from typing import Any

from proofs_tests.examples.model import Instance
from proofs_tests.guard.under_test.loading import NotLoaded, load
from proofs_tests.guard.under_test.processes import end_tree
from proofs_tests.guard.under_test.trial import CRASH_REPORT, WHERE, InProcess, own_frames


def main() -> None:
    """Answers markets until its input closes. What the algorithm prints goes to standard error."""
    # Copies of the two pipes, so that whatever the function reads or prints stays out of them.
    questions, answers = open(os.dup(0), "rb"), open(os.dup(1), "wb")  # noqa: SIM115
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    for stream in sys.stdout, sys.stderr:
        stream.reconfigure(encoding="utf-8", errors="backslashreplace")  # type: ignore[union-attr]
    sys.set_int_max_str_digits(0)  # printing a long exact revenue is no fault
    del sys.argv[1:]
    waiting: queue.SimpleQueue[Any] = queue.SimpleQueue()
    lock, busy = threading.Lock(), threading.get_ident()

    def answer(thing: Any) -> None:
        with lock:
            pickle.dump(thing, answers)
            answers.flush()

    def listen() -> None:
        with suppress(EOFError, OSError):
            while True:
                if (question := pickle.load(questions)) == WHERE:
                    answer(own_frames(traceback.extract_stack(sys._current_frames()[busy])[1:]))
                else:
                    waiting.put(question)
        end_tree(os.getpid())  # the run itself has gone
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    name, folder, scratch, role = waiting.get()
    faulthandler.enable((scratch / CRASH_REPORT).open("w"), all_threads=False)
    try:
        function = load(name, folder, scratch)
    except NotLoaded as fault:
        return answer(str(fault))
    answer("")
    while True:
        answer(
            replace(
                InProcess(function, role, is_alone=True).run(waiting.get()), market=Instance([], 1)
            )
        )
