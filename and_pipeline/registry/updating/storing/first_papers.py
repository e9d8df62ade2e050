"""A registry without papers has nothing to set its first against. It takes them as a run blocks them, in loads."""

import polars as pl

from and_pipeline.engine.parts import parts_here
from and_pipeline.engine.run import Run
from and_pipeline.engine.sorting import sort_parts
from and_pipeline.registry.storage.blocks import refresh_blocks
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.mentions import add_mentions
from and_pipeline.registry.storage.papers import write_papers
from and_pipeline.registry.updating.scratch_run import OWN_RECORDS, own_records, paper_loads
from and_pipeline.registry.updating.storing.later_papers import Stored
from and_pipeline.registry.updating.storing.records import told_of_ignored
from and_pipeline.resolver.blocking.partition_files import loads_to_predict
from and_pipeline.store.schemas.run import IGNORED_ORCIDS


def has_had_papers(database: Database) -> bool:
    return bool(database.execute("SELECT 1 FROM papers UNION ALL SELECT 1 FROM erased").fetchone())


def store_first_papers(database: Database, run: Run) -> Stored:
    """From `block_papers`. The mentions are numbered by block and id, as in any update, and have no profile yet."""
    for papers, authors in paper_loads(run):
        write_papers(database, papers, authors)
    loads, order = loads_to_predict(run), {"block": False, "mention_id": False}
    with parts_here(len(loads), 1) as parts:
        in_order = sort_parts(parts, "records", OWN_RECORDS, lambda number: own_records(run, loads[number]), order)
        for rows in map(in_order, range(len(loads))):
            add_mentions(database, rows.with_columns(listed_as=pl.lit(None, pl.String)))
            refresh_blocks(database, rows["block"].unique())
    facts, ignored = run.facts("block"), run.part("block", IGNORED_ORCIDS.name)
    warnings = told_of_ignored(IGNORED_ORCIDS.read(ignored)) if ignored.is_file() else []
    return Stored(facts["mentions"], facts["blocks"], pl.Series(dtype=pl.Int64), warnings)
