"""The worker's own side: it loads the algorithm, and answers markets until its pipe closes."""

import io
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
from proofs_tests.guard.running import trial
from proofs_tests.guard.running.loading import NotLoaded, load
from proofs_tests.guard.running.worker import WHERE, end_tree


def main() -> None:
    # Copies of the two pipes, so that whatever the algorithm reads or prints stays out of them.
    questions, answers = open(os.dup(0), "rb"), open(os.dup(1), "wb")  # noqa: SIM115
    nothing = os.open(os.devnull, os.O_RDWR)
    os.dup2(nothing, 0)
    os.dup2(nothing, 1)
    del sys.argv[1:]
    waiting: queue.SimpleQueue[Any] = queue.SimpleQueue()
    output, lock, busy = io.StringIO(), threading.Lock(), threading.get_ident()

    def answer(thing: Any) -> None:
        with lock:
            pickle.dump(thing, answers)
            answers.flush()

    def listen() -> None:
        with suppress(EOFError, OSError):
            while True:
                if (question := pickle.load(questions)) == WHERE:
                    stack = traceback.extract_stack(sys._current_frames()[busy])
                    answer((trial.own_frames(stack[1:]), output.getvalue()))
                else:
                    waiting.put(question)
        end_tree(os.getpid())  # the run itself has gone
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    try:
        algorithm = load(*waiting.get())
    except NotLoaded as fault:
        return answer(str(fault))
    answer("")
    while True:
        market, output = waiting.get(), io.StringIO()
        answer(replace(trial.run(algorithm, market, output), market=Instance([], 1)))
