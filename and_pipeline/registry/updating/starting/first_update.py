"""A first update that is too large for memory: the stages of a run resolve it, and the result is stored in loads."""

import polars as pl

from and_pipeline.engine.memory import load_size
from and_pipeline.engine.run import PREDICT, Run
from and_pipeline.engine.runner import run_stages
from and_pipeline.methods.default.shards.layout import needs_shards
from and_pipeline.readers.papers.sources import told_of
from and_pipeline.registry.importing.citations import write_citations
from and_pipeline.registry.importing.inputs import Input
from and_pipeline.registry.importing.versions import write_versions
from and_pipeline.registry.storage.caches.term_counts import current_name_counts, keep_counts
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.papers import write_papers
from and_pipeline.registry.storage.stray_stages import FIRST_UPDATE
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
from and_pipeline.resolver.evidence.text.rarity import count_terms
from and_pipeline.stages.plan import plan
from and_pipeline.store.params.schema import Params
from and_pipeline.store.schemas.run import IGNORED_ORCIDS, RECORDS

_ANY_ROW = " UNION ALL ".join(f"SELECT 1 FROM {table}" for table in ("papers", "profiles", "blocks", "erased"))


def is_empty(database: Database) -> bool:
    return not database.execute(_ANY_ROW).fetchone()


def is_large(given: Input, params: Params) -> bool:
    return given.mentions > load_size(params.engine) or needs_shards(given.mentions, params)


def resolve_in_stages(work: Update, given: Input) -> Run:
    corpus, folder = given.corpus, work.registry.folder / FIRST_UPDATE
    run = staged(corpus.papers, corpus.mentions, folder, work.params, work.model_name, work.listener)
    _, *stages, _ = plan(run.params)
    run_stages(run, stages)
    return run


def store_run(work: Update, given: Input, run: Run) -> None:
    """As `take_papers` and then `place`."""
    database, facts = work.database, run.facts("block")
    for papers, authors in paper_loads(run):
        write_papers(database, papers, authors)
    for records, _ in given.loads():
        write_versions(database, records.drop_nulls("stored_id"))
        write_citations(database, records)
    load_mentions(database, run)

    ignored = run.part("block", IGNORED_ORCIDS.name)
    warnings = told_of_ignored(IGNORED_ORCIDS.read(ignored)) if ignored.is_file() else []
    stored = Stored(facts["mentions"], facts["blocks"], pl.Series(dtype=pl.Int64), warnings)
    count = run.facts("ingest")["corpora"][PREDICT]["papers"]
    work.finish_first_taking(given.corpus, count, stored, told_of(given.corpus.sources))

    work.tell_of_new_profiles(load_profiles(database, run))
    count_ids_as_given(database)
    # The next, small update must find the counts.
    keep_counts(database, count_terms(RECORDS.read(run.part("block", f"{PREDICT}.sample"))))
    current_name_counts(database)
    load_near_misses(database, run, known_by="mention_id")
