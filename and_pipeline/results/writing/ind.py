"""The audit stage's partitions as the answer files at the top of the run folder."""

from functools import partial

import polars as pl

from and_pipeline.engine.run import Run
from and_pipeline.engine.sorting import sort_parts
from and_pipeline.results.writing.assembly import Assembly
from and_pipeline.results.writing.id_fixes import LIKELY, MERGE, SPLIT, fixes_file, id_fixes, near_papers
from and_pipeline.results.writing.publishing import publish
from and_pipeline.results.writing.rows import answer_columns, totals, with_empty_profiles
from and_pipeline.store.folder_kinds import ID_FIXES
from and_pipeline.store.schemas.answer import AUDITED_ROWS
from and_pipeline.store.schemas.profiles import AUDITED_MENTIONS, AUDITED_PROFILES, AUDITS, FIXES, SUSPECTS
from and_pipeline.store.stage_folder import Outcome

# The confidences of a clean profile differ only far behind the point, and the ranking must survive the rounding.
_DIGITS = 6
_MOST_DOUBTFUL_FIRST = dict.fromkeys(("confidence", "profile_id", "mention_id", "block"), False)


def publish_audits(run: Run) -> Outcome:
    assembly = Assembly.of(run, "audit")
    audited = assembly.parts.keep(AUDITED_ROWS.name, AUDITED_ROWS, partial(_audited, assembly)).part
    in_order, by_size = assembly.put_together(
        lambda number: _judged(audited(number), run.params.profiles.suspect_threshold),
        AUDITED_MENTIONS,
        AUDITED_PROFILES,
        lambda number, _: near_papers(audited(number)),
        ["venue"],
        suspects=pl.col("suspect"),
    )
    fixes = id_fixes(assembly.parts, audited)
    FIXES.write(fixes_file(run.out), fixes)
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
        {ID_FIXES: fixes},
        mentions=(AUDITED_MENTIONS, mentions),
        profiles=(AUDITED_PROFILES, profiles),
        suspects=(SUSPECTS, suspects),
    )
    each = pl.col("suspects")
    (count,), (people, doubted, doubtful) = totals(mentions), totals(profiles, doubted=each, doubtful=each > 0)
    told = f"Of {count:,} mentions in {people:,} profiles, {doubted:,} in {doubtful:,} are suspect.\n{_told(fixes)}"
    return Outcome({"mentions": count, "profiles": people, "suspects": doubted, "told": told}, published=published)


def _audited(assembly: Assembly, number: int) -> pl.DataFrame:
    run = assembly.run
    parts = [(answer_columns(run, name), AUDITS.read(run.part("audit", name))) for name in assembly.loads[number]]
    none = answer_columns(run, None), AUDITS.empty()
    mentions = pl.concat([records[audits["row"]].hstack(audits) for records, audits in parts or [none]])
    return mentions.with_columns(pl.col("confidence").cast(pl.Float64).round(_DIGITS))


def _judged(audited: pl.DataFrame, threshold: float) -> pl.DataFrame:
    """Only a suspect keeps what speaks against it."""
    suspect = pl.col("confidence") < threshold
    return audited.with_columns(
        pl.when(suspect).then("better_profile"), pl.when(suspect).then("reasons").otherwise([]), suspect=suspect
    )


def _told(fixes: pl.LazyFrame) -> str:
    likely, ids = fixes.filter(pl.col("probability") >= LIKELY), pl.col("author_ids")
    people, merged = totals(likely.filter(action=MERGE), ids=ids.list.len())
    (mixed,) = totals(likely.filter(action=SPLIT).select(ids.list.first()).unique())
    return f"Ids to fix, from a probability of {LIKELY}: {merged:,} to merge into {people:,}, and {mixed:,} to split."


def _submission(profiles: pl.DataFrame, mentions: pl.DataFrame) -> dict[str, dict[str, float]]:
    scores: dict[str, dict[str, float]] = {profile: {} for profile in profiles["profile_id"].sort()}
    for profile, paper, confidence in (
        mentions.select("profile_id", "paper_id", "confidence").sort("paper_id").iter_rows()
    ):
        scores[profile][paper] = confidence
    return scores
