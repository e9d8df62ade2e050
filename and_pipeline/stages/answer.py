"""The end of the cluster stage, for any method: its partitions as the answer files at the top of the run folder."""

import polars as pl

from and_pipeline.profiles.summary import number_profiles, summarise_profiles
from and_pipeline.stages.run import Run
from and_pipeline.store.answer import write_both
from and_pipeline.store.atomic import write_json
from and_pipeline.store.stage_folder import Outcome
from and_pipeline.store.tables import ANSWER_MENTIONS, ANSWER_PROFILES, PAPERS, RECORDS, RESOLVED, TARGETS

SUBMISSION = "submission.json"
_FROM_RECORDS = ("block", "mention_id", "paper_id", "position", "name", "org", "year", "orcid")


def publish_profiles(run: Run) -> Outcome:
    none = RECORDS.empty().select(_FROM_RECORDS), RESOLVED.empty()
    parts = [
        (
            RECORDS.scan(run.part("block", name)).select(_FROM_RECORDS).collect(),
            RESOLVED.read(run.part("cluster", name)),
        )
        for name in run.partitions(train=False)
    ]
    mentions = pl.concat([number_profiles(records.hstack(resolved)) for records, resolved in parts or [none]])
    mentions = mentions.with_columns(pl.col("confidence").cast(pl.Float64).round(4))
    profiles = summarise_profiles(mentions)
    order = PAPERS.scan(run.out / "ingest" / "papers.parquet").select("paper_id").with_row_index().collect()
    in_input_order = mentions.join(order, on="paper_id").sort("index", "position", "block", nulls_last=True)

    # Scores of an earlier answer must not stand beside this one.
    for stale in ("metrics.json", "report.html"):
        (run.out / stale).unlink(missing_ok=True)
    published = write_both(run.out, "mentions", ANSWER_MENTIONS, in_input_order)
    published += write_both(run.out, "profiles", ANSWER_PROFILES, profiles)
    if run.facts("ingest")["task_folder"]:
        write_json(run.out / SUBMISSION, _submission(run, mentions), indent=None)
        published.append(SUBMISSION)
    else:
        (run.out / SUBMISSION).unlink(missing_ok=True)
    told = f"Found {len(profiles):,} people in {len(mentions):,} mentions on {len(order):,} papers."
    return Outcome({"mentions": len(mentions), "profiles": len(profiles), "told": told}, published=published)


def _submission(run: Run, mentions: pl.DataFrame) -> dict[str, list[list[str]]]:
    names = TARGETS.scan(run.out / "ingest" / "targets.parquet").select(pl.col("block").unique().sort()).collect()
    papers = mentions.sort("paper_id").group_by("block", "profile_id", maintain_order=True).agg("paper_id")
    by_name = papers.group_by("block", maintain_order=True).agg("paper_id")
    return {name: [] for name in names["block"]} | dict(by_name.iter_rows())
