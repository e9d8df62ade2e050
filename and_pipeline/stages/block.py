"""block: the mentions to resolve, as self-contained records in partitions of whole blocks."""

import polars as pl

from and_pipeline.blocking.labels import usable_labels
from and_pipeline.blocking.partitions import corpus_sample, partition_of_blocks
from and_pipeline.blocking.records import build_records
from and_pipeline.blocking.targets import block_targets, parse_authors
from and_pipeline.stages.run import PREDICT, Run
from and_pipeline.store.csv_files import write_csv
from and_pipeline.store.stage_folder import Outcome
from and_pipeline.store.tables import IGNORED_ORCIDS, MENTIONS, PAPERS, RECORDS, TARGETS
from and_pipeline.threads import map_in_threads
from and_pipeline.training.cases import as_whole_cases, make_cases


def execute(run: Run) -> Outcome:
    outcome = Outcome({"partitions": [], "blocks": 0, "mentions": 0, "largest_block": 0})
    for corpus in run.facts("ingest")["corpora"]:
        _block_corpus(run, corpus, outcome)
    return outcome


def _block_corpus(run: Run, corpus: str, outcome: Outcome) -> None:
    folder, params = run.corpus_folder(corpus), run.params.block
    # A label must not be contradicted by an ORCID, nor be learned from one.
    use_orcid = run.params.evidence.orcid and corpus == PREDICT
    authors, ignored = parse_authors(MENTIONS.read(folder / "mentions.parquet"), use_orcid)
    blocked = block_targets(TARGETS.read(folder / "targets.parquet"), authors, params.max_linked)
    wanted = blocked.wanted if corpus == PREDICT else usable_labels(blocked.wanted, params.max_train_mentions)
    papers = PAPERS.read(folder / "papers.parquet")

    def records_of(rows: pl.DataFrame) -> pl.DataFrame:
        on_these = rows.select("paper_id").unique()
        return build_records(rows, *(table.join(on_these, on="paper_id", how="semi") for table in (authors, papers)))

    def write(name: str, rows: pl.DataFrame) -> None:
        records = rows if "case" in rows.columns else records_of(rows).with_columns(case=None, fold_key=None)
        RECORDS.write(run.part("block", name), records)

    write(f"{corpus}.sample", corpus_sample(wanted))
    if corpus != PREDICT and len(wanted):
        wanted = make_cases(records_of(wanted)) if params.train_cases else as_whole_cases(records_of(wanted))
    dealt = wanted.join(
        partition_of_blocks(wanted["block"], params.partition_mentions), on="block", maintain_order="left"
    )
    parts = {f"{corpus}-{n:05}": rows for (n,), rows in sorted(dealt.partition_by("partition", as_dict=True).items())}
    map_in_threads(lambda name: write(name, parts[name]), parts, run.params.engine.workers)
    outcome.facts["partitions"] += parts

    if corpus == PREDICT:
        sizes = wanted["block"].value_counts()["count"]
        outcome.facts |= {"blocks": len(sizes), "mentions": len(wanted), "largest_block": sizes.max() or 0}
        outcome.warnings += _warnings(run, blocked.not_found, blocked.cut_links, ignored)


def _warnings(run: Run, not_found: int, cut_links: int, ignored: pl.DataFrame) -> list[str]:
    warnings = []
    if not_found:
        warnings.append(f"{not_found:,} papers have no author with the name that lists them; they are placed anyway")
    if cut_links:
        warnings.append(f"{cut_links:,} loosely compatible pairs of names were not compared; see block.max_linked")
    if len(ignored):
        listed = run.out / "block" / "ignored_orcids.csv"
        IGNORED_ORCIDS.write(listed.with_suffix(".parquet"), ignored)
        write_csv(listed, ignored)
        warnings.append(f"{len(ignored):,} ORCIDs cannot be right and were ignored; see {listed}")
    return warnings
