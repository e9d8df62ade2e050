"""Read an update's input. Records that came before are set aside first, lest they be merged into their successors."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import polars as pl

from and_pipeline.engine.inputs import check_sources, input_locations
from and_pipeline.engine.run import Listener, Run
from and_pipeline.engine.runner import run_stages
from and_pipeline.readers.corpus import Unmerged, merge_records, read_unmerged
from and_pipeline.readers.origins import Origin
from and_pipeline.readers.papers.chunks import read_records
from and_pipeline.readers.papers.revisions import DELETIONS, IS_CURRENT
from and_pipeline.readers.papers.sources import id_source, source_rows
from and_pipeline.readers.whoiswho.layout import task_folder
from and_pipeline.registry.importing.versions import VERSION, digests, seen_before, with_stored_ids
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.papers import AUTHOR_FIELDS
from and_pipeline.stages.plan import INGEST
from and_pipeline.store.locations import as_path
from and_pipeline.store.params.ingest import IngestParams
from and_pipeline.store.params.loading import changed
from and_pipeline.store.params.schema import Params
from and_pipeline.store.schemas.run import MENTIONS, PAPERS, REJECTS, SOURCES, TARGETS

# `paper_id` is that of the input's paper that the record went into, and `seen_as` that of the registry's.
RECORDS = pl.Schema(
    {"record": pl.UInt32(), **dict.fromkeys(("paper_id", "seen_as", *VERSION), pl.String())}
    | {"is_cut": pl.Boolean(), "citations": pl.Int64()}
)
_SIGNERS = pl.Schema({"record": pl.UInt32(), **{name: MENTIONS.columns[name] for name in AUTHOR_FIELDS}})


@dataclass(frozen=True)
class Intake:
    papers: pl.DataFrame = field(default_factory=PAPERS.empty)
    authors: pl.DataFrame = field(default_factory=MENTIONS.empty)
    records: pl.DataFrame = field(default_factory=RECORDS.to_frame)
    signers: pl.DataFrame = field(default_factory=_SIGNERS.to_frame)
    """The authors of each `record` in which some have an id."""
    listed: pl.DataFrame | None = None
    """`paper_id` and `listed_as` of the mentions that a WhoIsWho task lists; None where every mention is wanted."""
    deletions: pl.DataFrame = field(default_factory=DELETIONS.to_frame)
    rejects: pl.DataFrame = field(default_factory=REJECTS.empty)
    sources: pl.DataFrame = field(default_factory=SOURCES.empty)
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Arrival:
    """What can be read before the registry is held. With `unmerged`, the intake has no papers yet."""

    intake: Intake
    unmerged: Unmerged | None = None

    @classmethod
    def of(cls, read: Unmerged, *, author_ids: bool = False) -> "Arrival":
        intake = Intake(deletions=_final_deletions(read), rejects=read.rejects, warnings=read.warnings)
        return cls(intake if read.keys is None else _with_records(intake, read, read.keys, author_ids), read)

    @property
    def mentions(self) -> int:
        """On the current records that are yet to be merged."""
        keys = self.unmerged.keys if self.unmerged else None
        return 0 if keys is None else int(keys.select(pl.col("persons").filter(IS_CURRENT).sum()).item())

    @property
    def origins(self) -> list[Origin]:
        return list(self.unmerged.reading.origins) if self.unmerged else []

    def taken_in(self, database: Database, params: IngestParams, *, even_if_seen: bool) -> Intake:
        intake, read = replace(self.intake, records=with_stored_ids(database, self.intake.records)), self.unmerged
        if read is None or read.keys is None:
            return intake
        seen = pl.lit(None, pl.String) if even_if_seen else pl.lit(seen_before(database, intake.records))
        keys = read.keys.with_columns(seen_as=seen)
        keys = keys.with_columns(pl.when(~pl.col("is_deleted")).then(pl.col("seen_as").gather("current")))
        if len(wanted := keys.filter(IS_CURRENT, pl.col("seen_as").is_null())):
            corpus = merge_records(read, keys, wanted, params)
            papers, authors = corpus.papers.collect(), corpus.mentions.collect()
            intake = replace(intake, papers=papers, authors=authors, sources=corpus.sources, warnings=corpus.warnings)
        else:
            unmerged = keys.with_columns(lead="record", paper_id=pl.lit(None, pl.String))
            intake = replace(intake, sources=source_rows(unmerged, keep_ids=False))
        return replace(intake, records=intake.records.with_columns(intake.sources["paper_id"], keys["seen_as"]))


def for_scratch_run(params: Params, changes: dict[str, object]) -> Params:
    """Params for SND stages in a temporary folder, which the workers of a Dask cluster could not see."""
    return changed(params, {"data.task": "snd", "data.labels": [], "engine.scheduler": ""} | changes)


def read_input(params: Params, scratch: Path, listener: Listener, *, author_ids: bool = False) -> Arrival:
    """`scratch` must outlast the arrival. Without `author_ids` it may lack the signers."""
    run = Run(for_scratch_run(params, {"data.model": "builtin"}), scratch, listener=listener)
    check_sources(run)
    locations = input_locations(run)
    if any(task_folder(as_path(location), "snd") for location in locations):
        outcome = run_stages(run, [INGEST])[INGEST.name]
        told = [warning for warning in outcome.warnings if str(run.out) not in warning]
        return Arrival(replace(ingested_task(run.out), warnings=told))
    with listener.step(INGEST.name):
        read = read_unmerged(locations, params.ingest, scratch)
        if read.keys is None and read.deletions.is_empty() and (read.reading.has_other_files or len(read.rejects)):
            raise read.no_papers(locations)
        return Arrival.of(read, author_ids=author_ids)


def ingested_task(out: Path) -> Intake:
    """From the tables of a run's ingest stage."""
    read = out / INGEST.name
    listed = TARGETS.read(read / "targets.parquet").drop_nulls("paper_id").select("paper_id", listed_as="name_key")
    papers, authors = (
        table.read(read / f"{table.name}.parquet").join(listed, on="paper_id", how="semi", maintain_order="left")
        for table in (PAPERS, MENTIONS)
    )
    sources = sources_of_run(out).collect()
    records = records_of_papers(papers, authors, sources.lazy())
    signers = _with_ids(authors.join(records.select("paper_id", "record"), on="paper_id", maintain_order="left"))
    rejects = REJECTS.read(read / "rejects.parquet")
    return Intake(papers, authors, records, signers, listed, rejects=rejects, sources=sources)


