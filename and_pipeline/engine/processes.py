"""Worker processes beside the run's own. Threads spend so much of a partition in Python that two make only 1.2 cores.

They are only ever a help: until one is ready, and after it has failed in any way, its share is done here.
"""

import json
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import IO, Any

from and_pipeline.engine.memory import processes_in_budget
from and_pipeline.engine.worker_process import send
from and_pipeline.runs.crew import Crew, Member
from and_pipeline.runs.run import Run
from and_pipeline.sharing import Result
from and_pipeline.store.fingerprints import code_fingerprint
from and_pipeline.store.locations import is_url
from and_pipeline.threads import core_count

# A smaller run would be over before they had started.
_MIN_MENTIONS = 25_000
_PIPE_BYTES = 1 << 20
# Ctrl-C is for the run's own process, which lets the tasks at hand end.
_START = """
import json, signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
sys.path[:], *arguments = json.loads(sys.argv[1])
from and_pipeline.engine.worker_process import serve
serve(*arguments)
"""


def processes_for(run: Run) -> int:
    """With the run's own."""
    data, engine = run.params.data, run.params.engine
    # A URL has a lease that only this process can check, and other methods and encoders load too much to have it twice.
    is_plain = data.method == "default" and run.params.embed.encoder == "word2vec" and not engine.scheduler
    if not is_plain or any(map(is_url, [run.out, *data.input, *data.labels])) or getattr(sys, "frozen", False):
        return 1
    return min(engine.workers or core_count(), processes_in_budget(engine))


class ProcessCrew(Crew):
    def __init__(self, others: int, modules: Sequence[str], held_bytes: int) -> None:
        """Each of the `others` imports the first of `modules` before it takes any work, and the rest when idle."""
        super().__init__()
        self._others, self._arguments = others, (code_fingerprint(), list(modules), held_bytes)
        self._members: list[_Process] = []

    def expect(self, mentions: int) -> None:
        if mentions >= _MIN_MENTIONS and not self._members:
            with suppress(OSError):
                self._members += (_Process(self._arguments) for _ in range(self._others))

    def processes(self) -> int:
        return 1 + sum(member.is_ready for member in self._members)

    def dismiss(self) -> None:
        for member in self._members:
            member.kill()

    def close(self) -> None:
        self.dismiss()
        while self._members:
            self._members.pop().close()

    @contextmanager
    def idle_member(self) -> Iterator[Member]:
        member = next((each for each in self._members if each.is_ready and each.busy.acquire(blocking=False)), None)
        try:
            yield member or self.own
        finally:
            if member:
                member.busy.release()


class _Process(Member):
    def __init__(self, arguments: Sequence[object]) -> None:
        super().__init__()
        self.busy, self.is_ready = threading.Lock(), False
        self._process = subprocess.Popen(
            # With -P, no file of the working folder is taken for a module.
            [sys.executable, "-P", "-c", _START, json.dumps([list(map(str, sys.path)), *arguments])],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"POLARS_MAX_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
        )
        assert self._process.stdin and self._process.stdout
        self._orders, self._answers = self._process.stdin, self._process.stdout
        for pipe in (self._orders, self._answers):
            _widen(pipe)
        self._starting = threading.Thread(target=self._await_answer, daemon=True)
        self._starting.start()

    def perform(self, stage: str, task: Callable[..., Result], *arguments: object) -> Result:
        """What failed there is done again here, where a real fault is raised as it would be without any worker."""
        import cloudpickle

        try:
            order = cloudpickle.dumps((stage, task, arguments))
        except pickle.PicklingError:
            return task(*arguments)
        with suppress(OSError):
            send(self._orders, order)
        del order
        answer = self._await_answer()
        return answer[0] if answer else task(*arguments)

    def kill(self) -> None:
        self.is_ready = False
        self._process.kill()

    def close(self) -> None:
        self._process.wait()
        self._starting.join()
        for pipe in (self._orders, self._answers):
            with suppress(OSError):
                pipe.close()

    def _await_answer(self) -> tuple[Any] | None:
        try:
            answer = pickle.load(self._answers)
        except Exception:  # a pickle that is cut short, or whatever Python printed as it started, may raise anything
            self.kill()
            return None
        self.is_ready = True
        return (answer,)


def _widen(pipe: IO[bytes]) -> None:
    """Each time it runs full or dry, a thread waits for its turn at the interpreter."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
