"""The audit stage's partitions as the answer files at the top of the run folder."""

import polars as pl

from and_pipeline.engine.parts import Rows
from and_pipeline.engine.run import Run
from and_pipeline.engine.sorting import sort_parts
from and_pipeline.results.writing.assembly import Assembly
from and_pipeline.results.writing.publishing import publish
from and_pipeline.results.writing.rows import answer_columns, totals, with_empty_profiles
from and_pipeline.store.schemas.profiles import AUDITED_MENTIONS, AUDITED_PROFILES, AUDITS, SUSPECTS
from and_pipeline.store.stage_folder import Outcome

# The confidences of a clean profile differ only far behind the point, and the ranking must survive the rounding.
_DIGITS = 6
_MOST_DOUBTFUL_FIRST = dict.fromkeys(("confidence", "profile_id", "mention_id", "block"), False)


def publish_audits(run: Run) -> Outcome:
    assembly = Assembly.of(run, "audit")
    in_order, by_size = assembly.put_together(
        _audited(assembly), AUDITED_MENTIONS, AUDITED_PROFILES, None, ["venue"], suspects=pl.col("suspect")
    )
    by_doubt = sort_parts(
        assembly.parts,
        "by-doubt",
        SUSPECTS,
        lambda number: in_order.part(number).filter("suspect"),
        _MOST_DOUBTFUL_FIRST,
    )
    suspects = assembly.parts.keep("suspects", SUSPECTS, by_doubt).whole()
    mentions, profiles = in_order.whole(), with_empty_profiles(run, by_size.whole(), "suspects")

    published = publish(
        run,
        lambda: _submission(profiles.lazy().collect(), mentions.lazy().collect()),
        mentions=(AUDITED_MENTIONS, mentions),
        profiles=(AUDITED_PROFILES, profiles),
        suspects=(SUSPECTS, suspects),
    )
    each = pl.col("suspects")
    (count,), (people, doubted, doubtful) = totals(mentions), totals(profiles, doubted=each, doubtful=each > 0)
    told = f"Of {count:,} mentions in {people:,} profiles, {doubted:,} in {doubtful:,} are suspect."
    return Outcome({"mentions": count, "profiles": people, "suspects": doubted, "told": told}, published=published)


def _audited(assembly: Assembly) -> Rows:
    run = assembly.run

    def audited(number: int) -> pl.DataFrame:
        parts = [(answer_columns(run, name), AUDITS.read(run.part("audit", name))) for name in assembly.loads[number]]
        none = answer_columns(run, None), AUDITS.empty()
        mentions = pl.concat([records[audits["row"]].hstack(audits) for records, audits in parts or [none]])
        return mentions.with_columns(
            pl.col("confidence").cast(pl.Float64).round(_DIGITS),
            suspect=pl.col("confidence") < run.params.profiles.suspect_threshold,
        )

    return audited


def _submission(profiles: pl.DataFrame, mentions: pl.DataFrame) -> dict[str, dict[str, float]]:
    scores: dict[str, dict[str, float]] = {profile: {} for profile in profiles["profile_id"].sort()}
    for profile, paper, confidence in (
        mentions.select("profile_id", "paper_id", "confidence").sort("paper_id").iter_rows()
    ):
        scores[profile][paper] = confidence
    return scores
