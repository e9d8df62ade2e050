"""block: the mentions to resolve, as self-contained records in partitions of whole blocks.

Blocks are decided on names and identifiers. The other fields join them a slice of the corpus at a time.
"""

import polars as pl

from and_pipeline.engine.memory import load_size
from and_pipeline.engine.run import PREDICT, Run
from and_pipeline.methods.catalog import driver_for
from and_pipeline.resolver.blocking import streaming
from and_pipeline.resolver.blocking.in_parts.planning import plan_in_parts
from and_pipeline.resolver.blocking.labels import usable_labels
from and_pipeline.resolver.blocking.outcome import facts_to_predict, list_ignored_orcids, name_warnings, partition_sizes
from and_pipeline.resolver.blocking.partition_files import (
    read_authors,
    sample_name,
    slice_records,
    write_folded,
    write_partitions,
    write_records,
)
from and_pipeline.resolver.blocking.partitions import corpus_sample, partition_of_blocks
from and_pipeline.resolver.blocking.records import RECORD_ORDER, FoldedRecords, fold_records
from and_pipeline.resolver.blocking.slices import Slice, cut_slices
from and_pipeline.resolver.blocking.targets import block_targets, parse_authors
from and_pipeline.store.schemas.records import RECORDS
from and_pipeline.store.schemas.run import PAPERS, TARGETS
from and_pipeline.store.schemas.shuffle import NAME_KEYS
from and_pipeline.store.stage_folder import Outcome
from and_pipeline.threads import core_count, map_in_threads
from and_pipeline.training.cases import as_whole_cases, make_cases


def execute(run: Run) -> Outcome:
    outcome = Outcome({"partitions": [], "sizes": {}, "blocks": 0, "mentions": 0, "largest_block": 0})
    corpora = run.facts("ingest")["corpora"]
    run.pool.expect(sum(counts["mentions"] for counts in corpora.values()))
    for corpus in corpora:
        part = _block_to_predict(run) if corpus == PREDICT else _block_labels(run, corpus)
        sizes = outcome.facts["sizes"] | part.facts["sizes"]
        outcome.facts |= part.facts | {"partitions": list(sizes), "sizes": sizes}
        outcome.warnings += part.warnings
    return outcome


def _block_to_predict(run: Run) -> Outcome:
    ingested = run.facts("ingest")
    # A WhoIsWho task lists its mentions by name, and only those.
    in_parts = not ingested["task_folder"] and ingested["corpora"][PREDICT]["mentions"] > load_size(run.params.engine)
    outcome = streaming.planned_outcome(run) or (plan_in_parts(run) if in_parts else _write_or_plan(run))
    streaming.carry_out_plan(run)
    return outcome


def _write_or_plan(run: Run) -> Outcome:
    """Write the partitions if they fit in memory together, and else plan a shuffle that will."""
    wanted, name_keys, warnings = _blocked(run, PREDICT)
    blocks = partition_of_blocks(wanted["block"], run.params.block.partition_mentions)
    outcome = Outcome(facts_to_predict(blocks), warnings)
    if len(wanted) <= load_size(run.params.engine):
        write_folded(run, PREDICT, _all_records(run, PREDICT, wanted, name_keys), blocks)
    else:
        slices = _slices(run, PREDICT, wanted, name_keys)
        streaming.write_slices(run, wanted, name_keys, blocks, slices, outcome.facts["sizes"])
        streaming.write_plan(run, [piece for piece, _ in slices], outcome)
    return outcome


def _block_labels(run: Run, corpus: str) -> Outcome:
    """Training bounds how many labels it takes, so they always fit in memory."""
    params = run.params.block
    wanted, name_keys, _ = _blocked(run, corpus)
    folded = _all_records(run, corpus, usable_labels(wanted, params.max_train_mentions), name_keys)
    records = folded.unfold(folded.own.sort(RECORD_ORDER))
    write_records(run, sample_name(corpus), corpus_sample(records).sort(RECORD_ORDER))
    if len(records):
        varied = (
            params.train_cases and driver_for(run.params).varies_labels and corpus not in run.facts("ingest")["checked"]
        )
        records = make_cases(records) if varied else as_whole_cases(records)
    blocks = partition_of_blocks(records["block"], params.partition_mentions)
    write_partitions(run, corpus, records, blocks)
    return Outcome({"sizes": partition_sizes(corpus, blocks)})


def _blocked(run: Run, corpus: str) -> tuple[pl.DataFrame, pl.DataFrame, list[str]]:
    """The targets with their blocks, every author's paper and name keys in stored order, and warnings."""
    folder = run.corpus_folder(corpus)
    # A label must not be contradicted by an ORCID, nor be learned from one.
    use_orcid = run.params.evidence.orcid and corpus == PREDICT
    authors, ignored = parse_authors(read_authors(run, corpus), use_orcid, run.pool)
    authors = authors.drop("org")
    blocked = block_targets(TARGETS.read(folder / "targets.parquet"), authors, run.params.block.max_linked, run.pool)
    warnings = name_warnings(blocked.not_found, blocked.cut_links) + list_ignored_orcids(run, ignored.lazy())
    return blocked.wanted, authors.select("paper_id", *NAME_KEYS.columns), warnings


def _slices(run: Run, corpus: str, wanted: pl.DataFrame, name_keys: pl.DataFrame) -> list[tuple[Slice, pl.Series]]:
    paper_ids = PAPERS.read(run.corpus_folder(corpus) / "papers.parquet", ["paper_id"]).to_series()
    return list(cut_slices(paper_ids, name_keys["paper_id"], wanted["paper_id"], load_size(run.params.engine)))


def _all_records(run: Run, corpus: str, wanted: pl.DataFrame, name_keys: pl.DataFrame) -> FoldedRecords:
    def folded(cut: tuple[Slice, pl.Series]) -> FoldedRecords:
        piece, rows = cut
        return slice_records(run, corpus, piece, wanted[rows], name_keys.slice(*piece.mentions))

    # A slice takes a quarter of the budget.
    at_once = min(run.params.engine.workers or core_count(), 2)
    parts = map_in_threads(folded, _slices(run, corpus, wanted, name_keys), at_once)
    nothing = pl.DataFrame(schema=RECORDS)
    return FoldedRecords.concat(parts or [fold_records(nothing, nothing, nothing)])
