"""report.html, from whatever a run of any task and method left in its folder."""

from functools import partial

import polars as pl

from and_pipeline.engine.memory import part_size
from and_pipeline.engine.run import PREDICT, Run
from and_pipeline.resolver.stored import scan_records
from and_pipeline.results.answer.of_run import ANSWERS
from and_pipeline.results.questions.of_run import checks_of_run
from and_pipeline.results.report.content import TABLE_ROWS, Reading, Subject, report_content
from and_pipeline.results.report.duplicates import RECORD_COLUMNS, most_at_stake
from and_pipeline.results.report.page import render_report
from and_pipeline.results.report.profiles import first_rows, streamed
from and_pipeline.results.scores.result import Evaluation, Tables
from and_pipeline.results.writing.rnd import KNOWN
from and_pipeline.store.schemas.profiles import SUSPECTS
from and_pipeline.store.schemas.resolver import NEAR_MISSES
from and_pipeline.store.schemas.run import PAPERS, RECORDS, REJECTS
from and_pipeline.store.stage_folder import StageFolder

# Partitions come with the largest names first, and those are where duplicates hide.
_SEARCHED_FOR_DUPLICATES = 100_000
_FILE_COLUMNS = {"file": pl.String, "format": pl.String, "papers": pl.Int64}


def report_of_run(run: Run, stages: list[str], evaluation: Evaluation) -> bytes:
    """`stages` are those that led to the answer."""
    ingest = run.facts("ingest")
    folders = [StageFolder(run.out / stage) for stage in stages]
    outcomes = [folder.outcome() for folder in folders if folder.manifest()]
    mentions_table, profiles_table = ANSWERS[run.params.data.task]
    mentions = mentions_table.scan(run.out / "mentions.parquet")
    profiles = profiles_table.scan(run.out / "profiles.parquet")
    files = [file for corpus in ingest["corpora"].values() for file in corpus["files"]]
    near_misses = _near_misses(run, profiles)
    subject = Subject(
        task=run.params.data.task,
        method=run.params.data.method,
        is_listed=bool(ingest["task_folder"]),
        papers=ingest["corpora"][PREDICT]["papers"],
        notes=[outcome.facts["told"] for outcome in outcomes if outcome.facts.get("told")],
        warnings=[warning for outcome in outcomes for warning in outcome.warnings] + evaluation.warnings,
        reading=Reading(
            files=pl.DataFrame(files, _FILE_COLUMNS, orient="row"),
            rejects=REJECTS.scan(run.out / "ingest" / "rejects.parquet"),
            merged=ingest.get("merged"),  # older runs did not count them
        ),
        mentions=_with_titles(run, mentions),
        profiles=profiles,
        records=_largest_blocks(run, mentions) if near_misses is None else _of_profiles(run, mentions, near_misses),
        near_misses=near_misses,
        doubt_tables=_doubt_tables(run, mentions),
        evaluation=evaluation,
        at_once=part_size(run.params.engine),
        checks=partial(checks_of_run, run, mentions) if run.params.data.task == "snd" else None,
    )
    return render_report(report_content(subject))


def _with_titles(run: Run, mentions: pl.LazyFrame) -> pl.LazyFrame:
    """The answer of an older release has neither titles nor years."""
    if len(mentions.select("title").drop_nulls().head(1).collect(engine="streaming")):
        return mentions
    papers = PAPERS.scan(run.out / "ingest" / "papers.parquet").select("paper_id", "title", "year")
    return mentions.drop("title", "year").join(papers, on="paper_id", maintain_order="left")


def _near_misses(run: Run, profiles: pl.LazyFrame) -> pl.DataFrame | None:
    file = run.part("cluster", NEAR_MISSES.name)
    if run.params.data.task != "snd" or not file.is_file():
        return None
    return most_at_stake(NEAR_MISSES.scan(file), profiles, part_size(run.params.engine))


def _of_profiles(run: Run, mentions: pl.LazyFrame, pairs: pl.DataFrame) -> pl.DataFrame:
    wanted = pl.col("profile_id").is_in(pl.concat([pairs["left_id"], pairs["right_id"]]).implode())
    placed = streamed(mentions.filter(wanted).select("mention_id", "profile_id"))
    is_placed = pl.col("mention_id").is_in(placed["mention_id"].implode())
    records = scan_records(run, train=False).select(RECORD_COLUMNS).filter(is_placed)
    return streamed(records).join(placed, on="mention_id")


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
    return records.join(streamed(placed), on=["block", "mention_id"])


def _least_certain_first(mentions: pl.LazyFrame) -> pl.LazyFrame:
    """The new ones. Those beyond what the page shows are only counted, so they are not sorted."""
    shown, is_new = ("mention_id", "title", "name", "profile_id", "confidence", "reasons"), pl.col("status") != KNOWN
    order = {"confidence": False, "mention_id": False}
    firsts = first_rows(mentions, lambda rows: rows.filter(is_new).select(shown), order, TABLE_ROWS)
    return pl.concat([firsts.lazy(), mentions.filter(is_new).select(shown).slice(len(firsts))])


def _doubt_tables(run: Run, mentions: pl.LazyFrame) -> Tables:
    if run.params.data.task == "rnd":
        return {"New mentions, least certain first": _least_certain_first(mentions)}
    if run.params.data.task == "ind":
        suspects = SUSPECTS.scan(run.out / "suspects.parquet")
        return {"Suspects": suspects.select("profile_id", "title", "confidence", "better_profile", "reasons")}
    return {}
