"""Read an update's input, of any size. Its records are merged only once the registry can say which came before."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import polars as pl

from and_pipeline.engine.inputs import check_sources, input_locations
from and_pipeline.engine.run import Listener, Run
from and_pipeline.engine.runner import run_stages, staffed
from and_pipeline.errors import InputError
from and_pipeline.readers.markers import DSPACE
from and_pipeline.readers.origins import Origin
from and_pipeline.readers.reading import Notes
from and_pipeline.readers.whoiswho.layout import task_folder
from and_pipeline.registry.importing.batch import Batch, ingested_task, records_as_read, signers_of, with_fates
from and_pipeline.registry.importing.versions import seen_before, with_stored_ids
from and_pipeline.registry.storage.database import Database
from and_pipeline.stages.ingesting.corpus import Corpus, corpus_of
from and_pipeline.stages.ingesting.reading import StoredRecords, read_records
from and_pipeline.stages.plan import INGEST
from and_pipeline.store.locations import as_path
from and_pipeline.store.params.loading import changed
from and_pipeline.store.params.schema import Params
from and_pipeline.store.schemas.ingest import FINAL_SOURCES


@dataclass(frozen=True)
class Input:
    """An empty registry can take its `corpus` and `loads`, which need not fit in memory. Any can take its `batch`."""

    notes: Notes
    read: StoredRecords | Batch
    """A WhoIsWho task comes as a finished batch, and has no corpus."""
    author_ids: bool
    """Whether the signers are wanted."""

    @property
    def origins(self) -> list[Origin]:
        return self.notes.origins

    @cached_property
    def corpus(self) -> Corpus:
        """The papers of all its records."""
        return self._merged(None)

    @cached_property
    def mentions(self) -> int:
        """Those of its corpus."""
        return 0 if isinstance(self.read, Batch) else int(self.corpus.mentions.select(pl.len()).collect().item())

    def loads(self) -> Iterator[tuple[pl.DataFrame, pl.DataFrame]]:
        """Records with their signers. `stored_id` is the paper of the corpus that each went into, if any."""
        for number, (records, signers) in enumerate(self._loads()):
            stored_id = self.corpus.parts.get(FINAL_SOURCES, number)["paper_id"]
            yield records.with_columns(paper_id=stored_id, stored_id=stored_id), signers

    def records(self) -> pl.DataFrame:
        return pl.concat(records for records, _ in self._loads())

    def batch(self, database: Database, *, even_if_seen: bool) -> Batch:
        """Records that came before are set aside first, lest they be merged into their successors."""
        records, signers = map(pl.concat, zip(*self._loads(), strict=True))
        records = with_stored_ids(database, records)
        if isinstance(self.read, Batch):
            return replace(self.read, records=records)
        seen_as = records["seen_as"] if even_if_seen else seen_before(database, records)
        corpus = self._merged(seen_as.is_not_null().arg_true()) if seen_as.count() else self.corpus
        records = with_fates(records, seen_as, corpus.parts.whole(FINAL_SOURCES).collect())
        papers, authors, sources = (rows.collect() for rows in (corpus.papers, corpus.mentions, corpus.sources))
        return Batch(
            papers, authors, records, signers, None, corpus.deletions, corpus.rejects, sources, corpus.warnings
        )

    def lacks_author_ids(self) -> bool:
        """DSpace's reader has itself warned why its authors have none."""
        has_others = False
        for records, signers in self._loads():
            if len(signers):
                return False
            has_others |= (records["source"] != DSPACE.name).any()
        return has_others

    def _loads(self) -> Iterator[tuple[pl.DataFrame, pl.DataFrame]]:
        if isinstance(self.read, Batch):
            yield self.read.records, self.read.signers
            return
        for load in map(self.read.load, range(len(self.read.loads))):
            yield records_as_read(load), signers_of(load.mentions if self.author_ids else load.mentions.clear())

    def _merged(self, set_aside: pl.Series | None) -> Corpus:
        assert isinstance(self.read, StoredRecords)
        with staffed(self.read.tasks.parts.run, [INGEST]) as run:
            return corpus_of(run, self.read, self.notes, set_aside)


def for_scratch_run(params: Params, changes: dict[str, object]) -> Params:
    """Params for SND stages in a temporary folder, which the workers of a Dask cluster could not see."""
    return changed(params, {"data.task": "snd", "data.labels": [], "engine.scheduler": ""} | changes)


def read_input(params: Params, scratch: Path, listener: Listener, *, author_ids: bool = False) -> Input:
    """Needs no registry, so that none is held meanwhile. `scratch` must outlast the input."""
    run = Run(for_scratch_run(params, {"data.model": "builtin"}), scratch, listener=listener)
    check_sources(run)
    locations = input_locations(run)
    if any(task_folder(as_path(location), "snd") for location in locations):
        told = [warning for warning in run_stages(run, [INGEST])[INGEST.name].warnings if str(run.out) not in warning]
        given = Input(Notes(), replace(ingested_task(run.out), warnings=told), author_ids)
    else:
        with listener.step(INGEST.name), staffed(run, [INGEST]) as run:
            records, notes = read_records(run, locations, params.ingest, scratch)
            if not (notes.count or notes.deletions) and (notes.has_other_files or notes.rejects):
                raise notes.no_papers(locations)
        given = Input(notes, records, author_ids)
    if author_ids and given.lacks_author_ids():
        raise InputError("no author has an id to start from; add a column author_id", ", ".join(params.data.input))
    return given
