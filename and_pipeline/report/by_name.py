"""What disambiguation changed against counting by name: spellings that are one person, and names that are several."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import polars as pl

from and_pipeline.metrics.collection import bare_name
from and_pipeline.report.budget import clipped
from and_pipeline.report.profiles import streamed

_SHOWN = 100
_PARTS = 6
# A larger answer is counted in several passes, each over some of the names or profiles.
_MENTIONS_AT_ONCE = 1_000_000


@dataclass(frozen=True)
class Wholes:
    """Profiles in their spellings, or names in their people."""

    count: int
    divided: int
    """How many have several parts."""
    parts_of_divided: int
    shown: pl.DataFrame
    """Those with the most papers outside their largest part."""


@dataclass(frozen=True)
class ByName:
    joined: Wholes
    split: Wholes
    counted: pl.DataFrame
    """For the profiles asked for: `profile_id`, its commonest `spelling`, and all papers under that, `by_name`."""


def against_names(mentions: pl.LazyFrame, size: int, profile_ids: pl.Series) -> ByName:
    """From the `profile_id` and `name` of `size` mentions."""
    mentions = mentions.select("profile_id", "name").drop_nulls()
    passes = size // _MENTIONS_AT_ONCE + 1
    everything = [_cells(mentions)] if passes == 1 else None

    def cells(by: pl.Expr) -> Iterable[pl.DataFrame]:
        return everything or (_cells(mentions.filter(by.hash() % passes == turn)) for turn in range(passes))

    theirs = _cells(mentions.filter(pl.col("profile_id").is_in(profile_ids.implode())))
    theirs = _largest_first(theirs).unique("profile_id", keep="first").select("profile_id", "key", spelling="name")
    totals = []

    def names() -> Iterator[pl.DataFrame]:
        for rows in cells(bare_name(pl.col("name"))):
            totals.append(rows.join(theirs, on="key", how="semi").group_by("key").agg(by_name=pl.sum("papers")))
            yield rows

    joined, split = _wholes(cells(pl.col("profile_id")), "profile_id", "name"), _wholes(names(), "key", "profile_id")
    return ByName(joined, split, theirs.join(pl.concat(totals), on="key").drop("key"))


def _cells(mentions: pl.LazyFrame) -> pl.DataFrame:
    """The `papers` of each profile under each name: its `key`, and as it is mostly written."""
    written = streamed(mentions.group_by("profile_id", "name").agg(papers=pl.len()))
    written = written.with_columns(key=bare_name(pl.col("name")))
    is_alone = pl.col("profile_id").is_unique()
    several = _largest_first(written.filter(~is_alone)).group_by("profile_id", "key")
    several_joined = several.agg(pl.col("name").first(), pl.sum("papers"))
    return pl.concat([written.filter(is_alone), several_joined.select(written.columns)])


def _largest_first(cells: pl.DataFrame) -> pl.DataFrame:
    return cells.sort("papers", "name", "profile_id", descending=[True, False, False])


def _wholes(passes: Iterable[pl.DataFrame], whole: str, part: str) -> Wholes:
    count, divided, parts, shown, papers = 0, 0, 0, [], pl.col("papers")
    for cells in passes:
        several = cells.filter(pl.col(whole).is_duplicated())
        totals = several.group_by(whole).agg(papers.sum(), moved=papers.sum() - papers.max(), part_count=pl.len())
        count += len(cells) - len(several) + len(totals)
        divided, parts = divided + len(totals), parts + len(several)
        most = _most_moved(totals, whole)
        details = _largest_first(several.join(most, on=whole, how="semi")).with_columns(clipped(pl.col("name")))
        details = details.group_by(whole).agg(pl.col("name").first(), parts=pl.struct(part, "papers").head(_PARTS))
        shown.append(most.join(details, on=whole))
    return Wholes(count, divided, parts, _most_moved(pl.concat(shown), whole).drop("key", strict=False))


def _most_moved(wholes: pl.DataFrame, whole: str) -> pl.DataFrame:
    return wholes.sort("moved", "papers", whole, descending=[True, True, False]).head(_SHOWN)
