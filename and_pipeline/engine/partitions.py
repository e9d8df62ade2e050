"""Work through a stage's partitions. Each result is a file, so an interrupted stage resumes where it stopped."""

import itertools
import threading
from collections.abc import Callable, Sequence
from functools import partial

from and_pipeline.engine.memory import MemoryGate, partition_gigabytes
from and_pipeline.engine.run import Run
from and_pipeline.store.locations import file_sizes
from and_pipeline.threads import map_in_threads, one_blas_thread

# Given a run and a partition's name, it reads what it needs and writes `run.part(stage, partition)` last.
# It may run on another machine, and more than once.
PartitionWork = Callable[[Run, str], None]

_gate = MemoryGate()


def for_each_partition(
    run: Run, stage: str, partitions: Sequence[str], work: PartitionWork, *, gigabytes: float | None = None
) -> None:
    """`gigabytes` is what the work on one takes, where they are not the partitions of the block stage."""
    present = file_sizes(run.out / stage)
    pending = [partition for partition in partitions if f"{partition}.parquet" not in present]
    sizes = run.partition_sizes() if gigabytes is None else {}
    needs = {partition: gigabytes or partition_gigabytes(sizes.get(partition, 0)) for partition in pending}
    largest_first = sorted(pending, key=lambda partition: -needs[partition])
    done = itertools.count(len(partitions) - len(pending) + 1)

    def tell() -> None:
        run.listener.advanced(next(done), len(partitions))

    if run.spread:
        run.spread([partial(_on_worker, work, run, partition, needs[partition]) for partition in largest_first], tell)
    else:
        run.pool.expect(sum(sizes.get(partition, 0) for partition in pending))
        _on_this_machine(run, stage, work, {partition: needs[partition] for partition in largest_first}, tell)


def _on_worker(work: PartitionWork, run: Run, partition: str, gigabytes: float) -> None:
    with _gate.room_for(gigabytes, run.params.engine), one_blas_thread():
        work(run, partition)


def _on_this_machine(
    run: Run, stage: str, work: PartitionWork, needs: dict[str, float], tell: Callable[[], None]
) -> None:
    """In the order of `needs`, except that a process first takes the partitions that it has had before."""
    waiting, choosing, failed = dict(needs), threading.Lock(), threading.Event()

    def perform_one(_: object) -> None:
        with run.pool.idle_member() as member:
            with choosing:
                partition = next(filter(member.had.__contains__, waiting), next(iter(waiting)))
                gigabytes = waiting.pop(partition)
                member.had.add(partition)
            with _gate.room_for(gigabytes, run.params.engine):
                # The pool cannot call back a thread that already waits at the gate.
                if failed.is_set():
                    return
                try:
                    member.perform(stage, work, run, partition)
                except BaseException:
                    failed.set()
                    raise
        tell()

    map_in_threads(perform_one, needs, run.params.engine.workers)
