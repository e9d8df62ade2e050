"""From an audit to the ids that a library should merge or split, the likeliest first."""

from pathlib import Path

import polars as pl

from and_pipeline.engine.parts import Parts, Rows
from and_pipeline.engine.sorting import sort_parts
from and_pipeline.store.schemas.answer import HELD_MENTIONS, KEYED_FIXES, MERGED_IDS
from and_pipeline.store.schemas.profiles import FIXES, LISTED_FROM

MERGE, SPLIT = "merge", "split"
LIKELY = 0.5
_LIKELIEST_FIRST = {"probability": True, "action": False, "key": False}
_DIGITS = 4


def fixes_file(out: Path) -> Path:
    """The FIXES of the run in this folder, with the exact values."""
    return out / "audit" / f"{FIXES.name}.parquet"


def id_fixes(parts: Parts, audited: Rows) -> pl.LazyFrame:
    """FIXES, from each part's AUDITS beside the columns of their records."""
    by_id = parts.regroup("by-id", HELD_MENTIONS, audited, pl.col("profile_id"))
    asked = parts.regroup("merged-ids", MERGED_IDS, lambda number: _merged_ids(audited(number)), pl.col("profile_id"))

    def described(number: int) -> pl.DataFrame:
        ids = asked(number).drop("name", "told")
        return ids.join(_owners(by_id(number), ids), on="profile_id")

    by_merge = parts.regroup("merges", MERGED_IDS, described, pl.col("key"))

    def fixes(number: int) -> pl.DataFrame:
        return pl.concat(map(KEYED_FIXES.conform, (_merges(by_merge(number)), _splits(by_id(number))))).collect()

    kept = parts.keep(KEYED_FIXES.name, KEYED_FIXES, fixes).part
    return parts.keep(FIXES.name, FIXES, sort_parts(parts, "by-chance", KEYED_FIXES, kept, _LIKELIEST_FIRST)).whole()


def near_papers(audited: pl.DataFrame) -> pl.DataFrame:
    """NEAR_PAPERS: those of the ids that each may be merged with, and the doubtful mentions that fit it better."""
    ids = _merged_ids(audited).select("origin", "key", "profile_id", score="probability")
    others = ids.join(ids.select("origin", "key", other_id="profile_id"), on=["origin", "key"]).drop("origin", "key")
    strays = audited.drop_nulls("better_profile")
    strays = strays.select(profile_id="better_profile", score=1 - pl.col("confidence")).with_columns(papers=1)
    return pl.concat([others.filter(pl.col("profile_id") != pl.col("other_id")), strays], how="diagonal_relaxed")


def _merged_ids(audited: pl.DataFrame) -> pl.DataFrame:
    """MERGED_IDS that are not yet described."""
    merges = audited.drop_nulls("same_as").select(
        key=pl.col("same_as").list.sort().list.join("\0"),
        origin="mention_id",
        profile_id="same_as",
        rank=pl.int_ranges(pl.col("same_as").list.len()),
        probability=pl.col("same_chance").cast(pl.Float64).round(_DIGITS),
        reasons="same_reasons",
    )
    return merges.explode("profile_id", "rank").with_columns(name=None, told=None)


def _merges(ids: pl.DataFrame) -> pl.DataFrame:
    # Where each block stands alone, the same ids may meet in several.
    ids = ids.sort("probability", "origin", "rank", descending=[True, False, False])
    ids = ids.unique(["key", "profile_id"], keep="first", maintain_order=True)
    merges = ids.group_by("key").agg(
        pl.first("probability", "reasons"),
        author_ids="profile_id",
        names="name",
        told=pl.format("{} has {}", "profile_id", "told"),
    )
    return merges.with_columns(action=pl.lit(MERGE), mentions=[], reasons=pl.concat_list("reasons", "told"))


def _splits(mentions: pl.DataFrame) -> pl.DataFrame:
    """A row for each group in doubt. Its mentions were scored as one, and so have one confidence."""
    confidence = pl.col("confidence")
    doubtful = mentions.filter((confidence.min() <= 1 - LISTED_FROM).over("profile_id"))
    doubted = _with_surest(doubtful).filter(~pl.col("is_surest"), confidence <= 1 - LISTED_FROM)
    groups = doubted.group_by("profile_id", "confidence", foreign=pl.when(confidence == 0).then("orcid")).agg(
        pl.first("reasons"), mentions="mention_id", names=pl.col("name").unique(maintain_order=True), out=_told()
    )
    return groups.join(_owners(doubtful, groups), on="profile_id").with_columns(
        action=pl.lit(SPLIT),
        key=pl.concat_list("profile_id", "mentions").list.join("\0"),
        author_ids=pl.concat_list("profile_id"),
        probability=(1 - confidence).round(_DIGITS),
        names=pl.concat_list("name", "names").list.unique(maintain_order=True),
        reasons=pl.concat_list("reasons", "take out " + pl.col("out"), "the owner has " + pl.col("told")),
    )


def _with_surest(mentions: pl.DataFrame) -> pl.DataFrame:
    """Some mention of each id must stay, however doubtful all are."""
    confidence, is_first = pl.col("confidence"), pl.int_range(pl.len()) == 0
    is_surest = (confidence == confidence.max()) & ((confidence > confidence.min()) | is_first)
    rows = mentions.sort(pl.col("reasons").list.len() > 0, "mention_id")
    return rows.with_columns(is_surest=is_surest.over("profile_id"))


def _owners(mentions: pl.DataFrame, wanted: pl.DataFrame) -> pl.DataFrame:
    """For each `profile_id` that is wanted: its usual `name`, and what is `told` of the papers that stay."""
    rows = _with_surest(mentions.join(wanted, on="profile_id", how="semi"))
    rows = rows.filter(pl.col("is_surest") | (pl.col("confidence") >= LIKELY))
    return rows.group_by("profile_id").agg(_usual("name"), told=_told())


def _told() -> pl.Expr:
    """Such as `3 papers, 2019 to 2021, at Norvik University`."""
    first, last = pl.min("year"), pl.max("year")
    papers = pl.when(pl.len() == 1).then(pl.lit("1 paper")).otherwise(pl.format("{} papers", pl.len()))
    years = pl.when(first < last).then(pl.format("{} to {}", first, last)).otherwise(first.cast(pl.String))
    return pl.concat_str(papers, years, "at " + _usual("org"), separator=", ", ignore_nulls=True)


def _usual(column: str) -> pl.Expr:
    return pl.col(column).drop_nulls().mode().min()
