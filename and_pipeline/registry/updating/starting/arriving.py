"""The input of a large first update: papers that stay on disk, and their records a load at a time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from and_pipeline.engine.inputs import check_sources, input_locations
from and_pipeline.engine.memory import load_size
from and_pipeline.engine.run import Listener, Run
from and_pipeline.engine.runner import staffed
from and_pipeline.readers.corpus import Corpus, merge_records
from and_pipeline.readers.log import NoPapersError
from and_pipeline.readers.papers.revisions import IS_CURRENT
from and_pipeline.readers.papers.sources import DELETED
from and_pipeline.readers.whoiswho.layout import task_folder
from and_pipeline.registry.importing.intake import Arrival, Intake, for_scratch_run
from and_pipeline.registry.importing.versions import VERSION, digests
from and_pipeline.stages.ingesting.corpus import CorpusInParts, read_in_parts
from and_pipeline.stages.ingesting.pieces import cut
from and_pipeline.stages.plan import INGEST
from and_pipeline.store.locations import as_path
from and_pipeline.store.params.schema import Params


@dataclass(frozen=True)
class LargeArrival:
    corpus: Corpus | CorpusInParts
    intake: Intake
    """Only its deletions, rejects and warnings."""
    records: Callable[[], Iterator[pl.DataFrame]]
    """VERSION, `citations`, and the `stored_id` of the paper that each went into, if any."""

    @classmethod
    def of(cls, arrival: Arrival, params: Params) -> "LargeArrival":
        """For what one task has read."""
        intake, read = arrival.intake, arrival.unmerged
        assert read is not None and read.keys is not None
        corpus = merge_records(read, read.keys, read.keys.filter(IS_CURRENT), params.ingest)
        records = intake.records.select(*VERSION, "citations", stored_id=corpus.sources["paper_id"])
        rest = Intake(deletions=intake.deletions, rejects=intake.rejects, warnings=corpus.warnings)
        return cls(corpus, rest, lambda: records.iter_slices(load_size(params.engine)))


def read_large_input(params: Params, scratch: Path, listener: Listener) -> LargeArrival | None:
    """None unless a run would read it in parts, and find papers. `scratch` must outlast the arrival."""
    run = Run(for_scratch_run(params, {"data.model": "builtin"}), scratch, listener=listener)
    check_sources(run)
    locations = input_locations(run)
    if any(task_folder(as_path(location), "snd") for location in locations):
        return None
    if (pieces := cut(locations, params.ingest, scratch, load_size(params.engine))) is None:
        return None
    try:
        with listener.step(INGEST.name), staffed(run, [INGEST]) as run:
            corpus = read_in_parts(run, locations, pieces)
    except NoPapersError:
        return None
    rest = Intake(deletions=_final_deletions(corpus), rejects=corpus.rejects, warnings=corpus.warnings)
    return LargeArrival(corpus, rest, lambda: _records(corpus))


def _records(corpus: CorpusInParts) -> Iterator[pl.DataFrame]:
    for papers, authors, keys, sources in corpus.as_read():
        keys = keys.with_columns(digests(papers, authors, "record"), stored_id=sources["paper_id"])
        yield keys.select(*VERSION, "citations", "stored_id")


def _final_deletions(corpus: CorpusInParts) -> pl.DataFrame:
    """Those that no later record of the input takes back."""
    deletions = corpus.deletions
    for *_, keys, sources in corpus.as_read() if len(deletions) else ():
        standing = keys.filter(sources["merged_because"].ne_missing(DELETED))
        deletions = deletions.join(standing, on=["source", "own_id"], how="anti", maintain_order="left")
    return deletions
