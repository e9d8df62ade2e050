"""A first update that is too large for memory: the stages of a run resolve it, and the result is stored in loads."""

import shutil
from dataclasses import replace
from pathlib import Path

import polars as pl

from and_pipeline.engine.memory import load_size
from and_pipeline.engine.runner import run_stages
from and_pipeline.evidence.rarity import count_terms
from and_pipeline.methods.default.whole_run import needs_districts
from and_pipeline.params.schema import Params
from and_pipeline.registry.receiving.intake import Arrival, Intake
from and_pipeline.registry.receiving.known_papers import reconcile
from and_pipeline.registry.receiving.versions import VERSION, write_versions
from and_pipeline.registry.storage.caches.term_counts import current_name_counts, keep_counts
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.papers import write_papers
from and_pipeline.registry.updating.records import told_of_ignored
from and_pipeline.registry.updating.starting.loading import (
    count_ids_as_given,
    load_mentions,
    load_near_misses,
    load_profiles,
)
from and_pipeline.registry.updating.starting.staging import paper_loads, staged
from and_pipeline.registry.updating.steps import Update
from and_pipeline.registry.updating.storing import Stored
from and_pipeline.runs.run import PREDICT, Run
from and_pipeline.stages.plan import plan
from and_pipeline.store.tables import IGNORED_ORCIDS, RECORDS

_FOLDER = ".first-update"
_ANY_ROW = " UNION ALL ".join(f"SELECT 1 FROM {table}" for table in ("papers", "profiles", "blocks", "erased"))


def is_first_and_large(database: Database, arrival: Arrival, params: Params) -> bool:
    """Without the collective step, a run would name some profiles otherwise."""
    is_large = arrival.mentions > load_size(params.engine) or needs_districts(arrival.mentions, params)
    return is_large and params.cluster.collective and not database.execute(_ANY_ROW).fetchone()


def resolve_in_stages(work: Update, arrival: Arrival) -> tuple[Intake, Run]:
    """The intake has no papers; they are the run's."""
    intake, corpus = arrival.merged(work.params.ingest)
    run = staged(
        corpus.papers, corpus.mentions, work.registry.folder / _FOLDER, work.params, work.model_name, work.listener
    )
    _, *stages, _ = plan(run.params)
    run_stages(run, stages)
    return intake, run


def store_run(work: Update, intake: Intake, run: Run) -> pl.DataFrame:
    """As `take_papers` and then `place`."""
    database, facts = work.database, run.facts("block")
    for papers, authors in paper_loads(run):
        write_papers(database, papers, authors)
    records = intake.records.with_columns(stored_id="paper_id")
    for some in records.select("stored_id", *VERSION).drop_nulls("stored_id").iter_slices(load_size(run.params.engine)):
        write_versions(database, some)
    load_mentions(database, run)

    nothing = reconcile(database, Intake(), work.model.collective.name_words, by_content=False)
    sent = replace(nothing, records=records, new=records["stored_id"].drop_nulls().unique())
    ignored = run.part("block", IGNORED_ORCIDS.name)
    warnings = told_of_ignored(IGNORED_ORCIDS.read(ignored)) if ignored.is_file() else []
    sources = work.finish_taking(intake, sent, Stored(facts["mentions"], facts["blocks"], sent.new.clear(), warnings))

    work.tell_of_new_profiles(load_profiles(database, run))
    count_ids_as_given(database)
    # The next, small update must find the counts.
    keep_counts(database, count_terms(RECORDS.read(run.part("block", f"{PREDICT}.sample"))))
    current_name_counts(database)
    load_near_misses(database, run, known_by="mention_id")
    return sources


def forget_stages(registry: Path) -> None:
    """They hold the papers, so they must be gone before a registry has any that could be erased."""
    if (registry / _FOLDER).exists():
        shutil.rmtree(registry / _FOLDER)
