"""What a worker process does: it takes tasks from its standard input, and ends when that does, or a task fails."""

import importlib
import os
import pickle
import queue
import threading
from collections.abc import Iterator
from dataclasses import replace
from typing import IO

from and_pipeline.engine.loading import forget_loaded
from and_pipeline.engine.tuning import tune_process
from and_pipeline.runs.held import Held
from and_pipeline.runs.run import Run
from and_pipeline.store.fingerprints import code_fingerprint
from and_pipeline.threads import one_blas_thread

_IDLE_SECONDS = 0.05


def send(pipe: IO[bytes], message: object) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def serve(code: str, modules: list[str], held_bytes: int) -> None:
    """Answers None once it is ready, and then each task with its result."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # so that nothing that is printed is taken for an answer
    orders: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_receive, args=[orders], daemon=True).start()
    try:
        tune_process()
        for module in modules[:1]:
            importlib.import_module(module)
        # The package may have been upgraded since the run began.
        if code != code_fingerprint():
            return
        held, last_stage, unloaded = Held(held_bytes), None, iter(modules)
        send(answers, None)
        with one_blas_thread():
            while True:
                stage, task, arguments = pickle.loads(_next_order(orders, unloaded))
                if stage != last_stage:
                    forget_loaded()
                last_stage = stage
                arguments = [replace(each, held=held) if isinstance(each, Run) else each for each in arguments]
                send(answers, task(*arguments))
                del task, arguments  # or they would stay in memory until the next order
    finally:
        os._exit(1)


def _next_order(orders: "queue.SimpleQueue[bytes]", unloaded: Iterator[str]) -> bytes:
    """Time without work is spent on importing what later work will need."""
    while True:
        try:
            return orders.get(timeout=_IDLE_SECONDS)
        except queue.Empty:
            if (module := next(unloaded, None)) is None:
                return orders.get()
            importlib.import_module(module)


def _receive(orders: "queue.SimpleQueue[bytes]") -> None:
    """If the run is killed, its lock is free at once, and nothing more may be written in its folder."""
    try:
        with open(0, "rb", closefd=False) as source:
            while True:
                orders.put(pickle.load(source))
    finally:
        os._exit(0)
