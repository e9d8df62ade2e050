"""report.html, from whatever a run of any task and method left in its folder."""

from typing import Any

import polars as pl

from and_pipeline.review.report.content import Subject, report_content
from and_pipeline.review.report.duplicates import RECORD_COLUMNS
from and_pipeline.review.report.page import render_report
from and_pipeline.stages.plan import EVALUATE, plan
from and_pipeline.stages.report_tables import ANSWERS, doubt_tables, score_tables
from and_pipeline.stages.run import PREDICT, Run
from and_pipeline.store.atomic import write_bytes
from and_pipeline.store.stage_folder import StageFolder
from and_pipeline.store.tables import PAPERS, RECORDS, REJECTS

REPORT = "report.html"
# Partitions come with the largest names first, and those are where duplicates hide.
_SEARCHED_FOR_DUPLICATES = 100_000
_FILE_COLUMNS = {"file": pl.String, "format": pl.String, "papers": pl.Int64}


def publish_report(run: Run, metrics: dict[str, Any] | None) -> None:
    ingest = run.facts("ingest")
    folders = [StageFolder(run.out / stage.name) for stage in plan(run.params) if stage.name != EVALUATE.name]
    outcomes = [folder.outcome() for folder in folders if folder.manifest()]
    mentions_table, profiles_table = ANSWERS[run.params.data.task]
    mentions = mentions_table.scan(run.out / "mentions.parquet")
    files = [file for corpus in ingest["corpora"].values() for file in corpus["files"]]
    subject = Subject(
        about={
            "task": run.params.data.task,
            "method": run.params.data.method,
            "papers": ingest["corpora"][PREDICT]["papers"],
            "rejected": ingest["rejects"],
        },
        notes=[outcome.facts["told"] for outcome in outcomes if outcome.facts.get("told")],
        warnings=[warning for outcome in outcomes for warning in outcome.warnings],
        files=pl.DataFrame(files, _FILE_COLUMNS, orient="row"),
        rejects=REJECTS.scan(run.out / "ingest" / "rejects.parquet"),
        papers=PAPERS.scan(run.out / "ingest" / "papers.parquet"),
        mentions=mentions,
        profiles=profiles_table.scan(run.out / "profiles.parquet"),
        records=_largest_blocks(run, mentions),
        metrics=metrics,
        doubt_tables=doubt_tables(run, mentions),
        score_tables=score_tables(run, mentions) if metrics else {},
        labelled=_labelled(run) if metrics else None,
    )
    write_bytes(run.out / REPORT, render_report(report_content(subject)))


def _largest_blocks(run: Run, mentions: pl.LazyFrame) -> pl.DataFrame:
    records = RECORDS.empty().select(RECORD_COLUMNS)
    for partition in run.partitions(train=False):
        room = _SEARCHED_FOR_DUPLICATES - len(records)
        if room <= 0:
            break
        records.vstack(RECORDS.read(run.part("block", partition), list(RECORD_COLUMNS), (0, room)), in_place=True)
    placed = mentions.select("block", "mention_id", "profile_id").filter(
        pl.col("block").is_in(records["block"].unique().implode())
    )
    return records.join(placed.collect(engine="streaming"), on=["block", "mention_id"])


def _labelled(run: Run) -> pl.DataFrame | None:
    # Imported late, since that stage ends by calling this module.
    from and_pipeline.stages.evaluate import labelled_answer

    return labelled_answer(run) if run.params.data.task == "snd" else None
