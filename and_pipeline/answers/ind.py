"""The audit stage's partitions as the answer files at the top of the run folder."""

import polars as pl

from and_pipeline.answers.rows import answer_columns, in_input_order, paper_rows, profiles_counting, with_papers
from and_pipeline.answers.submission import forget_earlier_answer, publish_submission
from and_pipeline.runs.run import Run
from and_pipeline.store.answer import write_both
from and_pipeline.store.profile_tables import AUDITED_MENTIONS, AUDITED_PROFILES, AUDITS, SUSPECTS
from and_pipeline.store.stage_folder import Outcome
from and_pipeline.store.tables import PAPERS

# The confidences of a clean profile differ only far behind the point, and the ranking must survive the rounding.
_DIGITS = 6


def publish_audits(run: Run, cleared: pl.DataFrame) -> Outcome:
    parts = [(answer_columns(run, name), AUDITS.read(run.part("audit", name))) for name in run.partitions(train=False)]
    none = answer_columns(run, None), AUDITS.empty()
    mentions = pl.concat([records[audits["row"]].hstack(audits) for records, audits in parts or [none]])
    cleared = cleared.with_columns(better_profile=pl.lit(None, pl.String), reasons=pl.lit([], pl.List(pl.String)))
    mentions = mentions.update(cleared, on="mention_id", include_nulls=True)
    mentions = in_input_order(mentions.join(paper_rows(run), on="paper_id")).with_columns(
        pl.col("confidence").cast(pl.Float64).round(_DIGITS),
        suspect=pl.col("confidence") < run.params.profiles.suspect_threshold,
    )
    profiles = profiles_counting(run, mentions, suspects=pl.col("suspect"))
    mentions = with_papers(run, mentions)
    papers = PAPERS.scan(run.out / "ingest" / "papers.parquet").select("paper_id", "venue").collect()
    suspects = mentions.filter("suspect").join(papers, on="paper_id").sort("confidence", "profile_id", "mention_id")

    forget_earlier_answer(run)
    published = publish_submission(run, lambda: _submission(profiles, mentions))
    published += write_both(run.out, "mentions", AUDITED_MENTIONS, mentions)
    published += write_both(run.out, "profiles", AUDITED_PROFILES, profiles)
    published += write_both(run.out, "suspects", SUSPECTS, suspects)
    doubtful = suspects["profile_id"].n_unique()
    told = (
        f"Of {len(mentions):,} mentions in {len(profiles):,} profiles, {len(suspects):,} in {doubtful:,} are suspect."
    )
    facts = {"mentions": len(mentions), "profiles": len(profiles), "suspects": len(suspects), "told": told}
    return Outcome(facts, published=published)


def _submission(profiles: pl.DataFrame, mentions: pl.DataFrame) -> dict[str, dict[str, float]]:
    scores: dict[str, dict[str, float]] = {profile: {} for profile in profiles["profile_id"].sort()}
    for profile, paper, confidence in (
        mentions.select("profile_id", "paper_id", "confidence").sort("paper_id").iter_rows()
    ):
        scores[profile][paper] = confidence
    return scores
