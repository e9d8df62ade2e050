"""Work through a stage's partitions. Each result is a file, so an interrupted stage resumes where it stopped."""

import itertools
from collections.abc import Callable, Sequence

from and_pipeline.stages.run import Run
from and_pipeline.threads import map_in_threads

# Given a run and a partition's name, it reads what it needs and writes `run.part(stage, partition)` last.
PartitionWork = Callable[[Run, str], None]


def for_each_partition(run: Run, stage: str, partitions: Sequence[str], work: PartitionWork) -> None:
    pending = [partition for partition in partitions if not run.part(stage, partition).is_file()]
    done = itertools.count(len(partitions) - len(pending) + 1)

    def work_and_tell(partition: str) -> None:
        work(run, partition)
        run.listener.advanced(next(done), len(partitions))

    map_in_threads(work_and_tell, pending, run.params.engine.workers)