def sources_of_run(out: Path) -> pl.LazyFrame:
    """Runs of 0.1.0 have no such table."""
    file = out / INGEST.name / "sources.parquet"
    return SOURCES.scan(file) if file.is_file() else SOURCES.empty().lazy()


def records_of_papers(papers: pl.DataFrame, authors: pl.DataFrame, sources: pl.LazyFrame) -> pl.DataFrame:
    """Where each paper stands for its records."""
    leads = sources.filter(pl.col("merged_because").is_null(), pl.col("paper_id").is_in(papers["paper_id"].implode()))
    own_ids = leads.select("paper_id", own_id="source_id").collect(engine="streaming")
    formats = {name: id_source(name) for name in papers["source_format"].unique()}
    records = papers.with_row_index("record").join(own_ids, on="paper_id", how="left", maintain_order="left")
    records = records.with_columns(
        digests(papers, authors, "paper_id"),
        source=pl.col("source_format").replace(formats),
        seen_as=None,
        revision=None,
        is_cut=False,
    )
    return _conformed(records)


def _with_records(intake: Intake, read: Unmerged, keys: pl.DataFrame, author_ids: bool) -> Intake:
    found, signers = [], []
    for papers, authors in read_records(read.reading.writer.chunks, keys.select("record")):
        found.append(digests(papers, authors, "record"))
        signers.append(_with_ids(authors) if author_ids else intake.signers)
    records = keys.with_columns(pl.concat(found), paper_id=None, seen_as=None, is_cut="authors_cut_short")
    return replace(intake, records=_conformed(records), signers=pl.concat(signers))


def _conformed(records: pl.DataFrame) -> pl.DataFrame:
    return records.select(RECORDS.names()).cast(RECORDS)


def _with_ids(authors: pl.DataFrame) -> pl.DataFrame:
    return authors.filter(pl.col("source_author_id").is_not_null().any().over("record")).select(_SIGNERS.names())


def _final_deletions(read: Unmerged) -> pl.DataFrame:
    """Those that no later record of the input takes back."""
    if read.keys is None:
        return read.deletions
    return read.deletions.join(read.keys.filter(~pl.col("is_deleted")), on=["source", "own_id"], how="anti")
