"""What a worker process does: it takes tasks from its standard input, and ends when that does, or a task fails."""

import importlib
import os
import pickle
import queue
import threading
from dataclasses import replace
from typing import IO

from and_pipeline.engine.loading import forget_loaded
from and_pipeline.engine.tuning import tune_process
from and_pipeline.runs.held import Held
from and_pipeline.store.fingerprints import code_fingerprint
from and_pipeline.threads import one_blas_thread

DONE = b"done"


def send(orders: IO[bytes], order: object) -> None:
    import cloudpickle

    pickle.dump(cloudpickle.dumps(order), orders)
    orders.flush()


def serve(code: str, modules: list[str], held_bytes: int) -> None:
    """Says DONE once it is ready, and after each task. A task's first argument is its run."""
    answers = os.dup(1)
    os.dup2(2, 1)  # so that nothing that is printed is taken for an answer
    orders: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_receive, args=[orders], daemon=True).start()
    try:
        tune_process()
        for module in modules:
            importlib.import_module(module)
        # The package may have been upgraded since the run began.
        if code != code_fingerprint():
            return
        held, last_stage = Held(held_bytes), None
        with one_blas_thread():
            while True:
                os.write(answers, DONE)
                stage, task, (run, *arguments) = pickle.loads(orders.get())
                if stage != last_stage:
                    forget_loaded()
                last_stage = stage
                task(replace(run, held=held), *arguments)
    finally:
        os._exit(1)


def _receive(orders: "queue.SimpleQueue[bytes]") -> None:
    """If the run is killed, its lock is free at once, and nothing more may be written in its folder."""
    try:
        with open(0, "rb", closefd=False) as source:
            while True:
                orders.put(pickle.load(source))
    finally:
        os._exit(0)
